//! A minimal machine, and which states were merged into each of its own.

use fa_model::engine::Lists;
use fa_model::{Dfa, Origins};

use crate::Minimizable;

/// The result of [`minimize_with`](crate::minimize_with).
#[derive(Clone, Debug)]
pub struct Minimized<M> {
    pub(crate) machine: M,
    pub(crate) input: Dfa,
}

impl<M: Minimizable> Minimized<M> {
    /// The minimal machine.
    pub fn machine(&self) -> &M {
        &self.machine
    }

    /// The minimal machine, without the hold on the input.
    pub fn into_machine(self) -> M {
        self.machine
    }

    /// The input states that each state stands for. Unreachable states are in no block, nor are
    /// dead ones unless there is a trap. O(m log k).
    pub fn origins(&self) -> Origins {
        let (input, minimal) = (&self.input, self.machine.graph());
        // Of the empty language, the start stands for all the dead states.
        let if_missing = minimal.accepting_states().next().is_none().then(|| minimal.start());
        // A word leads the input to a state, and the result to that state's block.
        let mut block_of = vec![None; input.state_count()];
        block_of[input.start().index()] = Some(minimal.start());
        let mut pending = vec![(input.start(), minimal.start())];
        while let Some((state, block)) = pending.pop() {
            for (class, next) in input.moves(state) {
                if block_of[next.index()].is_none() {
                    block_of[next.index()] = minimal.next(block, class).or(if_missing);
                    pending.extend(block_of[next.index()].map(|block| (next, block)));
                }
            }
        }
        let members =
            input.states().filter_map(|state| Some((block_of[state.index()]?.index(), state)));
        Origins::new(Lists::grouped(minimal.state_count(), members))
    }
}
