//! The machine that a reader fills in.

pub(crate) use fa_model::engine::draft::{Named, noun};
use fa_model::engine::fault::{Parsed, Place};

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
