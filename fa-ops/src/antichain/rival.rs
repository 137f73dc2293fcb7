//! The search for a DFA that runs beside the antichains.
//!
//! The two find different witnesses. So turns go by counted work and never by the clock, and the
//! same one wins on every run, whether or not the rival has a thread of its own.

use fa_minimize::DfaSearch;
use fa_model::{Dfa, Limits, Nfa};

/// The antichains run alone for this much work, a few milliseconds, and some for each move.
const HEAD_START: u64 = 1 << 20;
const HEAD_START_FOR_EACH_MOVE: u64 = 16;
/// After that, the rival gets their work and their memory over this.
const DIVISOR: u64 = 3;
/// Stalled antichains hardly grow, so it also gets a byte for every so many units of their work.
const WORK_FOR_A_BYTE: u64 = 16;

pub(super) struct Rival<'a> {
    nfa: &'a Nfa,
    limits: &'a Limits,
    head_start: u64,
    state: State<'a>,
}

enum State<'a> {
    Waiting,
    Running(Box<DfaSearch<'a>>),
    Failed,
}

impl<'a> Rival<'a> {
    pub fn new(nfa: &'a Nfa, limits: &'a Limits) -> Self {
        let head_start = HEAD_START + HEAD_START_FOR_EACH_MOVE * nfa.move_count() as u64;
        Self { nfa, limits, head_start, state: State::Waiting }
    }

    /// The work for which the antichains run alone.
    pub fn head_start(&self) -> u64 {
        self.head_start
    }

    pub fn holds_memory(&self) -> bool {
        matches!(self.state, State::Running(_))
    }

    /// Takes the turns that are due after the antichains' `work`. A limit only ends the rival; if it
    /// is the time, the antichains will see that too.
    pub fn catch_up(&mut self, work: u64, bytes: usize) -> Option<Dfa> {
        let due = work.checked_sub(self.head_start)? / DIVISOR;
        let max_bytes = bytes as u64 / DIVISOR + work / WORK_FOR_A_BYTE;
        if matches!(self.state, State::Waiting) {
            let search = DfaSearch::new(self.nfa, self.limits);
            self.state = search.map_or(State::Failed, |search| State::Running(search.into()));
        }
        while let State::Running(search) = &mut self.state
            && search.work() < due
            && (search.bytes() as u64) < max_bytes
        {
            match search.advance() {
                Ok(None) => {}
                Ok(found) => return found,
                Err(_) => self.state = State::Failed,
            }
        }
        None
    }
}
