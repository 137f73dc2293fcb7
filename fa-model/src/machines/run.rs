//! Running an acceptor on a word.

use crate::engine::Closure;
use crate::{Input, Nfa, StateId};

impl Nfa {
    /// Whether the machine accepts a word. A symbol outside the alphabet rejects.
    /// O(m) for each symbol, or O(log k) if the machine is deterministic.
    pub fn accepts(&self, word: impl Input) -> bool {
        if let Some(dfa) = self.to_dfa() {
            return dfa.follow(dfa.start(), word).is_some_and(|end| self.is_accepting(end));
        }
        self.reach(self.starts(), word).into_iter().any(|end| self.is_accepting(end))
    }

    /// The ε-closure of some states, ascending.
    ///
    /// # Panics
    ///
    /// It may, if the machine lacks one of the states.
    pub fn closure(&self, states: &[StateId]) -> Vec<StateId> {
        self.reach(states, "")
    }

    /// δ*: the states that a word leads to from some states, ε-closed and ascending.
    ///
    /// # Panics
    ///
    /// It may, if the machine lacks one of the states.
    pub fn reach(&self, states: &[StateId], word: impl Input) -> Vec<StateId> {
        let mut run = Run::new(self, states);
        word.split_over(self.alphabet()).for_each(|symbol| run.read(symbol));
        run.sorted()
    }

    /// The configurations of a run, lazily: the states after each prefix, from ε to the whole word.
    ///
    /// ```
    /// use fa_model::{Limits, generate::Family};
    ///
    /// let nfa = Family::NthFromEnd.generate(3, 2, 0, &Limits::none())?;
    /// let sizes: Vec<usize> = nfa.trace(&"aab").map(|states| states.len()).collect();
    /// assert_eq!(sizes, [1, 2, 3, 2]);
    /// # Ok::<(), fa_model::LimitError>(())
    /// ```
    pub fn trace<'a>(&'a self, word: &'a impl Input) -> impl Iterator<Item = Vec<StateId>> {
        let mut run = Run::new(self, self.starts());
        std::iter::once(run.sorted()).chain(word.split_over(self.alphabet()).map(move |symbol| {
            run.read(symbol);
            run.sorted()
        }))
    }
}

/// The states that a run is in.
struct Run<'a> {
    nfa: &'a Nfa,
    current: Closure,
    targets: Vec<StateId>,
}

impl<'a> Run<'a> {
    fn new(nfa: &'a Nfa, states: &[StateId]) -> Self {
        let mut current = Closure::new(nfa);
        current.close(nfa, states);
        Self { nfa, current, targets: Vec::new() }
    }

    fn read(&mut self, symbol: &str) {
        let Self { nfa, current, targets } = self;
        targets.clear();
        if let Some(class) = nfa.alphabet().class_of(symbol) {
            targets.extend(current.members().iter().flat_map(|&state| nfa.moves(state).on(class)));
        }
        current.close(nfa, targets);
    }

    fn sorted(&mut self) -> Vec<StateId> {
        self.current.sorted().to_vec()
    }
}
