//! The words of a language: listed, counted and sampled.

mod count;
mod list;
mod sample;
mod ways;

pub use count::{count, count_of_length};
pub use list::{Words, words};
pub use sample::Sampler;
