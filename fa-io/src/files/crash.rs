//! The points between the steps of replacing a file, at which tests kill the process.

/// The variable that says at which step, counted from 0.
#[cfg(test)]
pub(crate) const KILL_AT: &str = "FA_TEST_KILL_AT";
#[cfg(test)]
pub(crate) const KILLED: i32 = 137;

/// Does nothing outside this crate's own tests.
pub(crate) fn step() {
    #[cfg(test)]
    {
        use std::sync::atomic::{AtomicUsize, Ordering};

        static STEPS: AtomicUsize = AtomicUsize::new(0);
        if std::env::var(KILL_AT) == Ok(STEPS.fetch_add(1, Ordering::Relaxed).to_string()) {
            std::process::exit(KILLED);
        }
    }
}
