//! A DFA laid out for running over text.

use std::fmt;

use fa_model::engine::Meter;
use fa_model::{Alphabet, Dfa, LimitError, Limits, Stage, StateId};

/// Characters below this get their class from an array.
const TABULATED: u32 = 1 << 16;

/// A full table whose states are the offsets of their rows. Row 0 is the trap, and column 0 is for
/// characters outside the alphabet.
#[derive(Clone)]
pub(super) struct Dense {
    pub targets: Vec<u32>,
    pub width: u32,
    pub start: u32,
    pub ascii: [u32; 128],
    columns: Vec<u32>,
    alphabet: Alphabet,
}

impl fmt::Debug for Dense {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dense").field("cells", &self.targets.len()).finish_non_exhaustive()
    }
}

impl Dense {
    pub const TRAP: u32 = 0;

    pub fn new(dfa: &Dfa, limits: &Limits) -> Result<Self, LimitError> {
        let (alphabet, meter) = (dfa.alphabet().clone(), Meter::new(limits, Stage::Building));
        let width = alphabet.class_count() + 1;
        let cells = width.saturating_mul(dfa.state_count() + 1);
        meter.capacity(cells, u32::MAX as usize, "cells in a table for scanning")?;
        meter.reserve(cells * size_of::<u32>())?;
        let offset = |state: StateId| ((state.index() + 1) * width) as u32;
        let mut targets = vec![Self::TRAP; cells];
        dfa.table().moves().for_each(|(from, class, to)| {
            targets[offset(from) as usize + class.index() + 1] = offset(to)
        });
        let mut columns = vec![0; 128];
        for class in alphabet.classes() {
            for range in alphabet.symbols(class).ranges() {
                let [first, end] = [*range.start() as u32, *range.end() as u32 + 1]
                    .map(|code| code.min(TABULATED) as usize);
                columns.resize(columns.len().max(end), 0);
                columns[first..end].fill(u32::from(class) + 1);
            }
        }
        let ascii = std::array::from_fn(|code| columns[code]);
        Ok(Self {
            targets,
            width: width as u32,
            start: offset(dfa.start()),
            ascii,
            columns,
            alphabet,
        })
    }

    #[inline]
    pub fn next(&self, state: u32, c: char) -> u32 {
        let searched = || self.alphabet.class_of_char(c).map_or(0, |class| u32::from(class) + 1);
        let column = self.columns.get(c as usize).copied().unwrap_or_else(searched);
        self.targets[column as usize..][state as usize]
    }

    /// The DFA's state at an offset, unless it is the trap.
    pub fn state(&self, offset: u32) -> Option<StateId> {
        (offset / self.width).checked_sub(1).map(StateId::from)
    }
}
