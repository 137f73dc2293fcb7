//! A minimal machine, and which states were merged into each of its own.

use std::sync::OnceLock;

use fa_model::engine::Lists;
use fa_model::{Dfa, Origins, StateId};

use crate::Minimizable;

/// The result of [`minimize_with`](crate::minimize_with).
#[derive(Clone, Debug)]
pub struct Minimized<M> {
    machine: M,
    input: Dfa,
    /// Worked out when first asked for, since most callers want only the machine.
    classes: OnceLock<Vec<Option<StateId>>>,
}

impl<M: Minimizable> Minimized<M> {
    pub(crate) fn new(machine: M, input: &M) -> Self {
        Self { machine, input: input.graph().clone(), classes: OnceLock::new() }
    }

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
        let classes = self.find_classes();
        let members =
            self.input.states().filter_map(|state| Some((classes[state.index()]?.index(), state)));
        Origins::new(Lists::grouped(self.machine.graph().state_count(), members))
    }

    /// The state that an input state became: the inverse of [`origins`](Self::origins). The first
    /// call takes O(m log k), and the others O(1).
    ///
    /// ```
    /// use fa_minimize::{Dfa, Limits, Options, StateId, minimize_with};
    ///
    /// // Counts to four, where only the parity matters.
    /// let next = |&count: &u8, _: &char| Some((count + 1) % 4);
    /// let (dfa, _) = Dfa::explore(0, ['a'], next, |count| count % 2 == 0, &Limits::none())?;
    /// let minimized = minimize_with(&dfa, &Options::new())?;
    /// assert_eq!(minimized.class_of(StateId::new(3)), Some(StateId::new(1)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn class_of(&self, state: StateId) -> Option<StateId> {
        *self.classes.get_or_init(|| self.find_classes()).get(state.index())?
    }

    fn find_classes(&self) -> Vec<Option<StateId>> {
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
        block_of
    }
}
