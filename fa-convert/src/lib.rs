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
mod subset;

pub use epsilon::remove_epsilon;
pub use fa_model::{self, Dfa, LimitError, Limits, Mealy, Moore, Nfa, Origins, StateId, TwoWay};
pub use subset::{Subsets, determinize, subset_construction};
