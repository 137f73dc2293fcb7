//! The points between the steps of replacing a file, at which tests kill the process.

use std::sync::OnceLock;

/// Set only by tests, which may be those of another crate.
pub static ON_STEP: OnceLock<fn()> = OnceLock::new();

/// Marks such a point.
pub fn step() {
    if let Some(hook) = ON_STEP.get() {
        hook();
    }
}
