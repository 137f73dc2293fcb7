//! Races the subset construction against guessing in both directions.
//!
//! No one can tell beforehand which will win, so they take turns. Most NFAs are easy, and must not
//! pay for that. So the subset construction leads, and the guessers get only what it can spare:
//!
//! - It runs alone at first, for about as long as the guessers would need to prepare.
//! - It is held up for at most a small part of the time that it is sure to need. That counts the
//!   subsets which are found but not expanded.
//! - A guesser waits whenever it holds more than a small part of the leader's memory.
//!
//! A guess that is far smaller than the subsets so far shows that those repeat themselves. If they
//! are exploding too, that guesser is given several times as much, and a second thread if
//! there is one. While no guess is promising, the leader has all threads.
//!
//! A strategy that reaches a limit is dropped, and the others go on.

use std::sync::atomic::Ordering::Relaxed;

use fa_model::engine::{Threads, parallel};
use fa_model::{LimitError, Limits, Nfa, Resource, Stage};

use super::clock::Clock;
use super::evidence::Evidence;
use super::guessing::{self, Direction, Tuning, bytes_of_copy};
use super::leader::Leader;
use super::pace::Task;

/// In nanoseconds, as are all times here.
const HEAD_START: u64 = 1_500_000;
const HEAD_START_FOR_EACH_MOVE: u64 = 60;
const SHORTEST_TURN: u64 = 200_000;
const LONGEST_TURN: u64 = 20_000_000;
/// Before this, waking a thread for a turn costs more than it gains.
const THREADS_AFTER: u64 = 16_000_000;
/// Each guesser holds at most the leader's memory over this, and a little more.
const MEMORY_DIVISOR: usize = 12;
const SPARE_BYTES: usize = 1 << 18;
/// At a memory limit the guessers make way, unless they hold less than its memory over this.
const NEGLIGIBLE_DIVISOR: usize = 32;
/// A guess is promising if the subsets found so far outnumber its states by this.
const PROMISING_RATIO: usize = 8;
/// A promising guesser gets this many turns for each of one that is not.
const PROMISING_TURNS: u64 = 4;

struct Guesser<'a> {
    direction: Direction,
    task: Task<'a, Evidence>,
    /// The time that it has had, counted dearer while it was not promising.
    charged: u64,
    is_promising: bool,
    max_bytes: usize,
    result: Option<Result<Evidence, LimitError>>,
}

impl Guesser<'_> {
    fn bytes(&self) -> usize {
        self.task.report.bytes.load(Relaxed)
    }

    /// Decides what it may have in its next turn.
    fn assess(&mut self, leader: Option<&Leader<'_>>, nfa: &Nfa) {
        let Some(leader) = leader else {
            (self.is_promising, self.max_bytes) = (true, usize::MAX);
            return;
        };
        let (report, extent) = (&self.task.report, leader.extent());
        let states = report.states.load(Relaxed);
        let is_preparing = states == 0;
        self.is_promising = is_preparing
            || report.has_closed.load(Relaxed) && states * PROMISING_RATIO < extent.found;
        let growth = if self.is_promising { leader.growth_if_redundant() } else { 1 };
        self.max_bytes =
            growth * leader.bytes_needed() / MEMORY_DIVISOR + bytes_of_copy(nfa) / 2 + SPARE_BYTES;
    }

    /// Ends early if it comes to hold too much. Returns the time taken.
    fn take_turn(&mut self, clock: Clock, length: u64) -> u64 {
        let max_bytes = self.max_bytes;
        let step = |task: &mut Task<'_, Evidence>| match task.resume().transpose() {
            None if task.report.bytes.load(Relaxed) <= max_bytes => None,
            result => Some(result),
        };
        let (result, taken) =
            clock.turn(length, &mut self.task, |task| task.report.work.load(Relaxed), step);
        self.result = result.flatten();
        self.charged += if self.is_promising { taken } else { taken * PROMISING_TURNS };
        taken
    }
}

pub(super) struct Contest<'a> {
    nfa: Nfa,
    limits: &'a Limits,
    clock: Clock,
    leader: Option<Leader<'a>>,
    guessers: Vec<Guesser<'a>>,
    /// Guessers that have not begun, or that had to make way and will begin again.
    waiting: Vec<Direction>,
    have_begun: bool,
    spent: u64,
    /// Why the first strategy was dropped.
    failure: Option<LimitError>,
}

impl<'a> Contest<'a> {
    pub fn new(nfa: &Nfa, clock: Clock, limits: &'a Limits) -> Result<Self, LimitError> {
        let leader = Some(Leader::new(nfa, limits)?);
        Ok(Self { leader, ..Self::of_guessers(nfa, clock, limits) })
    }

    pub fn of_guessers(nfa: &Nfa, clock: Clock, limits: &'a Limits) -> Self {
        Self {
            nfa: nfa.clone(),
            limits,
            clock,
            leader: None,
            guessers: Vec::new(),
            waiting: vec![Direction::Forwards, Direction::Backwards],
            have_begun: false,
            spent: 0,
            failure: None,
        }
    }

    /// The time that all turns took.
    pub fn spent(&self) -> u64 {
        self.spent
    }

    pub fn bytes(&self) -> usize {
        self.leader_bytes() + self.guesser_bytes()
    }

    fn leader_bytes(&self) -> usize {
        self.leader.as_ref().map_or(0, |leader| leader.extent().bytes)
    }

    fn guesser_bytes(&self) -> usize {
        self.guessers.iter().map(Guesser::bytes).sum()
    }

    /// Lets the subset construction go on alone while it has at most `max_subsets`, and returns it
    /// if it ends so.
    pub fn few_subsets(&mut self, max_subsets: usize) -> Option<Evidence> {
        let leader = self.leader.as_mut()?;
        while leader.extent().found <= max_subsets {
            if leader.extent().is_complete() {
                return self.leader.take().map(Leader::finish);
            }
            // The race will meet the same limit again.
            leader.take_turn(self.clock, 0, Threads::One).ok()?;
        }
        None
    }

    pub fn run(mut self) -> Result<Evidence, LimitError> {
        loop {
            if let Some(evidence) = self.advance()? {
                return Ok(evidence);
            }
        }
    }

    /// Gives one strategy a turn, or two if there are threads.
    pub fn advance(&mut self) -> Result<Option<Evidence>, LimitError> {
        self.start_guessers()?;
        let outcome = self.take_turns();
        self.settle(outcome).map_err(|error| match error.resource() {
            Resource::States(_) | Resource::Bytes(_) | Resource::Time if self.have_begun => {
                LimitError::new(Stage::EveryStrategy, error.resource())
            }
            _ => error,
        })
    }

    fn start_guessers(&mut self) -> Result<(), LimitError> {
        let head_start = HEAD_START + HEAD_START_FOR_EACH_MOVE * self.nfa.move_count() as u64;
        let count = match &mut self.leader {
            _ if !self.guessers.is_empty() => 0,
            // They ran short of memory together, so now each has all of it.
            None if self.have_begun => 1,
            None => self.waiting.len(),
            Some(leader) if self.have_begun || leader.spent < head_start => 0,
            Some(leader) => {
                leader.saturate(&self.nfa, self.limits)?;
                self.waiting.len()
            }
        };
        for direction in self.waiting.drain(..count) {
            let task = guessing::start(&self.nfa, direction, Tuning::USUAL, self.limits);
            self.guessers.push(Guesser {
                direction,
                task,
                charged: 0,
                is_promising: true,
                max_bytes: 0,
                result: None,
            });
            self.have_begun = true;
        }
        Ok(())
    }

    /// Returns whether the subset construction is complete.
    fn take_turns(&mut self) -> Result<bool, LimitError> {
        let (clock, length) = (self.clock, (self.spent / 16).clamp(SHORTEST_TURN, LONGEST_TURN));
        let has_threads =
            clock == Clock::Time && self.spent > THREADS_AFTER && parallel::thread_count() > 1;
        self.guessers
            .iter_mut()
            .for_each(|guesser| guesser.assess(self.leader.as_ref(), &self.nfa));
        let mut ready: Vec<_> = self
            .guessers
            .iter_mut()
            .filter(|guesser| guesser.bytes() <= guesser.max_bytes)
            .collect();
        ready.sort_by_key(|guesser| guesser.charged);
        let guess = |guesser: &mut Guesser<'_>| guesser.take_turn(clock, length);
        let is_any_promising = ready.iter().any(|guesser| guesser.is_promising);
        let can_wait = self.leader.as_ref().is_none_or(|leader| {
            leader.can_wait(if is_any_promising { leader.growth_if_redundant() } else { 1 })
        });

        let taken = match (ready.as_mut_slice(), &mut self.leader) {
            ([first, second], _) if can_wait && has_threads && is_any_promising => {
                let (one, other) = parallel::join(|| guess(first), || guess(second));
                one.max(other)
            }
            ([first, ..], _) if can_wait => guess(first),
            (ready, Some(leader)) if has_threads && is_any_promising => {
                self.spent += length;
                let promising = ready.iter_mut().find(|guesser| guesser.is_promising);
                return parallel::join(
                    || leader.take_turn(clock, length, Threads::One),
                    || promising.map(|guesser| guess(guesser)),
                )
                .0;
            }
            (_, Some(leader)) => {
                let threads = if has_threads { Threads::All } else { Threads::One };
                let before = leader.spent;
                let outcome = leader.take_turn(clock, length, threads);
                self.spent += leader.spent - before;
                return outcome;
            }
            (_, None) => {
                unreachable!("without a leader there is a guesser, and nothing holds it back")
            }
        };
        self.spent += taken;
        if let Some(leader) = &mut self.leader {
            leader.held_up += taken;
        }
        Ok(false)
    }

    /// Acts on what the turns came to.
    fn settle(
        &mut self,
        leader_outcome: Result<bool, LimitError>,
    ) -> Result<Option<Evidence>, LimitError> {
        while let Some(at) = self.guessers.iter().position(|guesser| guesser.result.is_some()) {
            let (own_bytes, all_bytes) = (self.guessers[at].bytes(), self.bytes());
            let Guesser { direction, result, .. } = self.guessers.remove(at);
            let Some(Err(error)) = result else { return result.transpose() };
            match error.resource() {
                Resource::Bytes(_) if all_bytes - own_bytes > own_bytes / 4 => {
                    self.waiting.push(direction)
                }
                // Its last subset construction makes only states of the answer.
                Resource::States(_) if error.stage() == Stage::Subsets => return Err(error),
                Resource::Bytes(_) | Resource::States(_) => {}
                _ => return Err(error),
            }
            self.failure.get_or_insert(error);
        }
        let is_finishing = |guesser: &Guesser<'_>| guesser.task.report.is_finishing.load(Relaxed);
        if self.guessers.iter().any(is_finishing) {
            self.guessers.retain(is_finishing);
            self.waiting.clear();
        }
        match leader_outcome.map_err(|error| (error, error.resource())) {
            Ok(false) => {}
            Ok(true) => {
                self.guessers.clear();
                return Ok(self.leader.take().map(Leader::finish));
            }
            Err((_, Resource::Bytes(_)))
                if self.guesser_bytes() > self.leader_bytes() / NEGLIGIBLE_DIVISOR =>
            {
                self.waiting.extend(self.guessers.drain(..).map(|guesser| guesser.direction));
            }
            Err((error, Resource::Bytes(_) | Resource::States(_))) => {
                (self.leader, self.failure) = (None, Some(error));
                // Those that made way for it begin together again.
                self.have_begun &= !self.guessers.is_empty() || self.waiting.is_empty();
            }
            Err((error, _)) => return Err(error),
        }
        match self.failure {
            Some(error)
                if self.leader.is_none() && self.guessers.is_empty() && self.waiting.is_empty() =>
            {
                Err(error)
            }
            _ => Ok(None),
        }
    }
}
