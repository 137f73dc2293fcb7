//! What each reader of a syntax gives.

use std::ops::Range;

use super::terms::TermId;
use super::warning::Warning;

/// Expressions nest no deeper, since regex-syntax compares them recursively.
pub(super) const MAX_NESTING: u32 = 2500;

pub(super) struct Parsed {
    pub root: TermId,
    /// Whether there is a `.` or a negated class, so that the alphabet is all of Unicode.
    pub is_open: bool,
    /// Whether the symbols are units of UTF-16.
    pub is_utf16: bool,
    pub warnings: Vec<Warning>,
    /// The first lazy repeat.
    pub lazy: Option<Range<usize>>,
}

impl Parsed {
    pub fn new(root: TermId) -> Self {
        Self { root, is_open: false, is_utf16: false, warnings: Vec::new(), lazy: None }
    }

    /// Adds a warning, unless it repeats one or there are plenty.
    pub fn warn(
        &mut self,
        span: Range<usize>,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) {
        const MOST: usize = 20;
        let message = message.into();
        if self.warnings.len() < MOST && self.warnings.iter().all(|known| known.message != message)
        {
            self.warnings.push(Warning { message, hint: hint.into(), span });
        }
    }
}
