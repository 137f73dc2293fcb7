#![doc = include_str!("../README.md")]

pub mod draw;
#[cfg(feature = "explain")]
pub mod explain;
mod latex;
#[cfg(feature = "explain")]
#[doc(hidden)]
pub mod page;

pub use fa_formats::{self, Error};
pub use {fa_formats::fa_convert, fa_model};
#[cfg(feature = "explain")]
pub use {fa_minimize, fa_ops};
