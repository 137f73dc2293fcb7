//! A thread that shows progress, and ends a command that is stuck past its timeout where it cannot
//! check for itself, as on a pipe that never closes. It is started only if one of those is wanted.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use fa_model::{LimitError, Limits, Resource, Stage};
use indicatif::{HumanCount, ProgressBar};

use crate::failure::{Failure, LIMIT};
use crate::terminal::{DISPLAY, clear_progress, complain};

const TICK: Duration = Duration::from_millis(50);
/// The time that a command has to stop by itself.
const GRACE: Duration = Duration::from_millis(250);
pub const PROGRESS_AFTER: Duration = Duration::from_secs(1);

pub struct Supervisor {
    latest: Arc<Mutex<(Stage, usize)>>,
    thread: Option<(mpsc::Sender<()>, JoinHandle<()>)>,
}

impl Supervisor {
    pub fn start(timeout: Option<Duration>, shows_progress: bool) -> Self {
        let latest = Arc::new(Mutex::new((Stage::Reading, 0)));
        let (seen, started) = (latest.clone(), Instant::now());
        let thread = (timeout.is_some() || shows_progress).then(|| {
            let (stop, stopped) = mpsc::channel();
            let watch = move || {
                while stopped.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                    let (stage, states) = *seen.lock().unwrap_or_else(PoisonError::into_inner);
                    if timeout
                        .is_some_and(|timeout| started.elapsed().saturating_sub(GRACE) > timeout)
                    {
                        complain(format_args!(
                            "error: {}",
                            Failure::Limit(LimitError::new(stage, Resource::Time))
                        ));
                        crate::stop::now(LIMIT);
                    }
                    let mut display = DISPLAY.lock().unwrap_or_else(PoisonError::into_inner);
                    if shows_progress && display.1.unwrap_or(started).elapsed() > PROGRESS_AFTER {
                        let count = if states == 0 {
                            String::new()
                        } else {
                            format!(", {} states", HumanCount(states as u64))
                        };
                        let spinner = display.0.get_or_insert_with(ProgressBar::new_spinner);
                        spinner.set_message(format!(
                            "{stage}: {} s{count}",
                            started.elapsed().as_secs()
                        ));
                        spinner.tick();
                    }
                }
            };
            (stop, std::thread::spawn(watch))
        });
        Self { latest, thread }
    }

    /// The limits, made to report their progress here.
    pub fn watch(&self, limits: Limits) -> Limits {
        let latest = self.latest.clone();
        match self.thread {
            Some(_) => limits.on_progress(move |progress| {
                *latest.lock().unwrap_or_else(PoisonError::into_inner) =
                    (progress.stage, progress.states)
            }),
            None => limits,
        }
    }
}

impl Drop for Supervisor {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.thread.take() {
            drop(stop);
            let _ = thread.join();
            clear_progress();
        }
    }
}
