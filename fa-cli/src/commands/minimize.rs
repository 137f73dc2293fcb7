//! `minimize` and `merge-rows`.

use fa_io::explain;
use fa_minimize::{Algorithm, Minimizable, Options, Trap};
use fa_model::Machine;

use crate::failure::{Failure, Outcome};
use crate::job::Job;
use crate::operand::Operand;
use crate::source::Source;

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

pub(super) use for_each_kind;

pub fn minimize(
    job: &mut Job<'_>,
    source: &Source,
    algorithm: Algorithm,
    verifies: bool,
) -> Outcome<bool> {
    let operand = job.one_way(source)?;
    let result = minimized(job, operand.clone(), algorithm)?;
    if verifies {
        let is_equivalent = super::decide::equivalent(&operand, &result, &job.limits)?.holds();
        if !is_equivalent
            || !for_each_kind!(result, |machine| fa_minimize::is_minimal(machine, &job.limits))?
        {
            return Err(Failure::usage(
                "the result failed --verify, which is a bug; please report it with the input",
            ));
        }
        job.output.note("verified: the result is equivalent to the input, and minimal");
    }
    job.emit(&result)
}

pub fn minimized(job: &mut Job<'_>, operand: Operand, algorithm: Algorithm) -> Outcome<Operand> {
    let operand = job.made_one_way(operand)?;
    let operand = job.deterministic(operand)?;
    let is_complete = job.options.complete || operand.is_complete_dfa && !job.options.partial;
    let options = Options::new()
        .algorithm(algorithm)
        .trap(if is_complete { Trap::Complete } else { Trap::Partial })
        .limits(&job.limits);
    for_each_kind!(operand, |machine| minimized_kind(job, &operand, machine, &options))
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

pub fn merge_rows(job: &mut Job<'_>, source: &Source) -> Outcome<bool> {
    let operand = job.one_way(source)?;
    let operand = job.deterministic(operand)?;
    let result = for_each_kind!(operand, |machine| merged_kind(job, &operand, machine))?;
    job.deliver_constructed(result)
}

fn merged_kind<M: Minimizable + Into<Machine>>(
    job: &mut Job<'_>,
    operand: &Operand,
    machine: &M,
) -> Outcome<Operand> {
    job.explain(|limits| explain::row_merging(machine, &operand.names, limits))?;
    let merged = fa_minimize::merge_rows(machine, &job.limits)?;
    let result: Machine = merged.machine.into();
    let states = result.graph().state_count();
    if states > merged.minimal_states {
        job.output.warn(format!(
            "the result is not minimal: it has {states} states, and `fa minimize` gives {}",
            merged.minimal_states
        ));
    }
    let names = job
        .names_by_origin(result.graph(), &[operand])
        .then(|| operand.names.of_blocks(&merged.origins));
    Ok(operand.derived(result, names))
}
