//! The small languages that several formats share.

#[cfg(any(feature = "rules", feature = "jflap"))]
pub(crate) mod expression;
pub(crate) mod label;
pub(crate) mod scan;
