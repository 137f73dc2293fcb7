//! The machine that a reader fills in.

pub(crate) use fa_model::engine::draft::{Named, no_start, noun};
use fa_model::engine::fault::{Note, Parsed, Place, refuse};

use super::context::Context;
use super::plain::Run;
use super::state_table::StateTable;

pub(crate) type Draft<'t> = fa_model::engine::draft::Draft<'t, StateTable<'t>>;

/// Adds the states and moves of plain lines, unless the names of their states must be interned.
pub(crate) fn add_run<'t>(draft: &mut Draft<'t>, run: &Run<'_, 't>) -> Parsed<bool> {
    if !draft.states.takes_numbers(run.prefix, run.highest) {
        return Ok(false);
    }
    draft.states.add_numbers(run.states(), run.highest);
    draft.moves.extend(run.moves());
    draft.places.extend(run.places().map(Place::from));
    draft.accepting.extend(run.finals);
    draft.tick_lines(run.moves().len() + run.finals.len())?;
    Ok(true)
}

/// Takes the start that the options name, if the file marks none.
pub(crate) fn take_given_start(draft: &mut Draft<'_>, context: &Context<'_>) -> Parsed<()> {
    if let Some(name) = context.start.filter(|_| draft.starts.is_empty()) {
        let Some(state) = draft.states.find(name) else {
            refuse!(Place::FILE, "there is no state `{name}` to start in");
        };
        draft.starts.push((state, Place::FILE));
    }
    Ok(())
}

/// For a format that allows a machine without a start. Ours always have one, so the empty language
/// gets a start that leads nowhere.
pub(crate) fn ensure_start(draft: &mut Draft<'_>, context: &Context<'_>) -> Parsed<()> {
    take_given_start(draft, context)?;
    if draft.starts.is_empty() {
        let name = (0..)
            .map(|primes| format!("start{}", "'".repeat(primes)))
            .find(|name| draft.states.find(name).is_none());
        draft.starts.extend(name.map(|name| (draft.states.add(name), Place::FILE)));
    }
    Ok(())
}

/// The warning for a file that does not even say that it has no start.
pub(crate) fn no_start_warning(hint: &str) -> Note {
    Note::new(Place::FILE, "no state is a start, so no word is accepted").hint(hint)
}
