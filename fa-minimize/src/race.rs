//! Sets the algorithms against each other on one machine.

use std::time::{Duration, Instant};

use fa_model::Limits;
#[cfg(feature = "nfa")]
use fa_model::{Nfa, Stage};

use crate::{Algorithm, Error, Minimizable, Options, minimize_with};
#[cfg(feature = "nfa")]
use crate::{NfaStrategy, minimize_nfa};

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
        let run = || {
            let options =
                Options::new().algorithm(algorithm).limits(&limits.clone().timeout(timeout));
            Ok(minimize_with(machine, &options)?.into_machine())
        };
        Lap { algorithm, finish: measure(run, &mut peak_bytes, &mut first) }
    })
}

/// How one way from an NFA to its minimal DFA did in a [`race_nfa`].
#[cfg(feature = "nfa")]
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NfaLap {
    /// How it got to a DFA.
    pub strategy: NfaStrategy,
    /// How it minimized that.
    pub algorithm: Algorithm,
    /// Its result, or why it has none.
    pub finish: Result<Finish, Error>,
}

#[cfg(feature = "nfa")]
impl NfaLap {
    /// The name of its strategy, or of its algorithm if the strategy was left open.
    pub fn name(&self) -> &'static str {
        if self.strategy == NfaStrategy::Auto {
            self.algorithm.name()
        } else {
            self.strategy.name()
        }
    }
}

/// [`race`] for an NFA: every [`NfaStrategy`], and then every other [`Algorithm`] as
/// [`minimize_nfa`] runs it. Each time is from the NFA to the minimal DFA.
///
/// ```
/// use std::time::Duration;
/// use fa_minimize::{Limits, fa_model::generate::Family, race_nfa};
///
/// let limits = Limits::none();
/// let nfa = Family::NthFromEnd.generate(5, 2, 0, &limits)?;
/// let mut laps = race_nfa(&nfa, &limits, Duration::from_secs(60), || 0).take(4);
/// assert!(laps.all(|lap| lap.finish.is_ok_and(|finish| finish.agrees && finish.states == 16)));
/// # Ok::<(), fa_minimize::LimitError>(())
/// ```
#[cfg(feature = "nfa")]
pub fn race_nfa(
    nfa: &Nfa,
    limits: &Limits,
    timeout: Duration,
    mut peak_bytes: impl FnMut() -> usize,
) -> impl Iterator<Item = NfaLap> {
    let strategies = NfaStrategy::ALL.iter().map(|&strategy| (strategy, Algorithm::Auto));
    let others = Algorithm::ALL.iter().filter(|&&algorithm| algorithm != Algorithm::Auto);
    let (mut first, mut subsets_failure) = (None, None);
    strategies.chain(others.map(|&algorithm| (NfaStrategy::Auto, algorithm))).map(
        move |(strategy, algorithm)| {
            let run = || {
                let options = Options::new().strategy(strategy).algorithm(algorithm);
                minimize_nfa(nfa, &options.limits(&limits.clone().timeout(timeout)))
            };
            // Subsets that did not finish once are not waited for again.
            let finish = match subsets_failure.filter(|_| algorithm.needs_subsets()) {
                Some(failure) => Err(failure),
                None => measure(run, &mut peak_bytes, &mut first),
            };
            if let (NfaStrategy::Subsets, Err(failure @ Error::Limit(limit))) = (strategy, finish)
                && limit.stage() == Stage::Subsets
            {
                subsets_failure = Some(failure);
            }
            NfaLap { strategy, algorithm, finish }
        },
    )
}

/// The best of several runs. `first` is the result that all must agree with, once there is one.
fn measure<M: Minimizable + PartialEq>(
    run: impl Fn() -> Result<M, Error>,
    peak_bytes: &mut impl FnMut() -> usize,
    first: &mut Option<M>,
) -> Result<Finish, Error> {
    let mut run_once = || {
        peak_bytes();
        let started = Instant::now();
        let result = run()?;
        let (time, peak_bytes) = (started.elapsed(), peak_bytes());
        let agrees = *first.get_or_insert_with(|| result.clone()) == result;
        Ok::<_, Error>(Finish { time, peak_bytes, states: result.graph().state_count(), agrees })
    };
    let started = Instant::now();
    let mut best = run_once()?;
    for _ in 0..MAX_RUNS {
        if started.elapsed() >= MEASURING {
            break;
        }
        match run_once() {
            Ok(finish) if finish.time < best.time => best = finish,
            Ok(_) => {}
            Err(_) => break,
        }
    }
    Ok(best)
}
