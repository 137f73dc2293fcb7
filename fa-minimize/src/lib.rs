//! Minimization of DFAs, Moore machines and Mealy machines.
//!
//! ```
//! use fa_minimize::{Dfa, minimize};
//!
//! // Three states, where one would do for `a*`.
//! let mut builder = Dfa::builder();
//! let [p, q, r] = [(); 3].map(|()| builder.add_state());
//! builder.start(p).accept(p).accept(q).accept(r);
//! builder.add_move(p, 'a', q).add_move(q, 'a', r).add_move(r, 'a', q);
//!
//! let minimal = minimize(&builder.build()?);
//! assert_eq!(minimal.state_count(), 1);
//! assert!(minimal.accepts("aaa"));
//! # Ok::<(), fa_minimize::fa_model::BuildError>(())
//! ```
//!
//! Every [`Algorithm`] gives the same machine, numbered breadth-first in symbol order.
//! [`minimize_with`] takes the choice, and [`Limits`]. Costs are given for n states, m moves and k
//! classes of symbols.
//!
//! # Features
//!
//! - `rayon` (default): large inputs use several threads. Results do not depend on it.
//! - `brzozowski` (default): that algorithm, which needs `fa-convert`.

mod acyclic;
mod auto;
#[cfg(feature = "brzozowski")]
mod brzozowski;
mod hopcroft;
mod merge_rows;
mod moore;
mod nerode;
mod options;
mod parallel;
mod partition;
mod pipeline;
mod race;
mod steps;
mod strides;
mod table_filling;
mod verify;

pub use fa_model::{self, Dfa, LimitError, Limits, Mealy, Moore, Origins, StateId, Word};
pub use merge_rows::{MergedRows, merge_rows};
pub use nerode::NerodeClasses;
pub use options::{Algorithm, Error, Options, Trap};
pub use pipeline::{Minimizable, Minimized, minimize, minimize_with};
pub use race::{Finish, Lap, race};
pub use steps::{Split, Step, Worked, minimize_in_steps};
pub use table_filling::PairTable;
pub use verify::is_minimal;
