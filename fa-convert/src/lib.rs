//! From one kind of machine or description to another.
//!
//! ```
//! use fa_convert::{Limits, determinize, fa_model::generate::Family};
//!
//! // The third symbol from the end is `a`: 4 states as an NFA, 8 as a DFA.
//! let nfa = Family::NthFromEnd.generate(4, 2, 0, &Limits::none())?;
//! let dfa = determinize(&nfa, &Limits::none())?;
//! assert_eq!(dfa.state_count(), 8);
//! assert!(dfa.accepts("babb"));
//! # Ok::<(), fa_convert::LimitError>(())
//! ```
//!
//! Costs are given for n states, m moves and k classes of symbols.
//!
//! # Features
//!
//! - `rayon` (default): large inputs use several threads. Results do not depend on it.
//! - `regex` (default): the `regex` and `lexer` modules, with regex-syntax.

mod epsilon;
pub mod grammar;
mod keywords;
#[cfg(feature = "regex")]
pub mod lexer;
mod moore_mealy;
#[cfg(feature = "regex")]
pub mod regex;
mod subset;
mod two_way;
mod word_list;

pub use epsilon::remove_epsilon;
pub use fa_model::{self, Dfa, LimitError, Limits, Mealy, Moore, Nfa, Origins, StateId, TwoWay};
#[doc(hidden)]
pub use keywords::KeywordTrie;
pub use keywords::from_keywords;
pub use moore_mealy::{to_mealy, to_moore};
pub use subset::{Subsets, determinize, subset_construction};
pub use two_way::from_two_way;
pub use word_list::from_words;

/// Builds a machine that is well-formed by construction, so that only a limit can stop it.
fn build(mut builder: fa_model::Builder<Nfa>, limits: &Limits) -> Result<Nfa, LimitError> {
    builder.limits(limits);
    builder.build().map_err(|error| match error {
        fa_model::BuildError::Limit(limit) => limit,
        other => unreachable!("a generated machine is well-formed: {other}"),
    })
}
