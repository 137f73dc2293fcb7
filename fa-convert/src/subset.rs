//! The subset construction, at O(m) for each of up to 2ⁿ subsets.
//!
//! Each DFA state is the ε-closed set of NFA states that some word reaches. Here it is as a textbook
//! has it:
//!
//! ```
//! # use std::collections::BTreeSet;
//! # use fa_convert::fa_model::generate::Family;
//! # use fa_convert::{Dfa, Limits, Nfa, StateId, determinize, subset_construction};
//! type Subset = BTreeSet<StateId>;
//!
//! fn plain(nfa: &Nfa) -> (Dfa, Vec<Subset>) {
//!     let closure = |states: &[StateId]| Subset::from_iter(nfa.closure(states));
//!     let (mut dfa, mut subsets) = (Dfa::builder(), vec![closure(nfa.starts())]);
//!     let mut done = 0;
//!     while let Some(subset) = subsets.get(done).cloned() {
//!         let from = dfa.add_state();
//!         if subset.iter().any(|&q| nfa.is_accepting(q)) {
//!             dfa.accept(from);
//!         }
//!         for class in nfa.alphabet().classes() {
//!             let label = dfa.label(nfa.alphabet().symbols(class).clone());
//!             let targets: Vec<_> = subset.iter().flat_map(|&q| nfa.moves(q).on(class)).copied().collect();
//!             let next = closure(&targets);
//!             if !next.is_empty() && !subsets.contains(&next) {
//!                 subsets.push(next.clone());
//!             }
//!             if let Some(to) = subsets.iter().position(|known| *known == next) {
//!                 dfa.add_move(from, label, StateId::new(to));
//!             }
//!         }
//!         done += 1;
//!     }
//!     dfa.start(StateId::new(0));
//!     (dfa.build().unwrap(), subsets)
//! }
//!
//! let limits = Limits::none();
//! for seed in 0..20 {
//!     let nfa = Family::RandomNfa.generate(12, 3, seed, &limits)?;
//!     let (dfa, subsets) = plain(&nfa);
//!     assert_eq!(determinize(&nfa, &limits)?, dfa);
//!     let tuned = subset_construction(&nfa, &limits)?.origins(&limits)?;
//!     assert!(tuned.iter().zip(&subsets).all(|(tuned, plain)| tuned.iter().eq(plain)));
//! }
//! # Ok::<(), fa_convert::LimitError>(())
//! ```
//!
//! The tuned one makes the same subsets in the same order. It departs from that in six steps.
//!
//! 1. A subset is found again by its hash, and not by a scan. Look-ups miss the cache, so they are made
//!    for many rows at once, and on all threads. That is the engine's `Search`, which still hands out
//!    the numbers in the order of the loop above.
//! 2. A member's moves are read once for all classes, and not once for each.
//! 3. Up to 256 states, a subset is one to four words ([`narrow`]). Each state's successors are closed
//!    beforehand, as masks, so a successor is the OR of its members' masks. When that pays, the ORs are
//!    tabulated for each byte of a subset.
//! 4. In a larger NFA, states that lie in just the same subsets are first merged ([`twins`]).
//! 5. Its subsets begin as lists ([`wide`]), which need no preparation. That file is the closest to the
//!    loop above.
//! 6. Once enough of them wait to repay it, they become [`bitsets`] without their zero words
//!    ([`packed`]). A member then ORs a few masks ([`layout`]) into a [`row`] that has all successors
//!    side by side. Dense subsets share even that, 64 at a time ([`lanes`]).

mod bitsets;
mod explorer;
mod lanes;
mod layout;
mod narrow;
mod packed;
mod row;
mod twins;
mod wide;

use std::fmt;

pub use explorer::Extent;
use explorer::{Explorer, Members};
use fa_model::engine::{Lists, Meter, Threads};
use fa_model::{Dfa, LimitError, Limits, Nfa, Origins, Stage, StateId};

/// Unpacking a member and sorting it into place.
const WORK_PER_MEMBER: usize = 8;

/// The DFA of the reachable, non-empty, ε-closed subsets, numbered breadth-first.
///
/// O(m) for each subset, of which there may be 2ⁿ. See the [crate's front page](crate) for an example.
///
/// # Errors
///
/// If a limit is reached.
pub fn determinize(nfa: &Nfa, limits: &Limits) -> Result<Dfa, LimitError> {
    subset_construction(nfa, limits).map(Subsets::into_dfa)
}

/// [`determinize`], keeping the subsets.
///
/// # Errors
///
/// If a limit is reached.
///
/// ```
/// use fa_convert::fa_model::{StateNames, generate::Family};
/// use fa_convert::{Limits, StateId, subset_construction};
///
/// let nfa = Family::NthFromEnd.generate(3, 2, 0, &Limits::none())?;
/// let origins = subset_construction(&nfa, &Limits::none())?.origins(&Limits::none())?;
/// assert_eq!(StateNames::default().of_subsets(&origins).get(StateId::new(1)), "{0,1}");
/// # Ok::<(), fa_convert::LimitError>(())
/// ```
pub fn subset_construction(nfa: &Nfa, limits: &Limits) -> Result<Subsets, LimitError> {
    if let Some(dfa) = nfa.to_dfa() {
        // Every subset would be one state, so all that is left is to number them.
        let mut meter = Meter::new(limits, Stage::Subsets);
        let (dfa, order) = fa_model::engine::breadth_first(&dfa, &mut meter)?;
        meter.states(dfa.state_count())?;
        return Ok(Subsets { dfa, members: Members::Single(order), twins: None });
    }
    let mut search = SubsetSearch::new(nfa, limits)?;
    while !search.extent().is_complete() {
        search.advance(Threads::All)?;
    }
    Ok(search.finish())
}

/// [`determinize`], unless that takes more than `max_work` or reaches a limit. Which it is does not
/// depend on the threads.
#[doc(hidden)]
pub fn determinize_within(nfa: &Nfa, max_work: u64, limits: &Limits) -> Option<Dfa> {
    if nfa.is_deterministic() {
        return determinize(nfa, limits).ok();
    }
    let mut search = SubsetSearch::new(nfa, limits).ok()?;
    while !search.extent().is_complete() {
        if search.advance(Threads::One).is_err() || search.work() > max_work {
            return None;
        }
    }
    Some(search.finish().into_dfa())
}

/// A subset construction that goes a step at a time, so that it can take turns with other work.
#[doc(hidden)]
pub struct SubsetSearch<'a> {
    explorer: Box<dyn Explorer>,
    twins: Option<Lists<StateId>>,
    meter: Meter<'a>,
}

impl<'a> SubsetSearch<'a> {
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn new(nfa: &Nfa, limits: &'a Limits) -> Result<Self, LimitError> {
        let mut meter = Meter::new(limits, Stage::Subsets);
        let merged = if narrow::fits(nfa) { None } else { twins::merge(nfa, &mut meter)? };
        let (nfa, twins) =
            merged.map_or_else(|| (nfa.clone(), None), |(nfa, twins)| (nfa, Some(twins)));
        // Asked again, since merging may have made it fit.
        let start = if narrow::fits(&nfa) { narrow::start } else { wide::start };
        Ok(Self { explorer: start(nfa, &mut meter)?, twins, meter })
    }

    /// Expands some subsets. After an error it may be called again, as when memory has been freed.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn advance(&mut self, threads: Threads) -> Result<(), LimitError> {
        if let Some(better) = self.explorer.better_form(&mut self.meter)? {
            self.explorer = better;
        }
        self.explorer.expand(threads, &mut self.meter)
    }

    pub fn extent(&self) -> Extent {
        self.explorer.extent()
    }

    /// The units of work so far, which are the same on every run.
    pub fn work(&self) -> u64 {
        self.meter.work()
    }

    /// The result of a search that is complete.
    pub fn finish(self) -> Subsets {
        let (dfa, members) = self.explorer.finish();
        Subsets { dfa, members, twins: self.twins }
    }
}

impl fmt::Debug for SubsetSearch<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("SubsetSearch").field(&self.extent()).finish()
    }
}

/// The result of [`subset_construction`].
#[derive(Clone, Debug)]
pub struct Subsets {
    dfa: Dfa,
    members: Members,
    /// The NFA's states for each member, if some were merged.
    twins: Option<Lists<StateId>>,
}

impl Subsets {
    /// The DFA.
    pub fn dfa(&self) -> &Dfa {
        &self.dfa
    }

    /// The DFA, without the memory of the subsets.
    pub fn into_dfa(self) -> Dfa {
        self.dfa
    }

    /// The subset of each state. Its cost is their total size.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn origins(&self, limits: &Limits) -> Result<Origins, LimitError> {
        let mut meter = Meter::new(limits, Stage::Subsets);
        let mut lists = Lists::default();
        for state in self.dfa.states() {
            let mut subset = self.members(state);
            subset.sort_unstable();
            meter.grown(state.index(), lists.bytes(), WORK_PER_MEMBER * subset.len())?;
            lists.push(subset);
        }
        Ok(Origins::new(lists))
    }

    /// The subset of one state, in any order.
    #[doc(hidden)]
    pub fn members(&self, state: StateId) -> Vec<StateId> {
        let state = state.index();
        let members = match &self.members {
            Members::Single(order) => vec![order[state]],
            Members::Bits(words) => {
                let width = words.len() / self.dfa.state_count();
                let words = &words[state * width..][..width];
                let mut list =
                    Vec::with_capacity(words.iter().map(|word| word.count_ones() as usize).sum());
                narrow::ones(words).for_each(|member| list.push(StateId::new(member)));
                list
            }
            Members::Lists(all) => all[state].to_vec(),
            Members::Packed { subsets, states } => {
                packed::positions(&subsets[state]).map(|position| states[position]).collect()
            }
        };
        match &self.twins {
            Some(twins) => {
                members.iter().flat_map(|member| &twins[member.index()]).copied().collect()
            }
            None => members,
        }
    }
}
