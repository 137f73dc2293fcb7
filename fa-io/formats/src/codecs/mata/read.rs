//! Reads `.mata`.

use std::borrow::Cow;

use fa_model::engine::fault::{Note, Parsed, Place, refuse};
use fa_model::engine::formula;
use fa_model::engine::{LabelId, RawMove};
use fa_model::{BitVectors, Kind, StateId, SymbolSet};
use hashbrown::{HashMap, HashSet};

use crate::parsing::context::Context;
use crate::parsing::draft::{Draft, Named};
use crate::parsing::state_table::StateTable;
use crate::syntax::scan;

pub(crate) fn read(text: &str, context: &mut Context<'_>) -> Parsed<Named> {
    let mut draft = Draft::new(text, StateTable::sorting(text), context.limits);
    let (mut ids, mut labels) = (HashMap::new(), Vec::<(Cow<'_, str>, Place)>::new());
    let (mut is_bits, mut tokens) = (None, Vec::new());
    let (mut initial, mut finals, mut declared, mut epsilons) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    let mut lines = scan::lines(text);
    while next_statement(&mut lines, &mut tokens)? {
        let (first, rest) = (tokens[0], &tokens[1..]);
        match (first, is_bits) {
            ("@NFA" | "@NFA-explicit" | "@DFA" | "@DFA-explicit", None) => is_bits = Some(false),
            ("@NFA-bits", None) => is_bits = Some(true),
            (_, None) if first.starts_with('@') => {
                refuse!(first, "`{first}` automata are not supported"; "@NFA-explicit, @NFA and @NFA-bits are")
            }
            (_, None) => {
                refuse!(first, "the file should begin with `@NFA-explicit`, `@NFA` or `@NFA-bits`")
            }
            _ if first.starts_with('@') => {
                refuse!(first, "the file holds several machines"; "put each in a file of its own")
            }
            ("%Initial", _) => initial.push(state_set(rest, &mut draft)?),
            ("%Final", _) => finals.push(state_set(rest, &mut draft)?),
            ("%States" | "%States-enum", _) => _ = state_set(rest, &mut draft)?,
            ("%Alphabet" | "%Alphabet-enum", _) => {
                declared.extend(rest.iter().map(|token| unquoted(token)))
            }
            ("%Epsilon", _) => epsilons.extend(rest.iter().map(|token| unquoted(token))),
            _ if first.starts_with('%') => {
                if !rest.is_empty() && first != "%Name" {
                    context.warnings.add(Note::new(
                        first,
                        format!("the key `{first}` is not known, and is ignored"),
                    ));
                }
            }
            (_, Some(is_bits)) => {
                let (label, to) = match *rest {
                    [symbol, to] if !is_bits => (unquoted(symbol), to),
                    [start, .., to] if is_bits => (
                        text[scan::offset_in(text, start)..scan::offset_in(text, to)]
                            .trim_end()
                            .into(),
                        to,
                    ),
                    _ => refuse!(
                        first,
                        "a move needs a state, a {} and a target",
                        if is_bits { "formula" } else { "symbol" }
                    ),
                };
                let id = ids.get(&*label).copied().unwrap_or_else(|| {
                    ids.insert(label.clone(), LabelId::nth(labels.len()));
                    labels.push((label, rest[0].into()));
                    LabelId::nth(labels.len() - 1)
                });
                let (from, to) =
                    (draft.states.add(unquoted(first)), draft.states.add(unquoted(to)));
                draft.moves.push(RawMove { from, label: id, to });
            }
        }
        draft.tick()?;
    }
    if is_bits.is_none() || initial.is_empty() {
        refuse!(Place::FILE, "the machine has no start state"; "add a line like `%Initial q0`");
    }

    if is_bits == Some(true) {
        let variables: HashSet<&str> = labels
            .iter()
            .flat_map(|(label, _)| formula::variables(label))
            .chain(declared.iter().map(|name| &**name))
            .collect();
        // With no variable there would be no symbol to spell.
        let space = if variables.is_empty() {
            BitVectors::all(["a0"])
        } else {
            BitVectors::all(variables)
        }?;
        for (label, place) in &labels {
            let parsed = if label.contains('\n') {
                formula::parse(&label.replace("\\\n", " "), &space)
                    .map_err(|fault| fault.at(*place))
            } else {
                formula::parse(label, &space)
            };
            draft.label(parsed?);
            draft.tick()?;
        }
    } else {
        let is_epsilon: Vec<bool> =
            labels.iter().map(|(label, _)| epsilons.contains(label)).collect();
        draft.labels = labels
            .iter()
            .zip(&is_epsilon)
            .map(|((label, _), &skip)| if skip { SymbolSet::default() } else { (&**label).into() })
            .collect();
        if is_epsilon.contains(&true) {
            draft.words.extend(
                draft
                    .moves
                    .extract_if(.., |m| is_epsilon[m.label.index()])
                    .map(|m| (m.from, Vec::new(), m.to, Place::FILE)),
            );
        }
        draft.label(SymbolSet::from_iter(
            declared.iter().filter(|symbol| !epsilons.contains(symbol)).map(|symbol| &**symbol),
        ));
    }
    draft.accepting = finals.iter().flat_map(|set| set.members(&draft.states)).collect();
    draft.starts = initial
        .iter()
        .flat_map(|set| set.members(&draft.states))
        .map(|state| (state, Place::FILE))
        .collect();
    if draft.starts.is_empty() {
        // A machine here always has a start, so the empty language gets one that leads nowhere.
        let name = (0..)
            .map(|primes| format!("start{}", "'".repeat(primes)))
            .find(|name| draft.states.find(name).is_none());
        draft.starts.extend(name.map(|name| (draft.states.add(name), Place::FILE)));
    }
    draft.finish(Kind::Nfa, "")
}

/// Sets `tokens` to those of the next line that has any, with its continuations and without comments.
fn next_statement<'t>(
    lines: &mut impl Iterator<Item = &'t str>,
    tokens: &mut Vec<&'t str>,
) -> Parsed<bool> {
    tokens.clear();
    for line in lines {
        let mut rest = line.trim_ascii();
        if memchr::memchr2(b'"', b'#', rest.as_bytes()).is_none() {
            tokens.extend(std::mem::take(&mut rest).split_ascii_whitespace());
        }
        while !rest.is_empty() && !rest.starts_with('#') {
            let end = if rest.starts_with('"') {
                scan::group_end(rest.as_bytes(), 0)
            } else {
                rest.find([' ', '\t']).or(Some(rest.len()))
            };
            let Some(end) = end else { refuse!(rest, "this quote is never closed") };
            tokens.push(&rest[..end]);
            rest = rest[end..].trim_ascii_start();
        }
        match tokens.last().and_then(|last| last.strip_suffix('\\')) {
            Some(before) => {
                tokens.pop();
                if !before.is_empty() {
                    tokens.push(before);
                }
            }
            None if tokens.is_empty() => {}
            None => break,
        }
    }
    Ok(!tokens.is_empty())
}

#[inline]
fn unquoted(token: &str) -> Cow<'_, str> {
    let Some(inside) = token.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) else {
        return token.into();
    };
    let mut chars = inside.chars().peekable();
    std::iter::from_fn(|| {
        chars
            .next()
            .map(|c| chars.next_if(|next| c == '\\' && matches!(next, '"' | '\\')).unwrap_or(c))
    })
    .collect()
}

/// Some states, or all but some.
struct StateSet {
    listed: HashSet<StateId>,
    is_negated: bool,
}

impl StateSet {
    fn members(&self, states: &StateTable<'_>) -> Vec<StateId> {
        if self.is_negated {
            states.all().filter(|state| !self.listed.contains(state)).collect()
        } else {
            self.listed.iter().copied().collect()
        }
    }
}

/// Reads a list, `q1 | q2`, `!q0 & !q2`, `\true` or `\false`.
fn state_set<'t>(tokens: &[&'t str], draft: &mut Draft<'t>) -> Parsed<StateSet> {
    let is_operator = |c: char| "!&|()".contains(c);
    let mut set = StateSet { listed: HashSet::new(), is_negated: false };
    let (mut operators, mut names) = (String::new(), 0);
    for &token in tokens {
        let is_quoted = token.starts_with('"');
        operators.extend(token.chars().filter(|&c| !is_quoted && "!&|".contains(c)));
        for name in token.split(|c| !is_quoted && is_operator(c)).filter(|name| !name.is_empty()) {
            match name {
                "\\true" => set.is_negated = true,
                "\\false" => {}
                _ => _ = set.listed.insert(draft.states.add(unquoted(name))),
            }
            names += 1;
        }
    }
    let excludes = operators == vec!["!"; names].join("&")
        && names > 0
        && !tokens.iter().any(|token| token.contains("!(") || token.contains("\\"));
    if !excludes && operators.contains(['!', '&']) || set.is_negated && names > 1 {
        refuse!(tokens[0], "this formula of states is not supported"; "write a list, `q1 | q2`, or `!q0 & !q2` for all the others");
    }
    set.is_negated |= excludes;
    Ok(set)
}
