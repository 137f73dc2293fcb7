//! The small languages that several formats share.

pub(crate) mod label;
pub(crate) mod plain;
pub(crate) mod scan;
