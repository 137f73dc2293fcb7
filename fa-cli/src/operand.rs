//! A machine as the commands pass it around.

use std::sync::Arc;

use fa_io::{Form, Format};
use fa_model::{Dfa, Machine, Nfa, StateId, StateNames, SymbolSet};

use crate::failure::{Failure, Outcome};

/// A machine with its names, which is cheap to clone.
#[derive(Clone)]
pub struct Operand {
    pub machine: Machine,
    pub names: Arc<StateNames>,
    /// Whether its user has seen those names, which is not so for the states of an expression.
    pub has_known_names: bool,
    /// Whether it was given as a complete DFA.
    pub is_complete_dfa: bool,
    pub format: Option<Format>,
    /// What it was written as, until it is changed.
    pub form: Form,
    pub argument: Arc<str>,
}

impl Operand {
    /// A machine that came from this one, with the names that it has here.
    pub fn derived(&self, machine: impl Into<Machine>, names: Option<StateNames>) -> Self {
        let has_known_names = self.has_known_names && names.is_some();
        Self {
            machine: machine.into(),
            names: Arc::new(names.unwrap_or_default()),
            has_known_names,
            form: Form::Machine,
            ..self.clone()
        }
    }

    /// A machine on the same states as this one.
    pub fn with(&self, machine: impl Into<Machine>) -> Self {
        Self { machine: machine.into(), form: Form::Machine, ..self.clone() }
    }

    pub fn unnamed(machine: impl Into<Machine>, argument: impl ToString) -> Self {
        Self {
            machine: machine.into(),
            names: Arc::default(),
            has_known_names: false,
            is_complete_dfa: false,
            format: None,
            form: Form::Machine,
            argument: argument.to_string().into(),
        }
    }

    pub fn graph(&self) -> &Nfa {
        self.machine.graph()
    }

    pub fn symbols(&self) -> Outcome<SymbolSet> {
        let alphabet = self.graph().alphabet();
        Ok(alphabet.union(alphabet.classes())?)
    }

    /// The machine, which `Job::deterministic` has made a DFA.
    pub fn dfa(&self) -> Dfa {
        self.graph().to_dfa().expect("the operand was determinized")
    }

    pub fn state(&self, name: &str) -> Outcome<StateId> {
        let state = self.names.find(name, self.graph().state_count());
        state
            .ok_or_else(|| Failure::usage(format!("{}: there is no state `{name}`", self.argument)))
    }

    /// The same machine, with `state` as its only start.
    pub fn started_at(&self, state: StateId) -> Outcome<Self> {
        let machine = fa_ops::started_at(&self.machine, state);
        Ok(self
            .with(machine.ok_or_else(|| self.wrong_kind("a one-way machine to start elsewhere"))?))
    }

    pub fn wrong_kind(&self, wanted: &str) -> Failure {
        Failure::usage(format!(
            "{}: this command needs {wanted}, but the machine's kind is {}",
            self.argument,
            self.machine.kind()
        ))
    }
}
