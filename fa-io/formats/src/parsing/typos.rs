//! Names of states that were probably mistyped.

use std::borrow::Cow;

use fa_model::engine::fault::{Note, Place};
use fa_model::{Machine, StateId, StateNames};
use hashbrown::HashMap;

use crate::printing::symbols::isolated_states;

/// Nobody types more states than this.
const MAX_TYPED_STATES: usize = 1000;
const MAX_TYPED_NAME: usize = 100;
const MAX_TYPOS: usize = 5;

/// What is wrong, and with which state.
pub(crate) fn find(machine: &Machine, names: &StateNames) -> Vec<(StateId, String)> {
    let graph = machine.graph();
    let count = graph.outer_state_count();
    if count > MAX_TYPED_STATES {
        return Vec::new();
    }
    let isolated: Vec<_> = isolated_states(graph).filter(|state| state.index() < count).collect();
    let touched = || graph.states().take(count).filter(|state| !isolated.contains(state));
    let mut typos = Vec::new();
    for &state in isolated.iter().filter(|_| isolated.len() < count).take(MAX_TYPOS) {
        let role = match (graph.starts().contains(&state), machine.is_accepting(state)) {
            (true, false) => "start",
            (false, true) => "accepting",
            _ => continue,
        };
        let name = names.get(state);
        let guess = did_you_mean(&name, touched().map(|other| names.get(other)));
        typos.push((state, format!("no move touches the {role} state `{name}`{guess}")));
    }
    let mut by_look = HashMap::new();
    for state in graph.states().take(count).filter(|_| !names.is_numbers()) {
        let name = names.get(state);
        if let Some(twin) = by_look.insert(look(&name), state)
            && typos.len() < MAX_TYPOS
            && typos.iter().all(|typo| typo.0 != state && typo.0 != twin)
        {
            typos.push((
                state,
                format!("`{}` and `{name}` look alike, but are two states", names.get(twin)),
            ));
        }
    }
    typos
}

/// The warnings about a machine that was read from `text`.
pub(crate) fn notes(
    text: &str,
    machine: &Machine,
    names: &StateNames,
) -> impl Iterator<Item = Note> {
    let is_in_name = |c: char| c.is_alphanumeric() || c == '_';
    find(machine, names).into_iter().map(move |(state, cause)| {
        let name = names.get(state);
        let mention = text.match_indices(&*name).find(|&(at, _)| {
            !text[..at].ends_with(is_in_name) && !text[at + name.len()..].starts_with(is_in_name)
        });
        Note::new(mention.map_or(Place::FILE, |(_, mention)| mention.into()), cause)
    })
}

/// The end of a message that names the nearest of `others`, or nothing if none is near.
pub(crate) fn did_you_mean<'a>(name: &str, others: impl Iterator<Item = Cow<'a, str>>) -> String {
    let typed = look(name);
    let distances = (others.take(MAX_TYPED_STATES))
        .filter(|other| other.len().max(name.len()) <= MAX_TYPED_NAME)
        .map(|other| (strsim::osa_distance(&typed, &look(&other)), other));
    match distances.min_by_key(|(distance, _)| *distance) {
        Some((distance, other)) if distance <= typed.chars().count().div_ceil(2) => {
            format!("; did you mean `{other}`?")
        }
        _ => String::new(),
    }
}

/// The same text for names that the eye takes for one.
fn look(name: &str) -> String {
    let plain = |c: char| match c {
        'l' => '1',
        'o' => '0',
        _ => crate::syntax::math::raised_from_subscript(c),
    };
    name.to_lowercase().chars().map(plain).collect()
}
