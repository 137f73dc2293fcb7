//! What a caller can choose, and what can go wrong.

use fa_model::{LimitError, Limits};

/// A way to find the equivalent states.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// One pass if acyclic; else Moore's rounds while they pay, then Hopcroft. O(m log n).
    #[default]
    Auto,
    /// Splits blocks by the moves into the smaller half of each split. O(m log n).
    Hopcroft,
    /// Splits all blocks in rounds. O(m) a round: a handful on most machines, n on a chain.
    Moore,
    /// Marks distinguishable pairs. O(kn²) time, and one bit for each pair.
    Table,
    /// Revuz's single pass, for machines without a cycle among their useful states. O(m).
    Acyclic,
    /// Reverses and determinizes twice. Exponential at worst, and for DFAs only.
    #[cfg(feature = "brzozowski")]
    Brzozowski,
}

impl Algorithm {
    /// Every algorithm.
    pub const ALL: &[Self] = &[
        Self::Auto,
        Self::Hopcroft,
        Self::Moore,
        Self::Table,
        Self::Acyclic,
        #[cfg(feature = "brzozowski")]
        Self::Brzozowski,
    ];

    /// The name that the command line uses.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Hopcroft => "hopcroft",
            Self::Moore => "moore",
            Self::Table => "table",
            Self::Acyclic => "acyclic",
            #[cfg(feature = "brzozowski")]
            Self::Brzozowski => "brzozowski",
        }
    }

    /// Whether it gets from an NFA to a DFA by the subset construction.
    #[cfg(feature = "nfa")]
    pub(crate) fn needs_subsets(self) -> bool {
        matches!(self, Self::Hopcroft | Self::Moore | Self::Table | Self::Acyclic)
    }
}

fa_model::by_name!(Algorithm);

/// A way from an NFA to a DFA, for [`minimize_nfa`](crate::minimize_nfa). All end in the same machine.
#[cfg(feature = "nfa")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NfaStrategy {
    /// Races the others.
    #[default]
    Auto,
    /// The subset construction, which is best where subsets are few or the answer is huge.
    Subsets,
    /// Guesses the minimal DFA from some suffixes, and proves or refines the guess.
    Forwards,
    /// The same for the reversed language, and then one subset construction that is minimal.
    Backwards,
}

#[cfg(feature = "nfa")]
impl NfaStrategy {
    /// Every strategy.
    pub const ALL: &[Self] = &[Self::Auto, Self::Subsets, Self::Forwards, Self::Backwards];

    /// The name that the command line uses.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Subsets => "subsets",
            Self::Forwards => "forwards",
            Self::Backwards => "backwards",
        }
    }
}

#[cfg(feature = "nfa")]
fa_model::by_name!(NfaStrategy);

/// Whether a minimal DFA has a state that cannot reach acceptance. Machines with output ignore it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Trap {
    /// Complete if the input is complete, else partial.
    #[default]
    AsInput,
    /// It has the trap if some move would be missing without.
    Complete,
    /// It has none, except that the empty language is one state without moves.
    Partial,
}

/// The choices for [`minimize_with`](crate::minimize_with).
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) algorithm: Algorithm,
    #[cfg(feature = "nfa")]
    pub(crate) strategy: NfaStrategy,
    pub(crate) trap: Trap,
    pub(crate) limits: Limits,
}

impl Options {
    /// [`Algorithm::Auto`], [`Trap::AsInput`] and no limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the algorithm.
    #[must_use]
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Sets how [`minimize_nfa`](crate::minimize_nfa) gets from an NFA to a DFA.
    #[cfg(feature = "nfa")]
    #[must_use]
    pub fn strategy(self, strategy: NfaStrategy) -> Self {
        Self { strategy, ..self }
    }

    /// Sets whether the result has a trap.
    #[must_use]
    pub fn trap(self, trap: Trap) -> Self {
        Self { trap, ..self }
    }

    /// Sets the limits.
    #[must_use]
    pub fn limits(self, limits: &Limits) -> Self {
        Self { limits: limits.clone(), ..self }
    }
}

/// Why a machine was not minimized.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// [`Algorithm::Acyclic`] met a cycle.
    #[error("the machine has a cycle, which the acyclic algorithm cannot take")]
    Cyclic,
    /// The algorithm does not apply to Moore and Mealy machines.
    #[error("the {0} algorithm takes only acceptors, not machines with output")]
    AcceptorsOnly(Algorithm),
    /// The algorithm reports no steps.
    #[error("the {0} algorithm has no worked steps")]
    NoSteps(Algorithm),
    /// A limit was reached.
    #[error(transparent)]
    Limit(#[from] LimitError),
}
