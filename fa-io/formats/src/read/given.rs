//! The start and the accepting states that the options name, for a file that marks none.

use fa_model::engine::fault::{Note, Parsed, Place, refuse};
use fa_model::{Machine, StateNames};
use fixedbitset::FixedBitSet;

use crate::Form;
use crate::parsing::context::Context;
use crate::syntax::scan;

/// The readers take the given start themselves. This warns if the file has overruled it.
pub(super) fn check_start(machine: &Machine, names: &StateNames, context: &mut Context<'_>) {
    let graph = machine.graph();
    if let Some(start) = context.start
        && names
            .find(start, graph.outer_state_count())
            .is_some_and(|state| graph.starts() != [state])
    {
        let cause =
            format!("the file marks a start of its own, so `{start}` is not made the start");
        context.warnings.add(Note::new(Place::FILE, cause));
    }
}

/// The machine with the given accepting states, if it has none of its own.
pub(super) fn with_accepting(
    machine: Machine,
    names: &StateNames,
    context: &mut Context<'_>,
) -> Parsed<Machine> {
    let nfa = match machine {
        Machine::Acceptor(nfa)
            if !context.accept.is_empty() && matches!(context.form, Form::Machine) =>
        {
            nfa
        }
        other => return Ok(other),
    };
    let find = |name: &str| names.find(name, nfa.outer_state_count());
    let listed = context.accept.iter().flat_map(|text| match find(text) {
        Some(_) => vec![text.as_str()],
        None => scan::split(scan::inside(text, '{').unwrap_or(text), |c| c == ',').collect(),
    });
    let has_own = nfa.accepting_states().next().is_some();
    let mut accepting = FixedBitSet::with_capacity(nfa.state_count());
    for name in listed {
        match find(name) {
            Some(state) => accepting.insert(state.index()),
            // The names are those of another operand.
            None if has_own => return Ok(nfa.into()),
            None => refuse!(Place::FILE, "there is no state `{name}` to accept in"),
        }
    }
    if !has_own {
        return Ok(nfa.with_accepting(accepting).into());
    }
    if !accepting.ones().eq(nfa.accepting_bits().ones()) {
        let cause = "the file marks accepting states of its own, so the given ones are not taken";
        context.warnings.add(Note::new(Place::FILE, cause));
    }
    Ok(nfa.into())
}
