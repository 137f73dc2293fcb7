//! Versioned JSON. Its schema is `docs/fa.schema.json`.

mod read;
mod write;

pub(crate) use read::read;
pub(crate) use write::write;

const VERSION: u64 = 1;
