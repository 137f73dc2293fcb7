//! From an NFA to its minimal DFA, or to a smaller NFA.

mod clock;
mod contest;
mod evidence;
mod guess;
mod guessing;
mod lanes;
mod leader;
mod no_less;
mod no_more;
mod pace;
mod ranked;
mod reduce;
mod sets;
mod simulation;
mod successors;
mod suffixes;

use clock::Clock;
use contest::Contest;
use evidence::{Evidence, is_quotient};
use fa_convert::Subsets;
use fa_model::engine::Meter;
use fa_model::{Dfa, LimitError, Limits, Nfa, Resource, Stage};
use guessing::{Direction, Tuning};
pub use reduce::{Reduced, reduce};

use crate::{Algorithm, Error, NfaStrategy, Options, Trap, is_minimal, minimize_with};

/// The minimal DFA of an NFA's language, even where its subsets are far too many to list.
///
/// It races the subset construction against guessing the DFA and proving the guess, forwards and
/// backwards. The result is exact, and the same machine whichever wins: that of
/// [`minimize_with`] on the subset construction. An easy NFA costs little more than that. The answer
/// itself can have 2ⁿ states, and a proof can take exponential time even where it is small.
///
/// An [`Algorithm`] other than `Auto` runs on the subsets, except that Brzozowski's starts from the
/// NFA. [`Options::strategy`] picks one way alone.
///
/// # Errors
///
/// [`Error::Limit`] once every strategy has reached a limit, or as for [`minimize_with`].
///
/// ```
/// use fa_minimize::{Limits, Nfa, Options, minimize_nfa};
///
/// // An `a` with at least 40 symbols after it. There are 2⁴¹ subsets.
/// let mut builder = Nfa::builder();
/// let states: Vec<_> = (0..42).map(|_| builder.add_state()).collect();
/// builder.start(states[0]).accept(states[41]).add_move(states[0], 'a', states[1]);
/// for (from, to) in [(0, 0), (41, 41)].into_iter().chain((1..41).map(|at| (at, at + 1))) {
///     builder.add_move(states[from], 'a'..='b', states[to]);
/// }
/// let options = Options::new().limits(&Limits::none().max_states(100_000));
/// assert_eq!(minimize_nfa(&builder.build()?, &options)?.state_count(), 42);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[expect(clippy::missing_panics_doc, reason = "no input can make it panic")]
pub fn minimize_nfa(nfa: &Nfa, options: &Options) -> Result<Dfa, Error> {
    Ok(solve(nfa, options, None, false)?.expect(UNCHECKED))
}

/// [`minimize_nfa`], with the result checked by plain code that trusts none of the searches.
/// `None` means that the check failed, which is a bug.
///
/// The winning strategy hands over the subsets that it visited. That they prove the result is
/// checked move by move, and minimality by [`is_minimal`]. Brzozowski's algorithm keeps no subsets,
/// so its result is compared with a checked one.
///
/// # Errors
///
/// As for [`minimize_nfa`].
///
/// ```
/// use fa_minimize::{Limits, Options, fa_model::generate::Family, minimize_nfa_verified};
///
/// let nfa = Family::NthFromEnd.generate(5, 2, 0, &Limits::none())?;
/// assert_eq!(minimize_nfa_verified(&nfa, &Options::new())?.unwrap().state_count(), 16);
/// # Ok::<(), fa_minimize::Error>(())
/// ```
pub fn minimize_nfa_verified(nfa: &Nfa, options: &Options) -> Result<Option<Dfa>, Error> {
    solve(nfa, options, None, true)
}

/// The result of [`subsets_or_minimal`].
#[derive(Clone, Debug)]
pub enum SubsetsOrMinimal {
    /// The subset construction, which is not minimized yet.
    Subsets(Subsets),
    /// The minimal DFA.
    Minimal(Dfa),
}

/// The subset construction if it has at most `max_subsets` states, and else [`minimize_nfa`], which
/// goes on from there. It is for callers who name states after their subsets where those are few.
///
/// # Errors
///
/// As for [`minimize_nfa`].
///
/// ```
/// use fa_minimize::fa_model::generate::Family;
/// use fa_minimize::{Limits, Options, SubsetsOrMinimal, subsets_or_minimal};
///
/// let nfa = Family::NthFromEnd.generate(5, 2, 0, &Limits::none())?;
/// assert!(matches!(subsets_or_minimal(&nfa, 16, &Options::new())?, SubsetsOrMinimal::Subsets(_)));
/// assert!(matches!(subsets_or_minimal(&nfa, 15, &Options::new())?, SubsetsOrMinimal::Minimal(_)));
/// # Ok::<(), fa_minimize::Error>(())
/// ```
#[expect(clippy::missing_panics_doc, reason = "no input can make it panic")]
pub fn subsets_or_minimal(
    nfa: &Nfa,
    max_subsets: usize,
    options: &Options,
) -> Result<SubsetsOrMinimal, Error> {
    let mut contest = Contest::new(nfa, Clock::Time, &options.limits)?;
    if let Some(Evidence::Subsets(subsets)) = contest.few_subsets(max_subsets) {
        return Ok(SubsetsOrMinimal::Subsets(subsets));
    }
    Ok(SubsetsOrMinimal::Minimal(solve(nfa, options, Some(contest), false)?.expect(UNCHECKED)))
}

const UNCHECKED: &str = "only a check can reject a result";

/// `begun` is a race that has had some turns already.
fn solve(
    nfa: &Nfa,
    options: &Options,
    begun: Option<Contest<'_>>,
    verifies: bool,
) -> Result<Option<Dfa>, Error> {
    let limits = &options.limits;
    let trap = match options.trap {
        Trap::AsInput if nfa.is_complete() => Trap::Complete,
        Trap::AsInput => Trap::Partial,
        chosen => chosen,
    };
    let options = &options.clone().trap(trap);
    if let Some(dfa) = nfa.to_dfa().filter(|_| options.strategy == NfaStrategy::Auto && !verifies) {
        return Ok(Some(minimize_with(&dfa, options)?.into_machine()));
    }
    let finish = |evidence: Evidence| {
        let holds = !verifies || evidence.holds_for(nfa, limits)?;
        let dfa = evidence.into_dfa();
        let minimal = minimize_with(&dfa, options)?.into_machine();
        let holds = holds && (!verifies || is_minimal_for(&dfa, &minimal, limits)?);
        Ok(holds.then_some(minimal))
    };
    let guess = |direction| guessing::start(nfa, direction, Tuning::USUAL, limits).run();
    match (options.strategy, options.algorithm) {
        (NfaStrategy::Forwards, _) => finish(guess(Direction::Forwards)?),
        (NfaStrategy::Backwards, _) => finish(guess(Direction::Backwards)?),
        #[cfg(feature = "brzozowski")]
        (NfaStrategy::Auto, Algorithm::Brzozowski) => {
            let auto = options.clone().algorithm(Algorithm::Auto);
            // This only adds the trap, if one is wanted.
            let minimal =
                minimize_with(&crate::brzozowski::minimal(nfa, limits)?, &auto)?.into_machine();
            if verifies {
                return Ok(solve(nfa, &auto, None, true)?.filter(|checked| *checked == minimal));
            }
            Ok(Some(minimal))
        }
        (NfaStrategy::Auto, Algorithm::Auto) if !nfa.is_deterministic() => {
            let evidence = match begun {
                Some(contest) => contest.run()?,
                None => Contest::new(nfa, Clock::Time, limits)?.run()?,
            };
            let is_of_subsets = matches!(evidence, Evidence::Subsets(_) | Evidence::Saturated(..));
            match finish(evidence) {
                // The subsets fitted, but there is no room to minimize them.
                Err(Error::Limit(limit))
                    if is_of_subsets && matches!(limit.resource(), Resource::Bytes(_)) =>
                {
                    finish(Contest::of_guessers(nfa, Clock::Time, limits).run()?)
                }
                other => other,
            }
        }
        _ => finish(Evidence::Subsets(fa_convert::subset_construction(nfa, limits)?)),
    }
}

fn is_minimal_for(dfa: &Dfa, result: &Dfa, limits: &Limits) -> Result<bool, LimitError> {
    Ok(is_minimal(result, limits)?
        && is_quotient(dfa, result, &mut Meter::new(limits, Stage::Verifying))?)
}

/// The race of [`minimize_nfa`] for the other `fa` crates. Its DFA is not always minimal.
#[doc(hidden)]
pub struct DfaSearch<'a>(Contest<'a>);

impl<'a> DfaSearch<'a> {
    /// The DFA of the first strategy to finish.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn run(nfa: &Nfa, limits: &Limits) -> Result<Dfa, LimitError> {
        Ok(Contest::new(nfa, Clock::Time, limits)?.run()?.into_dfa())
    }

    /// A race that goes a turn at a time, and the same way on every run.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn new(nfa: &Nfa, limits: &'a Limits) -> Result<Self, LimitError> {
        Contest::new(nfa, Clock::Work, limits).map(Self)
    }

    /// # Errors
    ///
    /// If a limit is reached.
    pub fn advance(&mut self) -> Result<Option<Dfa>, LimitError> {
        Ok(self.0.advance()?.map(Evidence::into_dfa))
    }

    /// The units of work so far.
    pub fn work(&self) -> u64 {
        self.0.spent() / clock::NANOS_FOR_A_UNIT_OF_WORK
    }

    pub fn bytes(&self) -> usize {
        self.0.bytes()
    }
}

impl std::fmt::Debug for DfaSearch<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("DfaSearch").field("work", &self.work()).finish_non_exhaustive()
    }
}
