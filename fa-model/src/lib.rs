//! Alphabets and finite automata, which the other `fa` crates work on.
//!
//! ```
//! use fa_model::Dfa;
//!
//! // Words with an even number of `a`s.
//! let mut builder = Dfa::builder();
//! let (even, odd) = (builder.add_state(), builder.add_state());
//! builder.start(even).accept(even);
//! builder.add_move(even, 'a', odd).add_move(even, 'b', even);
//! builder.add_move(odd, 'a', even).add_move(odd, 'b', odd);
//! let dfa = builder.build()?;
//!
//! assert!(dfa.accepts("abba"));
//! assert!(!dfa.accepts("ab"));
//! # Ok::<(), fa_model::BuildError>(())
//! ```
//!
//! - A symbol is a character, a name or a bit vector, and is known by its text. An [`Alphabet`]
//!   splits its symbols into classes, and moves are keyed by [`ClassId`].
//! - [`Nfa`], [`Dfa`], [`Moore`], [`Mealy`] and [`TwoWay`] are immutable, `Send`, `Sync` and cheap
//!   to clone. A [`Builder`] makes them. [`StateNames`] live beside them.
//! - Whatever can blow up takes [`Limits`].
//! - `&Nfa` implements petgraph's visit traits: see [`graph`].
//!
//! Costs are given for n states, m moves and k classes.

mod builder;
#[doc(hidden)]
pub mod engine;
pub mod generate;
pub mod graph;
mod id;
mod limits;
mod machines;
mod names;
mod symbols;

pub use builder::{BuildError, Builder, IntoLabel, Label};
pub use engine::table::Moves;
pub use id::{ClassId, StateId};
pub use limits::{LimitError, Limits, Progress, Resource, Stage};
pub use machines::{
    Configuration, Dfa, Direction, Kind, Machine, Mealy, Moore, Nfa, Summary, TapeEnd,
    Transduction, TwoWay, TwoWayOutcome, TwoWayRun, WordMove,
};
pub use names::{Origins, StateNames};
pub use symbols::{Alphabet, BitVectors, Decision, Input, SymbolSet, Word, natural_cmp};
