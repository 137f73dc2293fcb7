//! The classroom shortcut: merge states whose rows are identical, until none are.
//!
//! It never merges two states that differ, but misses those that are alike only by way of each
//! other, such as two states that swap on every symbol.

use fa_model::engine::{IdTable, Lists, Meter, NONE, breadth_first};
use fa_model::{LimitError, Limits, Origins, Stage, StateId};

use crate::Minimizable;
use crate::Trap;
use crate::minimize::minimize_by_auto;
use crate::partition::{Coloured, Partition};
use crate::quotient::quotient;

/// Its colour, its block, its link, and its entries in the register and in the lists of merges.
const BYTES_PER_STATE: usize = 64;
/// Its entry among the incoming moves.
const BYTES_PER_MOVE: usize = 8;

/// The result of [`merge_rows`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MergedRows<M> {
    /// The machine, numbered breadth-first.
    pub machine: M,
    /// The input states behind each state. Unreachable ones are in no block.
    pub origins: Origins,
    /// For each round, the merges as input states: the one that stays, and the one that goes.
    pub rounds: Vec<Vec<(StateId, StateId)>>,
    /// The states that the minimal machine has: complete if the input is, else without a trap.
    pub minimal_states: usize,
}

/// Drops unreachable states, then merges identical rows until none are left. The result is **not
/// always minimal**: compare it with [`minimal_states`](MergedRows::minimal_states).
///
/// A row is looked at again only when a target of it was merged away: O(km log n).
///
/// # Errors
///
/// If a limit is reached.
///
/// ```
/// use fa_minimize::{Dfa, Limits, merge_rows};
///
/// let mut builder = Dfa::builder();
/// let (p, q) = (builder.add_state(), builder.add_state());
/// builder.start(p).accept(p).accept(q).add_move(p, 'a', q).add_move(q, 'a', p);
/// let merged = merge_rows(&builder.build()?, &Limits::none())?;
/// assert_eq!((merged.machine.state_count(), merged.minimal_states), (2, 1));
/// # Ok::<(), fa_minimize::fa_model::BuildError>(())
/// ```
pub fn merge_rows<M: Minimizable>(
    machine: &M,
    limits: &Limits,
) -> Result<MergedRows<M>, LimitError> {
    let mut meter = Meter::new(limits, Stage::Minimization);
    let (dfa, kept) = breadth_first(machine.graph(), &mut meter)?;
    meter.reserve(BYTES_PER_STATE * dfa.state_count() + BYTES_PER_MOVE * dfa.move_count())?;
    let colours = machine.colours(kept.iter().copied(), &meter)?;
    let rows = Coloured { table: dfa.table(), colours: &colours };
    let incoming = dfa.table().incoming();

    // A block is a linked list under the id of its head, which is the one row that counts.
    let mut blocks: Vec<u32> = (0..dfa.state_count() as u32).collect();
    let mut next = vec![NONE; blocks.len()];
    let mut sizes = vec![1_u32; blocks.len()];
    let mut register = IdTable::default();
    let mut changed = blocks.clone();
    let mut rounds = Vec::new();
    while !changed.is_empty() {
        register.reserve(changed.len(), &meter)?;
        let mut twins = Vec::new();
        for state in changed.drain(..).filter(|&state| blocks[state as usize] == state) {
            let at = state as usize;
            // An entry made before its row changed no longer matches, and is passed over.
            let same = |other: usize| other != at && rows.same_row(at, other, &blocks);
            let twin = register.intern(rows.hash_row(at, colours[at], &blocks), state, same);
            if twin != state {
                twins.push((twin, state));
            }
            meter.tick(dfa.table().span(at).len() + 1)?;
        }
        let mut merges = Vec::new();
        for (p, q) in twins {
            let (p, q) = (blocks[p as usize], blocks[q as usize]);
            if p == q {
                continue;
            }
            let (stays, goes) =
                if sizes[p as usize] >= sizes[q as usize] { (p, q) } else { (q, p) };
            let mut last = goes as usize;
            for member in std::iter::successors(Some(goes), |&m| {
                Some(next[m as usize]).filter(|&m| m != NONE)
            }) {
                last = member as usize;
                blocks[last] = stays;
                changed.extend(incoming[last].iter().map(|&(_, from)| u32::from(from)));
            }
            next[last] = std::mem::replace(&mut next[stays as usize], goes);
            sizes[stays as usize] += sizes[goes as usize];
            merges.push((kept[stays as usize], kept[goes as usize]));
        }
        if !merges.is_empty() {
            rounds.push(merges);
        }
        changed.iter_mut().for_each(|state| *state = blocks[*state as usize]);
        changed.sort_unstable();
        changed.dedup();
    }

    let partition = Partition::new(blocks);
    let firsts: Vec<_> = partition.firsts.iter().map(|first| kept[first.index()]).collect();
    let mut members: Vec<_> = kept.iter().zip(&partition.block_of).collect();
    members.sort_unstable();
    let origins = Lists::grouped(
        firsts.len(),
        members.iter().map(|&(&state, &block)| (block as usize, state)),
    );
    let merged = machine.with_graph(quotient(&dfa, &partition, &mut meter)?, &firsts);
    let minimal_states =
        minimize_by_auto(machine, Trap::AsInput, limits)?.machine().graph().state_count();
    Ok(MergedRows { machine: merged, origins: Origins::new(origins), rounds, minimal_states })
}
