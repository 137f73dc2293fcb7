//! Checks one stage's work against its limits.

use std::sync::atomic::Ordering;
use std::time::Instant;

use super::NONE;
use crate::{LimitError, Limits, Progress, Resource, Stage};

/// Units of work, each a few nanoseconds, between looks at the clock.
const POLL_INTERVAL: usize = 1 << 15;

/// One stage's account with its [`Limits`].
#[derive(Clone, Debug)]
pub struct Meter<'a> {
    limits: &'a Limits,
    stage: Stage,
    max_states: usize,
    states: usize,
    held: usize,
    /// The work since the last poll, and before it.
    work: usize,
    polled_work: u64,
}

impl<'a> Meter<'a> {
    pub fn new(limits: &'a Limits, stage: Stage) -> Self {
        // Ids stay clear of `NONE` even when a batch of states is numbered before it is counted.
        let ceiling = NONE as usize - (1 << 26);
        let max_states = limits.states.map_or(ceiling, |most| most.min(ceiling));
        Self { limits, stage, max_states, states: 0, held: 0, work: 0, polled_work: 0 }
    }

    pub fn limits(&self) -> &'a Limits {
        self.limits
    }

    /// Records how many states there are now.
    #[inline]
    pub fn states(&mut self, count: usize) -> Result<(), LimitError> {
        self.states = count;
        if count > self.max_states {
            return Err(self.error(Resource::States(self.max_states)));
        }
        Ok(())
    }

    /// Records how many bytes the stage holds now. The next poll checks them.
    #[inline]
    pub fn hold(&mut self, bytes: usize) {
        self.held = bytes;
    }

    /// Counts work done, and polls when enough has added up.
    #[inline]
    pub fn tick(&mut self, work: usize) -> Result<(), LimitError> {
        self.work += work;
        if self.work < POLL_INTERVAL {
            return Ok(());
        }
        self.polled_work += std::mem::take(&mut self.work) as u64;
        self.poll()
    }

    /// All the work that was counted.
    #[inline]
    pub fn work(&self) -> u64 {
        self.polled_work + self.work as u64
    }

    /// [`states`](Self::states), [`hold`](Self::hold) and [`tick`](Self::tick) in one.
    #[inline]
    pub fn grown(&mut self, states: usize, bytes: usize, work: usize) -> Result<(), LimitError> {
        self.states(states)?;
        self.hold(bytes);
        self.tick(work)
    }

    /// Checks time, cancellation and memory now.
    pub fn poll(&self) -> Result<(), LimitError> {
        self.reserve(0)
    }

    /// Like [`poll`](Self::poll), for a stage that is about to allocate `more` bytes.
    #[cold]
    pub fn reserve(&self, more: usize) -> Result<(), LimitError> {
        let limits = self.limits;
        if let Some(report) = &limits.progress {
            report(Progress { stage: self.stage, states: self.states });
        }
        if limits.cancelled.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(self.error(Resource::Cancelled));
        }
        if limits.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(self.error(Resource::Time));
        }
        let most = limits.bytes.unwrap_or(isize::MAX as usize);
        let measured = limits.gauge.as_ref().map_or(0, |gauge| gauge());
        if self.held.max(measured).saturating_add(more) > most {
            return Err(self.error(Resource::Bytes(most)));
        }
        Ok(())
    }

    /// Refuses a `count` above a fixed bound.
    pub fn capacity(
        &self,
        count: usize,
        most: usize,
        what: &'static str,
    ) -> Result<(), LimitError> {
        if count > most { Err(self.error(Resource::Capacity(most, what))) } else { Ok(()) }
    }

    fn error(&self, resource: Resource) -> LimitError {
        LimitError::new(self.stage, resource)
    }
}
