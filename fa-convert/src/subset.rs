//! The subset construction.
//!
//! Each DFA state is the ε-closed set of NFA states that some word reaches. Subsets are expanded in
//! the order in which they are found, class by class, so their numbers are breadth-first. The cost
//! is O(m) for each of up to 2ⁿ subsets.
//!
//! A subset of a small NFA is a few machine words ([`narrow`]); of a large one, a list ([`wide`]).

mod narrow;
mod twins;
mod wide;

use fa_model::engine::{Lists, Meter};
use fa_model::{Dfa, LimitError, Limits, Nfa, Origins, Stage, StateId};

/// The DFA of the reachable, non-empty, ε-closed subsets, numbered breadth-first.
///
/// O(m) for each subset, of which there may be 2ⁿ. See the [crate's front page](crate) for an example.
pub fn determinize(nfa: &Nfa, limits: &Limits) -> Result<Dfa, LimitError> {
    subset_construction(nfa, limits).map(Subsets::into_dfa)
}

/// [`determinize`], keeping the subsets.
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
    let mut meter = Meter::new(limits, Stage::Subsets);
    if let Some(dfa) = nfa.to_dfa() {
        let (dfa, order) = fa_model::engine::breadth_first(&dfa, &mut meter)?;
        meter.states(dfa.state_count())?;
        return Ok(Subsets { dfa, members: Members::Single(order), twins: None });
    }
    let merged = if narrow::fits(nfa) { None } else { twins::merge(nfa, &mut meter)? };
    let (nfa, twins) =
        merged.map_or_else(|| (nfa.clone(), None), |(nfa, twins)| (nfa, Some(twins)));
    let run = if narrow::fits(&nfa) { narrow::run } else { wide::run };
    let (dfa, members) = run(&nfa, &mut meter)?;
    Ok(Subsets { dfa, members, twins })
}

/// The result of [`subset_construction`].
#[derive(Clone, Debug)]
pub struct Subsets {
    dfa: Dfa,
    members: Members,
    /// The NFA's states for each member, if some were merged.
    twins: Option<Lists<StateId>>,
}

#[derive(Clone, Debug)]
enum Members {
    Single(Vec<StateId>),
    /// The same number of words for each subset.
    Bits(Vec<u64>),
    Lists(Lists<StateId>),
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
    pub fn origins(&self, limits: &Limits) -> Result<Origins, LimitError> {
        let mut meter = Meter::new(limits, Stage::Subsets);
        let mut lists = Lists::default();
        for state in 0..self.dfa.state_count() {
            let mut subset = match &self.members {
                Members::Single(order) => vec![order[state]],
                Members::Bits(words) => {
                    let width = words.len() / self.dfa.state_count();
                    narrow::ones(&words[state * width..][..width]).map(StateId::new).collect()
                }
                Members::Lists(all) => all[state].to_vec(),
            };
            if let Some(twins) = &self.twins {
                subset = subset.iter().flat_map(|member| &twins[member.index()]).copied().collect();
            }
            subset.sort_unstable();
            meter.grown(state, lists.bytes(), 8 * subset.len())?;
            lists.push(subset);
        }
        Ok(Origins::new(lists))
    }
}
