#![doc = include_str!("../README.md")]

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
