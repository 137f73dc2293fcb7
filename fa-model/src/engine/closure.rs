//! The ε-closure of one set of states after another, at the cost of its members and not of the NFA.

use fixedbitset::FixedBitSet;

use crate::{Nfa, StateId};

/// An ε-closed set of states.
#[derive(Debug)]
pub struct Closure {
    members: Vec<StateId>,
    is_member: FixedBitSet,
}

impl Closure {
    /// The empty set.
    pub fn new(nfa: &Nfa) -> Self {
        Self { members: Vec::new(), is_member: FixedBitSet::with_capacity(nfa.state_count()) }
    }

    /// Becomes the closure of `states`, which may repeat.
    #[inline]
    pub fn close(&mut self, nfa: &Nfa, states: &[StateId]) {
        self.clear();
        self.add(nfa, states, |_| true);
    }

    #[inline]
    pub fn clear(&mut self) {
        self.members.drain(..).for_each(|state| self.is_member.remove(state.index()));
    }

    /// Adds the closure of `states`, without entering any that is not `wanted`. Returns those that
    /// are new.
    #[inline]
    pub fn add(
        &mut self,
        nfa: &Nfa,
        states: &[StateId],
        wanted: impl Fn(StateId) -> bool,
    ) -> &[StateId] {
        let Self { members, is_member } = self;
        let mut is_new = |state: &&StateId| wanted(**state) && !is_member.put(state.index());
        let first = members.len();
        members.extend(states.iter().filter(&mut is_new));
        if nfa.has_epsilon_moves() {
            // The new members are their own queue.
            let mut closed = first;
            while let Some(&state) = members.get(closed) {
                members.extend(nfa.epsilon_moves(state).iter().filter(&mut is_new));
                closed += 1;
            }
        }
        &members[first..]
    }

    /// In no particular order.
    #[inline]
    pub fn members(&self) -> &[StateId] {
        &self.members
    }

    /// The members, ascending.
    #[inline]
    pub fn sorted(&mut self) -> &[StateId] {
        // Reading the bits back is quicker than sorting, unless they are very sparse.
        const MAX_BITS_PER_MEMBER: usize = 256;
        if self.is_member.len() <= MAX_BITS_PER_MEMBER * self.members.len() {
            self.members.clear();
            self.members.extend(self.is_member.ones().map(StateId::new));
        } else {
            self.members.sort_unstable();
        }
        &self.members
    }

    /// Whether it is exactly these distinct states.
    #[inline]
    pub fn equals(&self, states: &[StateId]) -> bool {
        states.len() == self.members.len()
            && states.iter().all(|state| self.is_member.contains(state.index()))
    }
}
