//! One exercise of an assignment, with its solution read.

use fa_formats::Format;
use fa_model::{Dfa, Machine, SymbolSet};

use super::requirement::Requirement;

#[derive(Clone, Debug)]
pub(super) struct Exercise {
    pub name: String,
    /// If there are none, the name finds the files.
    pub files: Vec<glob::Pattern>,
    pub points: f64,
    /// It is one-way.
    pub solution: Machine,
    /// The solution as a small DFA, if it is an acceptor that has one.
    pub minimal: Option<Dfa>,
    pub requirements: Vec<Requirement>,
    pub alphabet: Option<SymbolSet>,
    /// The symbols that the solution or the alphabet singles out.
    pub symbols: SymbolSet,
    /// The syntaxes in which an expression is tried, in order.
    pub syntaxes: Vec<Format>,
    pub comma_lists: bool,
    pub shows_repairs: bool,
    /// The share of the points for a DFA that is one edit from right, and two.
    pub repair_credit: Vec<f64>,
}
