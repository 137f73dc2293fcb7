//! Does the work on each file of `batch` and `grade` in a process that can be ended, so that work
//! which no limit sees, or a crash, costs that file and never the run.
//!
//! Where there are no such processes, the work is done on the caller's thread.

#[cfg_attr(not(target_os = "linux"), path = "backstop/no_crew.rs")]
mod crew;
mod request;
#[cfg(target_os = "linux")]
mod worker;

use std::cell::OnceCell;
use std::time::Duration;

use fa_io::batch::Interruption;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::allocator;
use crew::Crew;
use request::Reply;
pub use request::Request;

pub struct Backstop<'w, R: Request> {
    work: &'w (dyn Fn(&R) -> R::Answer + Sync),
    crew: Option<Crew>,
}

impl<'w, R: Request> Backstop<'w, R> {
    /// Starts `count` workers. They are copies of this process, so all that `work` needs must be
    /// there, and no output may be open.
    pub fn start(
        count: usize,
        timeout: Option<Duration>,
        work: &'w (dyn Fn(&R) -> R::Answer + Sync),
    ) -> Self {
        Self { work, crew: Crew::start(count, timeout, &|request| on_this_thread(work, request)) }
    }

    pub fn run(&self, request: &R) -> Reply<R> {
        let answer = self.crew.as_ref().and_then(|crew| crew.ask(request));
        answer.unwrap_or_else(|| on_this_thread(self.work, request))
    }
}

/// Does the work in a pool of just this thread, so that all of its memory is counted there.
fn on_this_thread<R: Request>(work: &dyn Fn(&R) -> R::Answer, request: &R) -> Reply<R> {
    thread_local! {
        static OWN_POOL: OnceCell<Option<ThreadPool>> = const { OnceCell::new() };
    }
    let own_pool = || ThreadPoolBuilder::new().num_threads(1).use_current_thread().build().ok();
    OWN_POOL.with(|pool| _ = pool.get_or_init(own_pool));
    allocator::set_mark();
    Interruption::catch(|| work(request))
}

#[cfg(target_os = "linux")]
#[cfg(test)]
mod tests {
    use std::hint::black_box;
    use std::io::Write;

    use serde::{Deserialize, Serialize};

    use super::*;

    #[derive(Clone, Copy, Debug, Serialize, Deserialize)]
    enum Deed {
        Answer,
        Hang,
        Hoard,
        Panic,
        Abort,
    }

    impl Request for Deed {
        type Answer = u32;

        fn max_bytes(&self) -> usize {
            1 << 20
        }
    }

    #[test]
    fn work_that_no_limit_sees_costs_only_itself() {
        let folder = tempfile::tempdir().unwrap();
        let work = |deed: &Deed| {
            let unfinished = || {
                let mut file = fa_io::AtomicFile::create(folder.path().join("out")).unwrap();
                file.write_all(b"half").map(|()| file).unwrap()
            };
            match deed {
                Deed::Answer => {}
                Deed::Hang => {
                    let _file = unfinished();
                    std::thread::sleep(Duration::MAX);
                }
                Deed::Hoard => _ = black_box((unfinished(), vec![1_u8; 1 << 27])),
                Deed::Panic => panic!("on purpose"),
                Deed::Abort => std::process::abort(),
            }
            std::process::id()
        };
        let backstop = Backstop::start(1, Some(Duration::from_millis(500)), &work);
        for (deed, cause) in [
            (Deed::Hang, "time limit"),
            (Deed::Hoard, "memory limit"),
            (Deed::Panic, "on purpose"),
            (Deed::Abort, "SIGABRT"),
        ] {
            let message = backstop.run(&deed).unwrap_err().to_string();
            assert!(message.contains(cause), "{deed:?}: {message}");
            assert_ne!(backstop.run(&Deed::Answer).unwrap(), std::process::id());
            assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 0, "{deed:?}");
        }
    }
}
