//! Minimizing an operand of any kind, which several commands and `--minimize` do.

use fa_io::explain;
use fa_minimize::{Algorithm, Minimizable, NfaStrategy, Options, SubsetsOrMinimal, Trap};
use fa_model::{Dfa, Limits, Machine, Nfa};

use crate::failure::Outcome;
use crate::job::Job;
use crate::operand::Operand;

/// Evaluates `$body` with `$machine` as the Moore machine, Mealy machine or DFA of an operand.
macro_rules! for_each_kind {
    ($operand:expr, |$machine:ident| $body:expr) => {
        match &$operand.machine {
            fa_model::Machine::Moore($machine) => $body,
            fa_model::Machine::Mealy($machine) => $body,
            _ => {
                let $machine = &$operand.dfa();
                $body
            }
        }
    };
}

pub(crate) use for_each_kind;

#[derive(Clone, Copy, Default)]
pub struct Method {
    pub algorithm: Algorithm,
    pub strategy: NfaStrategy,
}

impl Method {
    pub fn options(self, job: &Job<'_>, operand: &Operand) -> Options {
        let options = Options::new().algorithm(self.algorithm).strategy(self.strategy);
        options.trap(trap(job, operand.is_complete_dfa)).limits(&job.limits)
    }
}

/// `is_complete_dfa` says whether the operands were.
pub fn trap(job: &Job<'_>, is_complete_dfa: bool) -> Trap {
    let is_complete = job.options.complete || is_complete_dfa && !job.options.partial;
    if is_complete { Trap::Complete } else { Trap::Partial }
}

pub fn minimized(job: &mut Job<'_>, operand: Operand, method: Method) -> Outcome<Operand> {
    let operand = job.made_one_way(operand)?;
    let options = method.options(job, &operand);
    if explain_brzozowski(job, &operand, method)? {
        return Ok(operand.derived(fa_minimize::minimize_nfa(operand.graph(), &options)?, None));
    }
    let (nfa, shown) = (operand.graph(), job.shown_states(&[&operand]));
    let dfa = if nfa.is_deterministic() || shown == usize::MAX {
        job.deterministic(operand)?
    } else {
        match fa_minimize::subsets_or_minimal(nfa, shown, &options)? {
            SubsetsOrMinimal::Subsets(subsets) => job.named_subsets(&operand, subsets)?,
            SubsetsOrMinimal::Minimal(dfa) => return Ok(operand.derived(dfa, None)),
        }
    };
    from_dfa(job, &dfa, &options)
}

/// Tells whether there were such steps to add. They start from the NFA, and merge no states.
pub fn explain_brzozowski(job: &mut Job<'_>, operand: &Operand, method: Method) -> Outcome<bool> {
    if !job.wants_steps() || method.algorithm != Algorithm::Brzozowski {
        return Ok(false);
    }
    if operand.machine.has_output() {
        return Err(fa_minimize::Error::AcceptorsOnly(method.algorithm).into());
    }
    job.explain(|limits| explain::brzozowski(operand.graph(), &operand.names, limits))?;
    Ok(true)
}

pub fn from_dfa(job: &mut Job<'_>, operand: &Operand, options: &Options) -> Outcome<Operand> {
    for_each_kind!(operand, |machine| minimized_kind(job, operand, machine, options))
}

fn minimized_kind<M: Minimizable + Into<Machine>>(
    job: &mut Job<'_>,
    operand: &Operand,
    machine: &M,
    options: &Options,
) -> Outcome<Operand> {
    job.explain(|_| explain::minimization(machine, &operand.names, options))?;
    let minimized = fa_minimize::minimize_with(machine, options)?;
    let result: Machine = minimized.machine().clone().into();
    let names = job
        .names_by_origin(result.graph(), &[operand])
        .then(|| operand.names.of_blocks(&minimized.origins()));
    Ok(operand.derived(result, names))
}

/// The machine itself if it is deterministic, and else its minimal DFA without a trap.
pub fn small_dfa(nfa: &Nfa, limits: &Limits) -> Outcome<Dfa> {
    let minimal =
        || fa_minimize::minimize_nfa(nfa, &Options::new().trap(Trap::Partial).limits(limits));
    Ok(nfa.to_dfa().map_or_else(minimal, Ok)?)
}
