//! Bounds on work that can blow up.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

/// How far an algorithm may go. Passing a limit gives a [`LimitError`].
///
/// ```
/// use std::time::Duration;
/// use fa_model::{Limits, Resource, generate::Family};
///
/// let limits = Limits::none().max_states(1000).timeout(Duration::from_secs(5));
/// let error = Family::Chain.generate(5000, 2, 0, &limits).unwrap_err();
/// assert_eq!(error.resource(), Resource::States(1000));
/// ```
#[derive(Clone, Default)]
pub struct Limits {
    pub(crate) states: Option<usize>,
    pub(crate) bytes: Option<usize>,
    pub(crate) deadline: Option<Instant>,
    pub(crate) cancelled: Option<Arc<AtomicBool>>,
    pub(crate) progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    pub(crate) gauge: Option<Arc<dyn Fn() -> usize + Send + Sync>>,
}

// The callbacks would take these traits from every type that holds limits. Limits are never changed
// in place, so a panic cannot leave them half updated.
impl std::panic::UnwindSafe for Limits {}
impl std::panic::RefUnwindSafe for Limits {}

impl Limits {
    /// No limit but the range of a [`StateId`](crate::StateId).
    pub fn none() -> Self {
        Self::default()
    }

    /// Bounds the states of a machine that is read, constructed or minimized, and the pairs that a
    /// search visits. A machine that is passed in is not refused for its own size.
    #[must_use]
    pub fn max_states(self, states: usize) -> Self {
        Self { states: Some(states), ..self }
    }

    /// Like [`max_states`](Self::max_states), but never raises the bound.
    #[doc(hidden)]
    #[must_use]
    pub fn lower_max_states(self, states: usize) -> Self {
        Self { states: Some(self.states.map_or(states, |most| most.min(states))), ..self }
    }

    /// Bounds the memory that an algorithm holds, by its own count.
    #[must_use]
    pub fn max_bytes(self, bytes: usize) -> Self {
        Self { bytes: Some(bytes), ..self }
    }

    /// Counts what `gauge` reports against [`max_bytes`](Self::max_bytes) too, so that a counting
    /// allocator can bound a whole pipeline with its inputs.
    #[must_use]
    pub fn memory_gauge(self, gauge: impl Fn() -> usize + Send + Sync + 'static) -> Self {
        Self { gauge: Some(Arc::new(gauge)), ..self }
    }

    /// Stops all work at an instant.
    #[must_use]
    pub fn deadline(self, deadline: Instant) -> Self {
        Self { deadline: Some(deadline), ..self }
    }

    /// Stops all work this long from now.
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { deadline: Instant::now().checked_add(timeout), ..self }
    }

    /// Stops all work once `flag` is set.
    #[must_use]
    pub fn cancel_on(self, flag: Arc<AtomicBool>) -> Self {
        Self { cancelled: Some(flag), ..self }
    }

    /// Checks time, cancellation and the memory gauge now, for work of the caller's own.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn check(&self, stage: Stage) -> Result<(), LimitError> {
        crate::engine::Meter::new(self, stage).poll()
    }

    /// Calls `report` whenever the limits are checked, which may be thousands of times a second.
    #[must_use]
    pub fn on_progress(self, report: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(report)), ..self }
    }
}

impl fmt::Debug for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Limits")
            .field("states", &self.states)
            .field("bytes", &self.bytes)
            .field("deadline", &self.deadline)
            .finish_non_exhaustive()
    }
}

/// How far an algorithm has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What is running.
    pub stage: Stage,
    /// The states that it has made or visited, or 0 if it does not count them.
    pub states: usize,
}

/// A piece of work that checks [`Limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// Parsing a file.
    Reading,
    /// Laying out a machine's moves.
    Building,
    /// Splitting symbols into classes.
    Alphabet,
    /// Turning an expression into an NFA.
    RegexExpansion,
    /// Removing ε-moves.
    EpsilonRemoval,
    /// The subset construction.
    Subsets,
    /// Walking pairs of states.
    Product,
    /// Any minimizer but table filling.
    Minimization,
    /// Table filling.
    PairTable,
    /// Inclusion of NFAs.
    Antichains,
    /// Turning a machine into an expression.
    StateElimination,
    /// Turning a two-way machine into a DFA.
    TwoWayConversion,
    /// Counting, listing or sampling words.
    Counting,
    /// Running a machine over input.
    Running,
    /// Recording worked steps.
    Explaining,
    /// Laying out a diagram.
    Drawing,
    /// Writing a file.
    Writing,
    /// Finding which states of an NFA simulate which.
    Simulation,
    /// Guessing an NFA's minimal DFA, and proving the guess.
    Guessing,
    /// All the ways from an NFA to its minimal DFA, when none got there.
    EveryStrategy,
    /// Checking a result.
    Verifying,
    /// Looking for the fewest edits that mend a DFA.
    Repairing,
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Reading => "reading",
            Self::Repairing => "the search for a repair",
            Self::Building => "building the machine",
            Self::Alphabet => "splitting the alphabet",
            Self::RegexExpansion => "regex expansion",
            Self::EpsilonRemoval => "ε-removal",
            Self::Subsets => "the subset construction",
            Self::Product => "the product",
            Self::Minimization => "minimization",
            Self::PairTable => "the pair table",
            Self::Antichains => "the antichain search",
            Self::StateElimination => "state elimination",
            Self::TwoWayConversion => "two-way conversion",
            Self::Counting => "counting words",
            Self::Running => "running the machine",
            Self::Explaining => "explaining",
            Self::Drawing => "drawing",
            Self::Writing => "writing",
            Self::Simulation => "the simulation",
            Self::Guessing => "guessing and proving",
            Self::EveryStrategy => {
                "every way to the minimal DFA (subsets, guessing forwards and guessing backwards)"
            }
            Self::Verifying => "verifying",
        })
    }
}

/// What ran out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Resource {
    /// More states than this were needed.
    States(usize),
    /// More bytes than this were needed.
    Bytes(usize),
    /// The deadline passed.
    Time,
    /// The caller cancelled.
    Cancelled,
    /// A fixed bound, which [`Limits`] cannot raise: the most there may be, and of what.
    Capacity(usize, &'static str),
}

impl fmt::Display for Resource {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::States(most) => write!(f, "needs more than {most} states"),
            Self::Bytes(most) if most >= 1 << 20 => {
                write!(f, "needs more than {} MiB of memory", most >> 20)
            }
            Self::Bytes(most) => write!(f, "needs more than {most} bytes of memory"),
            Self::Time => f.write_str("ran out of time"),
            Self::Cancelled => f.write_str("was cancelled"),
            Self::Capacity(most, what) => write!(f, "takes at most {most} {what}"),
        }
    }
}

/// A limit was reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{stage} {resource}")]
pub struct LimitError {
    stage: Stage,
    resource: Resource,
}

impl LimitError {
    /// The error for `stage` running out of `resource`.
    pub fn new(stage: Stage, resource: Resource) -> Self {
        Self { stage, resource }
    }

    /// The work that was stopped.
    pub fn stage(&self) -> Stage {
        self.stage
    }

    /// What ran out.
    pub fn resource(&self) -> Resource {
        self.resource
    }

    /// Whether states or memory ran out, so that a thriftier way may still succeed.
    #[doc(hidden)]
    pub fn is_about_size(&self) -> bool {
        matches!(self.resource, Resource::States(_) | Resource::Bytes(_))
    }
}
