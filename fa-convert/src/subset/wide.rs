//! Subsets of a large NFA, as lists in one arena.
//!
//! The lists are never sorted. A subset's hash is a sum over its members, and a known subset equals
//! the candidate if it is as long and all its members are in the candidate's scratch bitset.

use fa_model::engine::{IdTable, Lists, Meter, NONE, TableBuilder, bits_where, mix};
use fa_model::{ClassId, Dfa, LimitError, Nfa, StateId};
use fixedbitset::FixedBitSet;

use super::explorer::{Explorer, Extent, Members};

/// The units of work after which a call to `expand` returns.
const STEP: u64 = 1 << 13;

pub(super) fn start(nfa: Nfa, meter: &mut Meter<'_>) -> Result<Box<dyn Explorer>, LimitError> {
    let (width, starts) = (nfa.alphabet().class_count(), nfa.starts().to_vec());
    let mut found = Found {
        subsets: Lists::default(),
        index: IdTable::default(),
        of_single: vec![NONE; nfa.state_count()],
        members: Vec::new(),
        is_member: FixedBitSet::with_capacity(nfa.state_count()),
        nfa,
    };
    found.number(&starts, meter)?;
    let (rows, buckets) = (TableBuilder::new(width), vec![Vec::new(); width]);
    Ok(Box::new(Wide { found, rows, buckets, used: Vec::new(), row: Vec::new() }))
}

struct Wide {
    found: Found,
    rows: TableBuilder,
    /// The targets of the subset in hand, by class.
    buckets: Vec<Vec<StateId>>,
    /// The classes whose buckets are not empty.
    used: Vec<ClassId>,
    row: Vec<StateId>,
}

impl Wide {
    fn add_row(&mut self, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        let Self { found, rows, buckets, used, row } = self;
        used.drain(..).for_each(|class| buckets[class.index()].clear());
        for &state in &found.subsets[rows.state_count()] {
            for (class, target) in found.nfa.moves(state) {
                if buckets[class.index()].is_empty() {
                    used.push(class);
                }
                buckets[class.index()].push(target);
            }
        }
        used.sort_unstable();
        row.clear();
        // Neighbouring classes often have the same targets.
        let mut last = (&[][..], StateId::default());
        for &class in used.iter() {
            let targets = buckets[class.index()].as_slice();
            if targets != last.0 {
                last = (targets, found.number(targets, meter)?);
            }
            row.push(last.1);
        }
        rows.push_row(used, row.iter().copied());
        Ok(())
    }
}

impl Explorer for Wide {
    fn expand(&mut self, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        let until = meter.work() + STEP;
        while meter.work() < until && !self.extent().is_complete() {
            self.add_row(meter)?;
            let Extent { found, bytes, .. } = self.extent();
            meter.grown(found, bytes, 4 * self.row.len() + 1)?;
        }
        Ok(())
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
    members: Vec<StateId>,
    is_member: FixedBitSet,
}

impl Found {
    /// The id of the closure of `targets`.
    #[inline]
    fn number(
        &mut self,
        targets: &[StateId],
        meter: &mut Meter<'_>,
    ) -> Result<StateId, LimitError> {
        let &[single] = targets else { return self.intern(targets, meter).map(StateId::from) };
        if self.of_single[single.index()] == NONE {
            self.of_single[single.index()] = self.intern(targets, meter)?;
        }
        Ok(self.of_single[single.index()].into())
    }

    fn intern(&mut self, targets: &[StateId], meter: &mut Meter<'_>) -> Result<u32, LimitError> {
        let Self { nfa, subsets, index, members, is_member, .. } = self;
        index.reserve(1, meter)?;
        members.extend(targets.iter().filter(|state| !is_member.put(state.index())));
        if nfa.has_epsilon_moves() {
            let mut closed = 0;
            while let Some(&state) = members.get(closed) {
                members.extend(
                    nfa.epsilon_moves(state).iter().filter(|next| !is_member.put(next.index())),
                );
                closed += 1;
            }
        }
        let sum =
            members.iter().fold(0_u64, |sum, state| sum.wrapping_add(mix(0, state.index() as u64)));
        let fresh = subsets.len() as u32;
        let id = index.intern(mix(sum, 0), fresh, |known| {
            subsets[known].len() == members.len()
                && subsets[known].iter().all(|q| is_member.contains(q.index()))
        });
        if id == fresh {
            subsets.push(members.iter().copied());
        }
        let work = targets.len() + members.len();
        members.drain(..).for_each(|state| is_member.remove(state.index()));
        meter.tick(work)?;
        Ok(id)
    }
}
