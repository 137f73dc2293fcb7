//! One operand, as it was read.

use fa_model::{Machine, StateNames};

use crate::{Diagnostic, Form, Format};

/// One of some [`Operands`](crate::Operands), as it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Operand {
    /// The machine.
    pub machine: Machine,
    /// The names of its states.
    pub names: StateNames,
    /// The format, if it is a machine's file.
    pub format: Option<Format>,
    /// What it was written as.
    pub form: Form,
    /// As in [`Loaded`](crate::Loaded).
    pub tracks: Option<String>,
    /// Whether every state had a move on every symbol, before an alphabet was set.
    pub was_complete: bool,
    /// What may not be as its author meant.
    pub warnings: Vec<Diagnostic>,
}

impl Operand {
    pub(super) fn unnamed(machine: Machine, form: Form, warnings: Vec<Diagnostic>) -> Self {
        let was_complete = machine.graph().is_complete();
        Self {
            machine,
            names: StateNames::default(),
            format: None,
            form,
            tracks: None,
            was_complete,
            warnings,
        }
    }
}
