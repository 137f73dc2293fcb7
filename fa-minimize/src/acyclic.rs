//! Revuz's algorithm, for machines without a cycle.
//!
//! States are taken after all their successors, whose blocks are then final. A register of the
//! rows seen so far gives each state its block with one look-up, so the whole costs O(m).

use fa_model::LimitError;
use fa_model::engine::{IdTable, Meter, NONE};

use crate::partition::Coloured;

/// In `blocks`: the state is on the path of the search.
const OPEN: u32 = NONE - 1;

/// The blocks, or `None` if there is a cycle.
pub(crate) fn refine(
    machine: Coloured<'_>,
    meter: &mut Meter<'_>,
) -> Result<Option<Vec<u32>>, LimitError> {
    let table = machine.table;
    if table.is_full() && table.width() > 0 {
        return Ok(None);
    }
    meter.reserve(16 * machine.state_count())?;
    let mut blocks = vec![NONE; machine.state_count()];
    let mut register = IdTable::default();
    // The first row whose last move enters each block is kept here and not in the register. On
    // chains and tails that is every row, and the memory is near that of the states just seen.
    let mut first_above = vec![NONE; machine.state_count()];
    let mut path: Vec<(u32, u32)> = Vec::new();
    // Most moves go to higher numbers, so going down the search seldom has to descend.
    for root in (0..machine.state_count() as u32).rev() {
        if blocks[root as usize] != NONE {
            continue;
        }
        let (mut state, mut done) = (root, 0);
        loop {
            let targets = table.row(state as usize).targets();
            let unfinished =
                targets[done as usize..].iter().position(|to| blocks[to.index()] >= OPEN);
            if let Some(skipped) = unfinished {
                let next = targets[done as usize + skipped];
                blocks[state as usize] = OPEN;
                if blocks[next.index()] == OPEN {
                    return Ok(None);
                }
                path.push((state, done + skipped as u32 + 1));
                (state, done) = (next.into(), 0);
                continue;
            }
            let at = state as usize;
            let is_same = |other: usize| machine.same_row(at, other, &blocks);
            blocks[at] =
                match targets.last().map(|last| &mut first_above[blocks[last.index()] as usize]) {
                    Some(first @ &mut NONE) => {
                        *first = state;
                        state
                    }
                    Some(&mut first) if is_same(first as usize) => first,
                    _ => {
                        register.reserve(1, meter)?;
                        register.intern(
                            machine.hash_row(at, machine.colours[at], &blocks),
                            state,
                            is_same,
                        )
                    }
                };
            meter.tick(targets.len() + 1)?;
            let Some(parent) = path.pop() else { break };
            (state, done) = parent;
        }
    }
    Ok(Some(blocks))
}
