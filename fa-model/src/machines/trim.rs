//! Finding and dropping useless states.

use fixedbitset::FixedBitSet;

use crate::engine::{Lists, NONE, Parts, TableBuilder, bits_where};
use crate::{Nfa, StateId};

impl Nfa {
    /// The machine without the states that no accepted word passes, and the state that each
    /// remaining one was. The empty language keeps one start. O(n + m).
    ///
    /// ```
    /// use fa_model::Nfa;
    ///
    /// let mut builder = Nfa::builder();
    /// let (p, dead, q) = (builder.add_state(), builder.add_state(), builder.add_state());
    /// builder.start(p).accept(q).add_move(p, 'a', q).add_move(p, 'a', dead);
    /// assert_eq!(builder.build()?.trimmed().1, [p, q]);
    /// # Ok::<(), fa_model::BuildError>(())
    /// ```
    pub fn trimmed(&self) -> (Self, Vec<StateId>) {
        let mut useful = reachable_states(self);
        useful.intersect_with(&live_states(self));
        self.restricted(&useful)
    }

    /// The part on the states of `keep`, in their order. If no start is among them, the first
    /// start stays too, without moves.
    #[doc(hidden)]
    pub fn restricted(&self, keep: &FixedBitSet) -> (Self, Vec<StateId>) {
        let is_kept = |state: &StateId| keep.contains(state.index());
        let mut starts: Vec<_> = self.starts().iter().copied().filter(is_kept).collect();
        if starts.is_empty() {
            starts.push(self.starts()[0]);
        }
        let kept: Vec<_> =
            self.states().filter(|state| is_kept(state) || *state == starts[0]).collect();
        if keep.is_full() {
            return (self.clone(), kept);
        }
        let mut ids = vec![NONE; self.state_count()];
        kept.iter().zip(0..).for_each(|(old, new)| ids[old.index()] = new);
        let id = |old: StateId| StateId::from(ids[old.index()]);
        let mut table = TableBuilder::new(self.alphabet().class_count());
        for &state in &kept {
            for (class, target) in self.moves(state).into_iter().filter(|m| is_kept(&m.1)) {
                table.push(class, id(target));
            }
            table.end_row();
        }
        let epsilon = self.epsilon_pairs().filter(|(from, to)| is_kept(from) && is_kept(to));
        let nfa = Nfa::from(Parts {
            alphabet: self.alphabet().clone(),
            table: table.finish(),
            epsilon: epsilon.map(|(from, to)| (id(from), id(to))).collect(),
            starts: starts.into_iter().map(id).collect(),
            accepting: bits_where(kept.len(), |new| self.is_accepting(kept[new])),
        });
        let outer = kept.partition_point(|state| state.index() < self.outer_state_count());
        (nfa.with_outer_states(outer), kept)
    }
}

/// The states that some word leads to.
pub fn reachable_states(nfa: &Nfa) -> FixedBitSet {
    let mut seen = FixedBitSet::with_capacity(nfa.state_count());
    let mut pending = nfa.starts().to_vec();
    seen.extend(pending.iter().map(|start| start.index()));
    while let Some(state) = pending.pop() {
        pending.extend(successors(nfa, state).filter(|next| !seen.put(next.index())));
    }
    seen
}

/// The states from which some word is accepted.
///
/// Most machines settle in a few backward sweeps, which need no index of incoming moves. One is
/// built only for the states that are still open when the sweeps stop paying.
pub fn live_states(nfa: &Nfa) -> FixedBitSet {
    let mut live = nfa.accepting_bits().clone();
    let mut open: Vec<StateId> = live.zeroes().map(StateId::new).collect();
    open.reverse();
    loop {
        let before = open.len();
        open.retain(|&state| {
            let is_live = successors(nfa, state).any(|next| live.contains(next.index()));
            live.set(state.index(), is_live);
            !is_live
        });
        if open.len() == before || open.is_empty() {
            return live;
        }
        if open.len() * 8 > before * 7 {
            break;
        }
    }
    let moves =
        open.iter().flat_map(|&from| successors(nfa, from).map(move |to| (to.index(), from)));
    let sources = Lists::grouped(nfa.state_count(), moves);
    let mut pending: Vec<_> = live.ones().filter(|&state| !sources[state].is_empty()).collect();
    while let Some(state) = pending.pop() {
        pending
            .extend(sources[state].iter().map(|from| from.index()).filter(|&from| !live.put(from)));
    }
    live
}

#[inline]
fn successors(nfa: &Nfa, state: StateId) -> impl Iterator<Item = StateId> + Clone {
    nfa.moves(state).targets().iter().chain(nfa.epsilon_moves(state)).copied()
}
