//! The punctuation of a move.

pub(super) const ARROW: &str = "->";
