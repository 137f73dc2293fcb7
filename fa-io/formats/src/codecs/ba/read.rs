//! Reads `.ba`.

use fa_model::Kind;
use fa_model::engine::fault::{Parsed, Place, refuse};
use hashbrown::HashMap;

use super::marks::ARROW;
use crate::parsing::context::Context;
use crate::parsing::draft::{Draft, Named};
use crate::parsing::state_table::StateTable;
use crate::syntax::scan;
use fa_model::engine::RawMove;

enum Line<'t> {
    State(&'t str),
    Move { symbol: &'t str, from: &'t str, to: &'t str },
}

pub(crate) fn read(text: &str, context: &mut Context<'_>) -> Parsed<Named> {
    let mut draft = Draft::new(text, StateTable::sorting(text), context.limits);
    let (mut labels, mut leading) = (HashMap::new(), Vec::new());
    for line in scan::lines(text).map(str::trim).filter(|line| !line.is_empty()) {
        match parse(line) {
            Some(Line::Move { symbol, from, to }) => {
                let label = *labels.entry(symbol).or_insert_with(|| draft.label(symbol));
                let (from, to) = (draft.states.add(from), draft.states.add(to));
                draft.moves.push(RawMove { from, label, to });
            }
            Some(Line::State(name)) if draft.moves.is_empty() => {
                leading.push(draft.states.add(name))
            }
            Some(Line::State(name)) => draft.accepting.push(draft.states.add(name)),
            None => {
                refuse!(line, "this line is neither a move nor a state"; "a move is `SYMBOL,[FROM]->[TO]`, and a state stands alone")
            }
        }
        draft.tick()?;
    }
    match draft.moves.first() {
        Some(first) if leading.is_empty() => leading.push(first.from),
        Some(_) => {}
        // No move parts the start from the accepting states.
        None => draft.accepting = leading.split_off(leading.len().min(1)),
    }
    draft.starts.extend(leading.into_iter().map(|start| (start, Place::FILE)));
    if draft.accepting.is_empty() {
        draft.accepting = draft.states.all().collect();
    }
    draft.finish(Kind::Nfa, "put it on the first line")
}

/// Whether some lines are all of this format, with a move or with brackets throughout to show it.
pub(crate) fn looks_like<'t>(mut lines: impl Iterator<Item = &'t str> + Clone) -> bool {
    lines.clone().all(|line| parse(line).is_some())
        && (lines.clone().any(|line| line.contains(ARROW))
            || lines.all(|line| line.starts_with('[')))
}

fn parse(line: &str) -> Option<Line<'_>> {
    let Some((before, to)) = line.rsplit_once(ARROW) else { return state(line).map(Line::State) };
    // A symbol may be a tuple, with commas of its own.
    let tuple_end =
        (before.starts_with(['[', '(', '{']).then(|| scan::group_end(before.as_bytes(), 0)))
            .flatten()
            .filter(|&end| before[end..].trim_start().starts_with(','));
    let search_from = tuple_end.unwrap_or(0);
    let comma = search_from + before[search_from..].find(',')?;
    let symbol = Some(before[..comma].trim())
        .filter(|symbol| !symbol.is_empty() && !symbol.contains(ARROW))?;
    Some(Line::Move { symbol, from: state(&before[comma + 1..])?, to: state(to)? })
}

/// A name without its brackets. Blanks and commas must stand inside some, as in `[1 0][2]`.
fn state(text: &str) -> Option<&str> {
    let text = text.trim();
    if !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return Some(text);
    }
    let is_one_name = !text.contains(ARROW)
        && scan::top_level(text).all(|(_, c)| !c.is_whitespace() && !",[]".contains(c));
    Some(scan::inside(text, '[').unwrap_or(text).trim())
        .filter(|name| is_one_name && !name.is_empty())
}
