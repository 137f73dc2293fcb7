//! Subsets of a large NFA, as lists in one arena.
//!
//! The lists are never sorted. A subset's hash is a sum over its members, and a known subset equals
//! the candidate if it is as long and all its members are in the candidate's scratch bitset.

use fa_model::engine::{IdTable, Lists, Meter, NONE, TableBuilder, bits_where, mix};
use fa_model::{ClassId, Dfa, LimitError, Nfa, StateId};
use fixedbitset::FixedBitSet;

use super::Members;

pub(super) fn run(nfa: &Nfa, meter: &mut Meter<'_>) -> Result<(Dfa, Members), LimitError> {
    let width = nfa.alphabet().class_count();
    let mut found = Found {
        nfa,
        subsets: Lists::default(),
        index: IdTable::default(),
        of_single: vec![NONE; nfa.state_count()],
        members: Vec::new(),
        is_member: FixedBitSet::with_capacity(nfa.state_count()),
    };
    found.number(nfa.starts(), meter)?;
    let mut rows = TableBuilder::new(width);
    let mut buckets = vec![Vec::new(); width];
    let mut used: Vec<ClassId> = Vec::new();
    while rows.state_count() < found.subsets.len() {
        for &state in &found.subsets[rows.state_count()] {
            for (class, target) in nfa.moves(state) {
                if buckets[class.index()].is_empty() {
                    used.push(class);
                }
                buckets[class.index()].push(target);
            }
        }
        used.sort_unstable();
        // Neighbouring classes often have the same targets.
        let mut last = (&[][..], StateId::default());
        for &class in &used {
            let targets = buckets[class.index()].as_slice();
            if targets != last.0 {
                last = (targets, found.number(targets, meter)?);
            }
            rows.push(class, last.1);
        }
        rows.end_row();
        used.drain(..).for_each(|class| buckets[class.index()].clear());
        meter.grown(
            found.subsets.len(),
            found.subsets.bytes() + found.index.bytes() + rows.bytes(),
            1,
        )?;
    }
    let subsets = found.subsets;
    let accepting =
        bits_where(subsets.len(), |id| subsets[id].iter().any(|&q| nfa.is_accepting(q)));
    let dfa = Dfa::from_table(nfa.alphabet().clone(), rows.finish(), StateId::new(0), accepting);
    Ok((dfa, Members::Lists(subsets)))
}

struct Found<'a> {
    nfa: &'a Nfa,
    subsets: Lists<StateId>,
    index: IdTable,
    /// The id of each single state's closure, once known.
    of_single: Vec<u32>,
    members: Vec<StateId>,
    is_member: FixedBitSet,
}

impl Found<'_> {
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
        index.reserve(1, meter)?;
        let fresh = subsets.len() as u32;
        let id = index.intern(mix(sum, 0), fresh, |known| {
            subsets[known].len() == members.len()
                && subsets[known].iter().all(|q| is_member.contains(q.index()))
        });
        if id == fresh {
            subsets.push(members.iter().copied());
        }
        meter.tick(targets.len() + members.len())?;
        members.drain(..).for_each(|state| is_member.remove(state.index()));
        Ok(id)
    }
}
