//! Subsets of a large NFA, as lists in one arena.
//!
//! They suit short jobs, and NFAs that are nearly deterministic. Others go on as [`Bitsets`].
//!
//! The lists are never sorted. A subset's hash is a sum over its members, and a known subset equals
//! the candidate if it is as long and all its members are in the candidate's scratch bitset.

use fa_model::engine::{
    Closure, IdTable, Lists, Meter, NONE, TableBuilder, Threads, bits_where, mix,
};
use fa_model::{ClassId, Dfa, LimitError, Nfa, Resource, StateId};

use super::bitsets::Bitsets;
use super::explorer::{Explorer, Extent, Members};
use super::layout::Layout;
use super::packed;

/// The units of work after which a call to `expand` returns.
const STEP: u64 = 1 << 13;
const WORK_PER_MOVE: usize = 4;
/// Laying out a move for bitsets costs about as much as this much work here.
const WORK_PER_LAID_OUT_MOVE: usize = 16;
/// With less work than this for each move of the DFA, successors are mostly single states.
const MIN_WORK_PER_SUCCESSOR: usize = 7;

pub(super) fn start(nfa: Nfa, meter: &mut Meter<'_>) -> Result<Box<dyn Explorer>, LimitError> {
    let (width, starts) = (nfa.alphabet().class_count(), nfa.starts().to_vec());
    let mut found = Found {
        subsets: Lists::default(),
        index: IdTable::default(),
        of_single: vec![NONE; nfa.state_count()],
        closure: Closure::new(&nfa),
        nfa,
    };
    found.number(&starts, meter)?;
    let (rows, buckets) = (TableBuilder::new(width), vec![Vec::new(); width]);
    let layout_size = found.nfa.move_count() + found.nfa.state_count();
    let (used, row) = (Vec::new(), Vec::new());
    Ok(Box::new(Wide { found, rows, buckets, used, row, work: 0, layout_size }))
}

struct Wide {
    found: Found,
    rows: TableBuilder,
    /// The targets of the subset in hand, by class.
    buckets: Vec<Vec<StateId>>,
    /// The classes whose buckets are not empty.
    used: Vec<ClassId>,
    row: Vec<StateId>,
    /// The work that the rows took.
    work: u64,
    /// A layout for bitsets is known to need at least this many moves.
    layout_size: usize,
}

impl Wide {
    fn add_row(&mut self, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        let Self { found, rows, buckets, used, row, .. } = self;
        // Cleared here and not at the end, so that a row which met a limit can be tried again.
        used.drain(..).for_each(|class| buckets[class.index()].clear());
        for &state in &found.subsets[rows.state_count()] {
            for (class, target) in found.nfa.moves(state) {
                if buckets[class.index()].is_empty() {
                    used.push(class);
                }
                buckets[class.index()].push(target);
            }
        }
        // New subsets must be numbered in the order of the classes.
        used.sort_unstable();
        row.clear();
        // Neighbouring classes often have the same targets.
        let (mut last_targets, mut successor) = (&[][..], StateId::default());
        for &class in used.iter() {
            let targets = buckets[class.index()].as_slice();
            if targets != last_targets {
                (last_targets, successor) = (targets, found.number(targets, meter)?);
            }
            row.push(successor);
        }
        rows.push_row(used, row.iter().copied());
        Ok(())
    }
}

impl Explorer for Wide {
    fn expand(&mut self, _: Threads, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        let before = meter.work();
        while meter.work() < before + STEP && !self.extent().is_complete() {
            self.add_row(meter)?;
            let Extent { found, bytes, .. } = self.extent();
            meter.grown(found, bytes, WORK_PER_MOVE * self.row.len() + 1)?;
        }
        self.work += meter.work() - before;
        Ok(())
    }

    /// Changes to bitsets once the subsets that wait are sure to repay their layout.
    fn better_form(
        &mut self,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Box<dyn Explorer>>, LimitError> {
        let (Extent { found, expanded, .. }, nfa) = (self.extent(), &self.found.nfa);
        let work = usize::try_from(self.work).unwrap_or(usize::MAX);
        // The subsets that are known promise this much work, and a layout may cost as much.
        let max_moves = (work / expanded.max(1)).saturating_mul(found) / WORK_PER_LAID_OUT_MOVE;
        let max_moves = max_moves.min(packed::MAX_WORDS);
        if max_moves < self.layout_size || work < MIN_WORK_PER_SUCCESSOR * self.rows.move_count() {
            return Ok(None);
        }
        let mut change = || {
            let Some(layout) = Layout::new(nfa, max_moves, meter)? else { return Ok(None) };
            Bitsets::resume(nfa, layout, &self.found.subsets, &mut self.rows, meter).map(Some)
        };
        match change() {
            Ok(Some(bitsets)) => return Ok(Some(Box::new(bitsets))),
            // Its ε-closures were too large. Doubling keeps the failed tries to a constant share.
            Ok(None) => self.layout_size = max_moves.saturating_mul(2),
            // The lists may still fit.
            Err(error) if matches!(error.resource(), Resource::Bytes(_)) => {
                self.layout_size = usize::MAX;
            }
            Err(error) => return Err(error),
        }
        Ok(None)
    }

    #[inline]
    fn extent(&self) -> Extent {
        let Self { found, rows, .. } = self;
        let bytes = found.subsets.bytes() + found.index.bytes() + rows.bytes();
        Extent {
            found: found.subsets.len(),
            expanded: rows.state_count(),
            bytes,
            row_bytes: rows.bytes(),
            has_sped_up: false,
        }
    }

    fn finish(self: Box<Self>) -> (Dfa, Members) {
        let Self { found: Found { nfa, subsets, .. }, rows, .. } = *self;
        let accepting =
            bits_where(subsets.len(), |id| subsets[id].iter().any(|&q| nfa.is_accepting(q)));
        let dfa =
            Dfa::from_table(nfa.alphabet().clone(), rows.finish(), StateId::new(0), accepting);
        (dfa, Members::Lists(subsets))
    }
}

struct Found {
    nfa: Nfa,
    subsets: Lists<StateId>,
    index: IdTable,
    /// The id of each single state's closure, once known.
    of_single: Vec<u32>,
    closure: Closure,
}

impl Found {
    /// The id of the closure of `targets`.
    #[inline]
    fn number(
        &mut self,
        targets: &[StateId],
        meter: &mut Meter<'_>,
    ) -> Result<StateId, LimitError> {
        // In an NFA that is nearly deterministic most successors are one state, and need no hashing.
        let &[single] = targets else { return self.intern(targets, meter).map(StateId::from) };
        if self.of_single[single.index()] == NONE {
            self.of_single[single.index()] = self.intern(targets, meter)?;
        }
        Ok(self.of_single[single.index()].into())
    }

    fn intern(&mut self, targets: &[StateId], meter: &mut Meter<'_>) -> Result<u32, LimitError> {
        let Self { nfa, subsets, index, closure, .. } = self;
        index.reserve(1, meter)?;
        closure.close(nfa, targets);
        let members = closure.members();
        let sum =
            members.iter().fold(0_u64, |sum, state| sum.wrapping_add(mix(0, state.index() as u64)));
        let fresh = subsets.len() as u32;
        let id = index.intern(mix(sum, 0), fresh, |known| closure.equals(&subsets[known]));
        if id == fresh {
            subsets.push(members.iter().copied());
        }
        meter.tick(targets.len() + members.len())?;
        Ok(id)
    }
}

#[cfg(test)]
mod tests {
    use fa_model::generate::Family;
    use fa_model::{Limits, Stage};
    use testkit::{Plain, free};

    use super::*;

    #[test]
    fn lists_go_on_where_bitsets_do_not_fit() {
        let small = Family::NthFromEnd.generate(14, 2, 0, &free()).unwrap();
        // States that nothing reaches cost only a layout.
        let padded = Plain { states: 10_000, ..Plain::of(&small) }.nfa();
        let run = |limits: Limits| {
            let meter = &mut Meter::new(&limits, Stage::Subsets);
            let mut explorer = start(padded.clone(), meter).unwrap();
            while !explorer.extent().is_complete() {
                explorer = explorer.better_form(meter).unwrap().unwrap_or(explorer);
                explorer.expand(Threads::One, meter).unwrap();
            }
            (explorer.extent().has_sped_up, explorer.finish().0)
        };
        let expected = crate::determinize(&small, &free()).unwrap();
        assert_eq!(run(free()), (true, expected.clone()));
        assert_eq!(run(free().max_bytes(700_000)), (false, expected));
    }
}
