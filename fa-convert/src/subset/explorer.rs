//! What the subset construction needs of a way to store subsets.

use std::ops::Range;

use fa_model::engine::{Lists, Meter, Search, Space, Threads};
use fa_model::{Dfa, LimitError, StateId};

pub(super) trait Explorer: Send {
    /// Gives the next few subsets their rows. An error leaves all so that the call can be repeated.
    fn expand(&mut self, threads: Threads, meter: &mut Meter<'_>) -> Result<(), LimitError>;

    /// The same construction in a form that has turned out to suit it better. It replaces this one.
    fn better_form(&mut self, _: &mut Meter<'_>) -> Result<Option<Box<dyn Explorer>>, LimitError> {
        Ok(None)
    }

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
    /// Whether it has gone over from lists to bitsets.
    pub has_sped_up: bool,
}

impl Extent {
    pub(super) fn of(search: &Search<impl Space>) -> Self {
        let Range { start: expanded, end: found } = search.frontier();
        let (bytes, row_bytes) = (search.bytes(), search.row_bytes());
        Self { found, expanded, bytes, row_bytes, has_sped_up: false }
    }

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
    /// [`Packed`](super::packed) bitsets, and the state at each of their positions.
    Packed {
        subsets: Lists<u32>,
        states: Vec<StateId>,
    },
}
