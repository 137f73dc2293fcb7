//! Work that can be paused.
//!
//! The guessing strategies are `async` functions only so that they can stop in the middle of their
//! loops and take turns. Nothing waits for I/O, and there is no runtime: a [`Task`] is polled by hand.

use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};
use std::task::{Context, Poll, Waker};

use fa_model::engine::Meter;
use fa_model::{LimitError, Limits, Stage};

/// The units of work between pauses: some tens of microseconds.
const BETWEEN_PAUSES: usize = 1 << 14;

/// What a task said of itself when it last paused.
#[derive(Debug, Default)]
pub(super) struct Report {
    pub work: AtomicU64,
    pub bytes: AtomicUsize,
    /// The states of its DFA so far, and whether they have ever all had their moves.
    pub states: AtomicUsize,
    pub has_closed: AtomicBool,
    /// It builds the answer state by state now, and no other guess can be cheaper.
    pub is_finishing: AtomicBool,
}

/// The parts of a task that hold memory.
#[derive(Clone, Copy)]
pub(super) enum Part {
    Machine,
    Suffixes,
    Guess,
    /// Whichever search is running.
    Search,
}

/// A task's side of the arrangement: it counts work, checks the limits and pauses.
pub(super) struct Pace<'a> {
    pub meter: Meter<'a>,
    pub report: Arc<Report>,
    held: [usize; 4],
    unreported: usize,
}

impl<'a> Pace<'a> {
    pub fn enter(&mut self, stage: Stage) {
        self.meter = Meter::new(self.meter.limits(), stage);
    }

    #[inline]
    pub fn hold(&mut self, part: Part, bytes: usize) {
        self.held[part as usize] = bytes;
    }

    /// Counts work, and pauses when enough has added up.
    #[inline]
    pub async fn tick(&mut self, work: usize) -> Result<(), LimitError> {
        self.unreported += work;
        if self.unreported < BETWEEN_PAUSES { Ok(()) } else { self.pause(0).await }
    }

    /// Pauses before a part takes `bytes`, so that the task can be held back until there is room.
    pub async fn reserve(&mut self, part: Part, bytes: usize) -> Result<(), LimitError> {
        let more = bytes.saturating_sub(self.held[part as usize]);
        self.pause(more).await?;
        self.hold(part, bytes);
        Ok(())
    }

    async fn pause(&mut self, more: usize) -> Result<(), LimitError> {
        let held = self.held.iter().sum();
        self.meter.hold(held);
        self.report.bytes.store(held.saturating_add(more), Relaxed);
        self.report.work.fetch_add(std::mem::take(&mut self.unreported) as u64, Relaxed);
        let mut has_paused = false;
        std::future::poll_fn(|_| {
            if std::mem::replace(&mut has_paused, true) { Poll::Ready(()) } else { Poll::Pending }
        })
        .await;
        self.meter.reserve(more)
    }
}

/// Work that goes on each time that it is resumed. Dropping it frees its memory.
pub(super) struct Task<'a, T> {
    future: Pin<Box<dyn Future<Output = Result<T, LimitError>> + Send + 'a>>,
    pub report: Arc<Report>,
}

impl<'a, T> Task<'a, T> {
    pub fn new<F>(limits: &'a Limits, work: impl FnOnce(Pace<'a>) -> F) -> Self
    where
        F: Future<Output = Result<T, LimitError>> + Send + 'a,
    {
        let (meter, report) = (Meter::new(limits, Stage::Guessing), Arc::<Report>::default());
        let pace = Pace { meter, report: report.clone(), held: [0; 4], unreported: 0 };
        Self { future: Box::pin(work(pace)), report }
    }

    /// Runs up to the next pause, or to the end.
    pub fn resume(&mut self) -> Result<Option<T>, LimitError> {
        match self.future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(result) => result.map(Some),
            Poll::Pending => Ok(None),
        }
    }

    pub fn run(mut self) -> Result<T, LimitError> {
        loop {
            if let Some(result) = self.resume()? {
                return Ok(result);
            }
        }
    }
}
