//! Standard error, which messages share with the spinner.

use std::fmt;
use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use indicatif::ProgressBar;

/// The spinner, and when something else last used the terminal.
pub static DISPLAY: Mutex<(Option<ProgressBar>, Option<Instant>)> = Mutex::new((None, None));

/// Takes the spinner off the terminal for a while, before something is printed.
pub fn clear_progress() {
    let mut display = DISPLAY.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(spinner) = display.0.take() {
        spinner.finish_and_clear();
    }
    display.1 = Some(Instant::now());
}

/// Prints a line to stderr. If that fails there is no one left to tell.
pub fn complain(message: fmt::Arguments<'_>) {
    clear_progress();
    let _ = writeln!(io::stderr(), "{message}");
}
