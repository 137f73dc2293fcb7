//! Sets the algorithms against each other on one machine.

use std::time::{Duration, Instant};

use fa_model::Limits;

use crate::{Algorithm, Error, Minimizable, Options, minimize_with};

/// A quick algorithm is run again until this much time has gone, and its best time counts.
const MEASURING: Duration = Duration::from_millis(200);
const MAX_RUNS: usize = 25;

/// How one algorithm did in a [`race`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Lap {
    /// The algorithm.
    pub algorithm: Algorithm,
    /// Its result, or why it has none.
    pub finish: Result<Finish, Error>,
}

/// The measurements of an algorithm that finished.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Finish {
    /// Its best time.
    pub time: Duration,
    /// What the probe reported for that run.
    pub peak_bytes: usize,
    /// The states of its result.
    pub states: usize,
    /// Whether its result is the very machine of the first algorithm that finished.
    pub agrees: bool,
}

/// Runs every algorithm, lazily, each within `limits` and with `timeout` in place of their deadline.
///
/// `peak_bytes` is called before and after each run, and should return the most memory in use since
/// its last call, above what was in use then. Only an allocator knows that; `|| 0` will do.
///
/// ```
/// use std::time::Duration;
/// use fa_minimize::{Limits, fa_model::generate::Family, race};
///
/// let chain = Family::Chain.generate(50, 2, 0, &Limits::none())?.to_dfa().unwrap();
/// let limits = Limits::none();
/// let mut laps = race(&chain, &limits, Duration::from_secs(60), || 0);
/// assert!(laps.all(|lap| lap.finish.is_ok_and(|finish| finish.agrees)));
/// # Ok::<(), fa_minimize::LimitError>(())
/// ```
pub fn race<M: Minimizable + PartialEq>(
    machine: &M,
    limits: &Limits,
    timeout: Duration,
    mut peak_bytes: impl FnMut() -> usize,
) -> impl Iterator<Item = Lap> {
    let mut first: Option<M> = None;
    Algorithm::ALL.iter().map(move |&algorithm| {
        let mut run = || {
            let options =
                Options::new().algorithm(algorithm).limits(&limits.clone().timeout(timeout));
            peak_bytes();
            let started = Instant::now();
            let result = minimize_with(machine, &options)?.into_machine();
            let (time, peak_bytes, states) =
                (started.elapsed(), peak_bytes(), result.graph().state_count());
            Ok(Finish {
                time,
                peak_bytes,
                states,
                agrees: *first.get_or_insert_with(|| result.clone()) == result,
            })
        };
        let started = Instant::now();
        let finish = run().map(|once| {
            let again =
                std::iter::repeat_with(|| (started.elapsed() < MEASURING).then(&mut run)?.ok())
                    .take(MAX_RUNS)
                    .map_while(|finish| finish);
            again.fold(once, |best, finish| if finish.time < best.time { finish } else { best })
        });
        Lap { algorithm, finish }
    })
}
