//! How long a turn in the race has taken, in nanoseconds.

use std::time::Instant;

pub(super) const NANOS_FOR_A_UNIT_OF_WORK: u64 = 2;

/// What turns are measured by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Clock {
    Time,
    /// Counted work, on one thread. Then the race goes the same way on every run.
    Work,
}

impl Clock {
    /// Repeats `step` for about `length`, or until it has a result. Returns that, and the time taken.
    pub fn turn<R: ?Sized, T>(
        self,
        length: u64,
        runner: &mut R,
        work: impl Fn(&R) -> u64,
        mut step: impl FnMut(&mut R) -> Option<T>,
    ) -> (Option<T>, u64) {
        let (started, work_before) = (Instant::now(), work(runner));
        loop {
            let result = step(runner);
            let taken = match self {
                Self::Time => started.elapsed().as_nanos() as u64,
                Self::Work => (work(runner) - work_before) * NANOS_FOR_A_UNIT_OF_WORK,
            };
            if result.is_some() || taken >= length {
                return (result, taken);
            }
        }
    }
}
