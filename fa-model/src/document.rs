//! A machine as a JSON document. `fa-formats` reads its files through this too, so that both agree.

mod build;
mod describe;
mod machines;
mod schema;

pub use describe::items;
pub use schema::{Document, VERSION};
