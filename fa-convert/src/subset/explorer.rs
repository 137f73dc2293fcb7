//! What the subset construction needs of a way to store subsets.

use fa_model::engine::{Lists, Meter};
use fa_model::{Dfa, LimitError, StateId};

pub(super) trait Explorer: Send {
    /// Gives the next few subsets their rows. An error leaves all so that the call can be repeated.
    fn expand(&mut self, meter: &mut Meter<'_>) -> Result<(), LimitError>;

    fn extent(&self) -> Extent;

    fn finish(self: Box<Self>) -> (Dfa, Members);
}

/// How far a subset construction has come.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    pub found: usize,
    /// The subsets that have their rows.
    pub expanded: usize,
    pub bytes: usize,
    /// The part of those that the rows take.
    pub row_bytes: usize,
}

impl Extent {
    pub fn is_complete(self) -> bool {
        self.expanded == self.found
    }
}

/// The subsets of a finished construction.
#[derive(Clone, Debug)]
pub(super) enum Members {
    Single(Vec<StateId>),
    /// The same number of words for each subset.
    Bits(Vec<u64>),
    Lists(Lists<StateId>),
}
