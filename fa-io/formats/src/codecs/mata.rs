//! `.mata`: explicit NFAs in both dialects, and NFAs over bit vectors.

mod read;
mod write;

pub(crate) use read::read;
pub(crate) use write::write;
