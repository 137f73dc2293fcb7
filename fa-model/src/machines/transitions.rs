//! The moves of a machine by their symbols, for callers who would rather not know of classes.

use crate::{Dfa, Mealy, Nfa, StateId, Symbol, SymbolSet};

/// The moves from one state to another on one class of symbols. See [`Dfa::transitions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Transition<On> {
    /// Where they begin.
    pub from: StateId,
    /// What they read.
    pub on: On,
    /// Where they lead.
    pub to: StateId,
}

impl Dfa {
    /// All moves, by state and then in symbol order.
    ///
    /// ```
    /// use fa_model::{Dfa, SymbolSet, Transition};
    ///
    /// let mut builder = Dfa::builder();
    /// let (p, q) = (builder.add_state(), builder.add_state());
    /// builder.start(p).add_move(p, '0'..='9', q);
    /// let dfa = builder.build()?;
    ///
    /// let digits = SymbolSet::from('0'..='9');
    /// assert!(dfa.transitions().eq([Transition { from: p, on: &digits, to: q }]));
    /// assert_eq!((dfa.step(p, '7'), dfa.step(p, 'x')), (Some(q), None));
    /// # Ok::<(), fa_model::BuildError>(())
    /// ```
    pub fn transitions(&self) -> impl Iterator<Item = Transition<&SymbolSet>> + Clone {
        let moves = self.table().moves();
        moves.map(|(from, class, to)| Transition { from, on: self.alphabet().symbols(class), to })
    }

    /// δ: where a symbol leads from a state. See [`transitions`](Self::transitions) for an example.
    ///
    /// # Panics
    ///
    /// It may, if the machine has no such state.
    #[inline]
    pub fn step(&self, state: StateId, symbol: impl Symbol) -> Option<StateId> {
        self.next(state, self.alphabet().class_of(symbol.text())?)
    }
}

impl Nfa {
    /// All moves, by state: first those on ε, which read `None`, and then in symbol order.
    ///
    /// ```
    /// use fa_model::Nfa;
    ///
    /// let mut builder = Nfa::builder();
    /// let (p, q) = (builder.add_state(), builder.add_state());
    /// builder.start(p).add_epsilon(p, q).add_move(q, 'a', p).add_move(q, 'a', q);
    /// let nfa = builder.build()?;
    ///
    /// assert!(nfa.transitions().map(|t| t.on.is_some()).eq([false, true, true]));
    /// assert_eq!((nfa.step(q, 'a'), nfa.step(p, 'a')), (&[p, q][..], &[][..]));
    /// # Ok::<(), fa_model::BuildError>(())
    /// ```
    pub fn transitions(&self) -> impl Iterator<Item = Transition<Option<&SymbolSet>>> + Clone {
        self.states().flat_map(move |from| {
            let on_epsilon = self.epsilon_moves(from).iter().map(|&to| (None, to));
            let symbols = |(class, to)| (Some(self.alphabet().symbols(class)), to);
            let moves = on_epsilon.chain(self.moves(from).into_iter().map(symbols));
            moves.map(move |(on, to)| Transition { from, on, to })
        })
    }

    /// δ: the targets of a state's own moves on a symbol, ascending. [`reach`](Self::reach) follows
    /// ε-moves too. See [`transitions`](Self::transitions) for an example.
    ///
    /// # Panics
    ///
    /// It may, if the machine has no such state.
    #[inline]
    pub fn step(&self, state: StateId, symbol: impl Symbol) -> &[StateId] {
        self.alphabet().class_of(symbol.text()).map_or(&[], |class| self.moves(state).on(class))
    }
}

impl Mealy {
    /// Where a symbol leads from a state, and what is printed on the way.
    ///
    /// # Panics
    ///
    /// It may, if the machine has no such state.
    ///
    /// ```
    /// let mut builder = fa_model::Mealy::builder();
    /// let state = builder.add_state();
    /// builder.start(state).add_move(state, "coin", "tea", state);
    /// assert_eq!(builder.build()?.step(state, "coin"), Some((state, "tea")));
    /// # Ok::<(), fa_model::BuildError>(())
    /// ```
    pub fn step(&self, state: StateId, symbol: impl Symbol) -> Option<(StateId, &str)> {
        let class = self.domain().alphabet().class_of(symbol.text())?;
        self.domain().next(state, class).zip(self.output(state, class))
    }
}
