//! Symbols, their sets and classes, and words.

mod alphabet;
pub(crate) mod brief;
mod input;
mod order;
mod quoting;
mod refine;
mod set;
mod splitting;
mod vectors;
mod word;

pub use alphabet::Alphabet;
pub use input::{Input, Symbol};
pub use order::natural_cmp;
pub use quoting::unquote_word;
pub use refine::{Refinement, refine};
pub use set::SymbolSet;
pub use vectors::{BitVectors, Decision};
pub use word::Word;

/// The character that `text` consists of, if it is just one.
#[inline]
fn only_char(text: &str) -> Option<char> {
    let mut chars = text.chars();
    chars.next().filter(|_| chars.as_str().is_empty())
}

/// The next character, skipping the surrogates.
fn char_after(c: char) -> Option<char> {
    (c..=char::MAX).nth(1)
}
