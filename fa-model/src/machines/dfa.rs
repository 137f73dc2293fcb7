//! Deterministic acceptors.

use std::ops::Deref;

use fixedbitset::FixedBitSet;

use crate::engine::{Meter, Parts, Table, bits_where};
use crate::{Alphabet, Builder, ClassId, LimitError, Limits, Nfa, Stage, StateId};

/// A deterministic acceptor, which may be partial: a missing move rejects.
///
/// It is an [`Nfa`] that is known to be deterministic, as a `String` is bytes known to be text.
/// It dereferences to one, so every function on acceptors takes it. See the
/// [crate's front page](crate) for an example.
#[derive(Clone, PartialEq, Eq)]
pub struct Dfa(pub(super) Nfa);

impl Dfa {
    /// An empty builder.
    pub fn builder() -> Builder<Self> {
        Builder::default()
    }

    /// Takes an algorithm's result. The table must be deterministic.
    #[doc(hidden)]
    pub fn from_table(
        alphabet: Alphabet,
        table: Table,
        start: StateId,
        accepting: FixedBitSet,
    ) -> Self {
        let nfa = Nfa::from(Parts {
            alphabet,
            table,
            epsilon: Vec::new(),
            starts: vec![start],
            accepting,
        });
        assert!(nfa.is_deterministic());
        Self(nfa)
    }

    /// The start state.
    #[inline]
    pub fn start(&self) -> StateId {
        self.starts()[0]
    }

    /// δ: where a class leads from a state. O(1) if the state has all its moves, else O(log k).
    ///
    /// # Panics
    ///
    /// It may, if the machine has no such state.
    #[inline]
    pub fn next(&self, state: StateId, class: ClassId) -> Option<StateId> {
        let table = self.table();
        table.position(state.index(), class).map(|at| table.targets()[at])
    }

    /// δ*: where a word leads from a state.
    ///
    /// # Panics
    ///
    /// It may, if the machine has no such state.
    pub fn follow(&self, state: StateId, word: impl crate::Input) -> Option<StateId> {
        let alphabet = self.alphabet();
        word.split_over(alphabet)
            .try_fold(state, |at, symbol| self.next(at, alphabet.class_of(symbol)?))
    }

    /// The machine with every missing move sent to a trap, which is added as the last state.
    /// A complete machine is returned as it is. O(nk).
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    ///
    /// ```
    /// use fa_model::{Dfa, Limits};
    ///
    /// let mut builder = Dfa::builder();
    /// let (p, q) = (builder.add_state(), builder.add_state());
    /// builder.start(p).accept(q).add_move(p, 'a', q);
    /// let complete = builder.build()?.completed(&Limits::none())?;
    /// assert_eq!((complete.state_count(), complete.is_complete()), (3, true));
    /// assert_eq!(complete.without_traps().0.state_count(), 2);
    /// # Ok::<(), fa_model::BuildError>(())
    /// ```
    pub fn completed(&self, limits: &Limits) -> Result<Self, LimitError> {
        if self.is_complete() {
            return Ok(self.clone());
        }
        let (states, width) = (self.state_count() + 1, self.alphabet().class_count());
        let mut meter = Meter::new(limits, Stage::Building);
        meter.states(states)?;
        meter.reserve(states.saturating_mul(width).saturating_mul(size_of::<StateId>()))?;
        let mut targets = vec![StateId::new(states - 1); states * width];
        for (from, class, to) in self.table().moves() {
            targets[from.index() * width + class.index()] = to;
        }
        let mut accepting = self.accepting_bits().clone();
        accepting.grow(states);
        let table = Table::full(states, width, targets);
        Ok(Self::from_table(self.alphabet().clone(), table, self.start(), accepting))
    }

    /// The machine without its traps, and the state that each remaining one was. A trap rejects,
    /// and every symbol leads from it back to it. The start always stays. O(m).
    pub fn without_traps(&self) -> (Self, Vec<StateId>) {
        let is_trap = |state: StateId| {
            let targets = self.moves(state).targets();
            !self.is_accepting(state)
                && targets.len() == self.alphabet().class_count()
                && targets.iter().all(|&target| target == state)
        };
        let useful = bits_where(self.state_count(), |state| !is_trap(StateId::new(state)));
        let (nfa, kept) = self.restricted(&useful);
        (Self(nfa), kept)
    }

    /// [`Nfa::trimmed`], as a DFA.
    pub fn trimmed(&self) -> (Self, Vec<StateId>) {
        let (nfa, kept) = self.0.trimmed();
        (Self(nfa), kept)
    }
}

impl Deref for Dfa {
    type Target = Nfa;

    #[inline]
    fn deref(&self) -> &Nfa {
        &self.0
    }
}

impl AsRef<Nfa> for Dfa {
    fn as_ref(&self) -> &Nfa {
        &self.0
    }
}

impl From<Dfa> for Nfa {
    fn from(dfa: Dfa) -> Self {
        dfa.0
    }
}
