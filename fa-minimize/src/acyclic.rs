//! Revuz's algorithm, for machines without a cycle.
//!
//! States are taken after all their successors, whose blocks are then final. A register of the
//! rows seen so far gives each state its block with one look-up, so the whole costs O(m).

use fa_model::engine::{IdTable, Lists, Meter, NONE, mix, pack};
use fa_model::{LimitError, Moves};

use crate::partition::Coloured;

/// In `blocks`: the state is on the path of the search.
const OPEN: u32 = NONE - 1;
/// Its block, and its place on the path with room for that to grow.
const BYTES_PER_STATE: usize = 16;

/// The blocks, or `None` if there is a cycle.
pub(crate) fn refine(
    machine: Coloured<'_>,
    meter: &mut Meter<'_>,
) -> Result<Option<Vec<u32>>, LimitError> {
    let table = machine.table;
    if table.is_full() && table.width() > 0 {
        // Every state has a move, so every path runs into a cycle.
        return Ok(None);
    }
    meter.reserve(BYTES_PER_STATE * machine.state_count())?;
    let (mut blocks, mut register) = (vec![NONE; machine.state_count()], Register::default());
    // Each state above the one in hand, and how many of its moves have been followed.
    let mut path: Vec<(u32, u32)> = Vec::new();
    // Most moves go to higher numbers, so going down the search seldom has to descend.
    for root in (0..machine.state_count() as u32).rev() {
        if blocks[root as usize] != NONE {
            continue;
        }
        let (mut state, mut done) = (root, 0);
        loop {
            let moves = table.row(state as usize);
            let rest = &moves.targets()[done as usize..];
            // Both marks lie above every block, so this finds the first target that has none yet.
            if let Some(skipped) = rest.iter().position(|to| blocks[to.index()] >= OPEN) {
                let next = rest[skipped];
                blocks[state as usize] = OPEN;
                if blocks[next.index()] == OPEN {
                    return Ok(None);
                }
                path.push((state, done + skipped as u32 + 1));
                (state, done) = (next.into(), 0);
                continue;
            }
            let colour = machine.colours[state as usize];
            blocks[state as usize] = register.block_of(colour, moves, &blocks, meter)?;
            meter.hold(register.rows.bytes() + register.index.bytes());
            meter.tick(moves.len() + 1)?;
            let Some(parent) = path.pop() else { break };
            (state, done) = parent;
        }
    }
    Ok(Some(blocks))
}

/// The rows of the blocks so far. They are copied here, where they lie far closer together than
/// in the machine.
#[derive(Default)]
struct Register {
    /// The colour, and then the class and the target's block for each move.
    rows: Lists<u64>,
    index: IdTable,
    /// The first row whose last move enters each block is kept here and not in `index`. On chains
    /// and tails that is every row, and the memory is near that of the states just seen.
    first_above: Vec<u32>,
}

impl Register {
    #[inline]
    fn block_of(
        &mut self,
        colour: u32,
        moves: Moves<'_>,
        blocks: &[u32],
        meter: &Meter<'_>,
    ) -> Result<u32, LimitError> {
        let Self { rows, index, first_above } = self;
        let row = || moves.into_iter().map(|(class, to)| pack(class, blocks[to.index()]));
        let is_same = |block: usize| match &rows[block] {
            [first, rest @ ..] if *first == u64::from(colour) && rest.len() == moves.len() => {
                row().zip(rest).all(|(own, &other)| own == other)
            }
            _ => false,
        };
        let fresh = rows.len() as u32;
        let above = moves.targets().last().map(|to| &mut first_above[blocks[to.index()] as usize]);
        let block = match above {
            Some(first) if *first == NONE => {
                *first = fresh;
                fresh
            }
            Some(&mut first) if is_same(first as usize) => first,
            _ => {
                index.reserve(1, meter)?;
                index.intern(row().fold(mix(0, colour.into()), mix), fresh, is_same)
            }
        };
        if block == fresh {
            rows.push([colour.into()].into_iter().chain(row()));
            first_above.push(NONE);
        }
        Ok(block)
    }
}
