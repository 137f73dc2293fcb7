//! Whole-word matching.
//!
//! A run is one chain of dependent loads, so a small machine gets a second table that reads two
//! ASCII characters in one.

use std::fmt;

use fa_model::{Dfa, LimitError, Limits};

use super::dense::Dense;

/// The table of pairs pays while it stays in the nearer caches.
const MAX_PAIR_CELLS: usize = 1 << 16;
const BLOCK: usize = 32;

/// A DFA compiled to test text quickly, a character being a symbol.
///
/// ```
/// use fa_ops::{Limits, fa_convert::from_keywords, scan::Matcher};
///
/// let matcher = Matcher::new(&from_keywords(["end"], &Limits::none())?, &Limits::none())?;
/// assert!(matcher.accepts("this is the end") && !matcher.accepts("endless"));
/// # Ok::<(), fa_ops::LimitError>(())
/// ```
#[derive(Clone)]
pub struct Matcher {
    dfa: Dfa,
    dense: Dense,
    /// Like `dense.targets` with rows of `width` times the length. Empty if too large.
    pairs: Vec<u32>,
}

impl fmt::Debug for Matcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matcher").field("dfa", &self.dfa).finish_non_exhaustive()
    }
}

impl Matcher {
    /// Compiles a DFA. O(nk) time and memory.
    ///
    /// # Errors
    ///
    /// If a limit is reached, or the table would have 2³² cells.
    pub fn new(dfa: &Dfa, limits: &Limits) -> Result<Self, LimitError> {
        let dense = Dense::new(dfa, limits)?;
        let width = dense.width as usize;
        let mut pairs = Vec::new();
        if dense.targets.len().saturating_mul(width) <= MAX_PAIR_CELLS {
            let rows =
                dense.targets.iter().flat_map(|&middle| &dense.targets[middle as usize..][..width]);
            pairs.extend(rows.map(|&target| target * dense.width));
        }
        Ok(Self { dfa: dfa.clone(), dense, pairs })
    }

    /// Whether the DFA accepts all of `text`. O(1) for each character.
    pub fn accepts(&self, text: &str) -> bool {
        let (mut state, mut rest) = (self.dense.start, text);
        while !rest.is_empty() && state != Dense::TRAP {
            (state, rest) = self.run_ascii(state, rest);
            let end =
                (4 * BLOCK..rest.len()).find(|&at| rest.is_char_boundary(at)).unwrap_or(rest.len());
            state = rest[..end].chars().fold(state, |state, c| self.dense.next(state, c));
            rest = &rest[end..];
        }
        self.dense.state(state).is_some_and(|state| self.dfa.is_accepting(state))
    }

    /// Runs over the leading blocks that are all ASCII.
    fn run_ascii<'t>(&self, state: u32, text: &'t str) -> (u32, &'t str) {
        let Dense { targets, width, ascii, .. } = &self.dense;
        let column = |byte: u8| ascii[usize::from(byte & 0x7f)];
        let scale = if self.pairs.is_empty() { 1 } else { *width };
        let (mut state, mut done) = (state * scale, 0);
        for block in text.as_bytes().as_chunks::<BLOCK>().0 {
            if state == Dense::TRAP || !block.is_ascii() {
                break;
            }
            // Slicing by the column first keeps the addition out of the chain of loads.
            state = if self.pairs.is_empty() {
                block
                    .iter()
                    .fold(state, |state, &byte| targets[column(byte) as usize..][state as usize])
            } else {
                let columns =
                    block.as_chunks::<2>().0.iter().map(|&[a, b]| column(a) * width + column(b));
                columns.fold(state, |state, column| self.pairs[column as usize..][state as usize])
            };
            done += BLOCK;
        }
        (state / scale, &text[done..])
    }
}
