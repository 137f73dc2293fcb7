//! Runs the jobs on threads, and puts their results back in order.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::{Condvar, Mutex, PoisonError, RwLock, mpsc};
use std::time::Instant;

use fa_formats::Error;

use crate::settle::settle;
use crate::{Journal, Plan, Record, Status, Tally};

/// How far past a slow file the others may get, which bounds the results that wait in memory.
const WINDOW: usize = 4096;
/// As much as a main thread has.
const STACK: usize = 8 << 20;

/// What a job is given.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Task<'a> {
    /// The file.
    pub input: &'a Path,
    /// Where its output goes, if the plan has outputs. The folder exists.
    pub output: Option<&'a Path>,
    /// The memory that this attempt may use.
    pub max_bytes: usize,
    staged: Option<&'a Path>,
}

impl<'a> Task<'a> {
    /// Where to write the output. It is [`output`](Self::output), unless that would replace a file
    /// that the job reads. Then it is a hidden file of the same name, which the runner moves into
    /// place with its symbol table once the journal has the record. So a job that writes here is
    /// applied to each file exactly once, wherever a kill falls.
    pub fn destination(&self) -> Option<&'a Path> {
        self.staged.or(self.output)
    }
}

/// The choices for running a batch.
#[derive(Debug)]
pub struct Runner {
    jobs: NonZeroUsize,
    max_bytes: usize,
    journal: Option<Journal>,
}

impl Default for Runner {
    fn default() -> Self {
        Self {
            jobs: std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN),
            max_bytes: isize::MAX as usize,
            journal: None,
        }
    }
}

/// The next file to start, and the first whose result has not been handed on.
#[derive(Default)]
struct Cursor {
    next: usize,
    reported: usize,
    is_stopped: bool,
}

impl Runner {
    /// A job for each core, no memory limit and no journal.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how many files are worked on at once.
    #[must_use]
    pub fn jobs(self, jobs: NonZeroUsize) -> Self {
        Self { jobs, ..self }
    }

    /// Sets the memory for all jobs together. Each first gets an equal share. One whose record
    /// [`wants_memory`](Record::wants_memory) is run again alone with all of it, so that no result
    /// depends on what ran beside it.
    #[must_use]
    pub fn max_bytes(self, max_bytes: usize) -> Self {
        Self { max_bytes, ..self }
    }

    /// Sets the journal.
    #[must_use]
    pub fn journal(self, journal: impl Into<Option<Journal>>) -> Self {
        Self { journal: journal.into(), ..self }
    }

    /// Runs `job` on every file, and calls `report` with each result in path order, as soon as it
    /// can. A panic in a job is that file's error.
    ///
    /// # Errors
    ///
    /// The first error of `report` or of the journal, which stops the batch.
    pub fn run(
        &self,
        plan: &Plan,
        job: impl Fn(&Task<'_>) -> Record + Sync,
        mut report: impl FnMut(&Record) -> Result<(), Error>,
    ) -> Result<Tally, Error> {
        plan.remove_partial_outputs();
        let workers = self.jobs.get().min(plan.inputs().len());
        let (cursor, moved, company) =
            (Mutex::new(Cursor::default()), Condvar::new(), RwLock::new(()));
        let lock = || cursor.lock().unwrap_or_else(PoisonError::into_inner);
        let claim = || {
            let must_wait =
                |cursor: &mut Cursor| !cursor.is_stopped && cursor.next >= cursor.reported + WINDOW;
            let mut cursor =
                moved.wait_while(lock(), must_wait).unwrap_or_else(PoisonError::into_inner);
            cursor.next += 1;
            plan.input(cursor.next - 1)
                .filter(|_| !cursor.is_stopped)
                .map(|input| (cursor.next - 1, input))
        };
        let attempt = |input: &Path, output: Option<&Path>, staged: Option<&Path>| {
            let record = {
                let _shared = company.read();
                guarded(&job, &Task { input, output, staged, max_bytes: self.max_bytes / workers })
            };
            if !record.wants_memory || workers == 1 {
                return record;
            }
            let _alone = company.write();
            guarded(&job, &Task { input, output, staged, max_bytes: self.max_bytes })
        };
        let result_for = |input: &Path| {
            let attempt =
                |output: Option<&Path>, staged: Option<&Path>| attempt(input, output, staged);
            settle(plan, self.journal.as_ref(), input, attempt)
        };
        std::thread::scope(|scope| {
            let (sender, results) = mpsc::channel();
            let mut gather = || {
                for sender in vec![sender.clone(); workers] {
                    let work = move || {
                        while let Some((index, input)) = claim()
                            && sender.send((index, result_for(input))).is_ok()
                        {
                        }
                    };
                    std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, work)?;
                }
                let (mut waiting, mut tally, mut reported) = (BTreeMap::new(), Tally::default(), 0);
                for (index, result) in results.iter().take(plan.inputs().len()) {
                    waiting.insert(index, result?);
                    while let Some((record, is_resumed)) = waiting.remove(&reported) {
                        report(&record)?;
                        tally.add(record.status, is_resumed);
                        reported += 1;
                    }
                    lock().reported = reported;
                    moved.notify_all();
                }
                Ok(tally)
            };
            // Even if `report` panics, the workers must be let go before the scope can end.
            let outcome = catch_unwind(AssertUnwindSafe(&mut gather));
            lock().is_stopped = true;
            moved.notify_all();
            outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }
}

fn guarded(job: impl Fn(&Task<'_>) -> Record, task: &Task<'_>) -> Record {
    let started = Instant::now();
    let record = catch_unwind(AssertUnwindSafe(|| job(task))).unwrap_or_else(|panic| {
        let cause = panic
            .downcast_ref::<String>()
            .map(String::as_str)
            .or(panic.downcast_ref::<&str>().copied());
        Record::with_message(
            Status::Error,
            format!("internal error, which is a bug: {}", cause.unwrap_or("unknown")),
        )
    });
    Record { seconds: started.elapsed().as_micros() as f64 / 1e6, ..record }
}
