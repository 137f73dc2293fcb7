//! The ε-closure of one set of states after another.

use fa_model::{Nfa, StateId};
use fixedbitset::FixedBitSet;

pub(super) struct Closure {
    members: Vec<StateId>,
    is_member: FixedBitSet,
}

impl Closure {
    pub fn new(nfa: &Nfa) -> Self {
        Self { members: Vec::new(), is_member: FixedBitSet::with_capacity(nfa.state_count()) }
    }

    /// Becomes the closure of `states`, which may repeat.
    #[inline]
    pub fn close(&mut self, nfa: &Nfa, states: &[StateId]) {
        let Self { members, is_member } = self;
        members.drain(..).for_each(|state| is_member.remove(state.index()));
        members.extend(states.iter().filter(|state| !is_member.put(state.index())));
        if nfa.has_epsilon_moves() {
            let mut closed = 0;
            while let Some(&state) = members.get(closed) {
                let targets = nfa.epsilon_moves(state).iter();
                members.extend(targets.filter(|next| !is_member.put(next.index())));
                closed += 1;
            }
        }
    }

    /// In no particular order.
    #[inline]
    pub fn members(&self) -> &[StateId] {
        &self.members
    }

    /// Whether it is exactly these distinct states.
    #[inline]
    pub fn equals(&self, states: &[StateId]) -> bool {
        states.len() == self.members.len()
            && states.iter().all(|state| self.is_member.contains(state.index()))
    }
}
