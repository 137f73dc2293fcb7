//! `minimize`, `reduce` and `merge-rows`.

use fa_io::explain;
use fa_minimize::Minimizable;
use fa_model::Machine;

use crate::arguments::source::Source;
use crate::failure::{Failure, Outcome};
use crate::job::Job;
use crate::minimizing::{Method, explain_brzozowski, for_each_kind, from_dfa, minimized};
use crate::operand::Operand;

pub fn minimize(
    job: &mut Job<'_>,
    source: &Source,
    method: Method,
    verifies: bool,
) -> Outcome<bool> {
    let operand = job.one_way(source)?;
    if !verifies {
        let result = minimized(job, operand, method)?;
        return job.emit(&result);
    }
    let options = method.options(job, &operand);
    let deterministic = if explain_brzozowski(job, &operand, method)? {
        None
    } else if operand.graph().is_deterministic() {
        Some(operand.clone())
    } else {
        job.if_shown(&[&operand], |job| job.subsets(&operand))?
    };
    let checked = match deterministic {
        Some(dfa) => {
            let result = from_dfa(job, &dfa, &options)?;
            let holds = super::decide::equivalent(&operand, &result, &job.limits)?.holds()
                && for_each_kind!(result, |machine| fa_minimize::is_minimal(machine, &job.limits))?;
            holds.then_some(result)
        }
        None => fa_minimize::minimize_nfa_verified(operand.graph(), &options)?
            .map(|dfa| operand.derived(dfa, None)),
    };
    let Some(result) = checked else {
        return Err(Failure::usage(
            "the result failed --verify, which is a bug; please report it with the input",
        ));
    };
    job.output.note("verified: the result is equivalent to the input, and minimal");
    job.emit(&result)
}

pub fn reduce(job: &mut Job<'_>, source: &Source) -> Outcome<bool> {
    let operand = job.acceptor(source)?;
    let reduced = fa_minimize::reduce(operand.graph(), &job.limits)?;
    let names = job
        .names_by_origin(reduced.nfa(), &[&operand])
        .then(|| operand.names.of_blocks(&reduced.origins()));
    job.deliver(operand.derived(reduced.into_nfa(), names))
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
