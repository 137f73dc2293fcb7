//! A machine as a JSON document. `fa-formats` reads its files through this too, so that both agree.

mod build;
mod schema;

pub use schema::{Document, VERSION};
