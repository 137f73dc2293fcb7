//! The closure operations.

use fa_io::explain::{self, Explanation};
use fa_model::{LimitError, Limits, Nfa, StateNames};
use fa_ops::Operation;

use crate::arguments::source::Source;
use crate::failure::Outcome;
use crate::job::Job;
use crate::minimizing::{small_dfa, trap};
use crate::operand::Operand;

/// Reads all operands first, so that a bad one is reported before any work is done.
fn acceptors(job: &mut Job<'_>, sources: &[&Source]) -> Outcome<Vec<Operand>> {
    sources.iter().map(|source| job.acceptor(source)).collect()
}

fn graphs(operands: &[Operand]) -> Vec<&Nfa> {
    operands.iter().map(Operand::graph).collect()
}

pub fn product(job: &mut Job<'_>, sources: &[&Source], operation: Operation) -> Outcome<bool> {
    let operands = acceptors(job, sources)?;
    let construct = |job: &mut Job<'_>| textbook_product(job, &operands, operation);
    if let Some(result) =
        job.unless_only_minimized(&operands.iter().collect::<Vec<_>>(), construct)?
    {
        drop(operands);
        return job.deliver_constructed(result);
    }
    let trap = trap(job, operands.iter().all(|operand| operand.is_complete_dfa));
    let minimal = fa_ops::minimal_product(&graphs(&operands), operation, trap, &job.limits)?;
    job.emit(&operands[0].derived(minimal, None))
}

pub fn as_nfa(
    job: &mut Job<'_>,
    sources: &[&Source],
    combine: fn(&[&Nfa], &Limits) -> Result<Nfa, LimitError>,
) -> Outcome<bool> {
    let operands = acceptors(job, sources)?;
    job.deliver(Operand::unnamed(combine(&graphs(&operands), &job.limits)?, &operands[0].argument))
}

fn textbook_product(
    job: &mut Job<'_>,
    operands: &[Operand],
    operation: Operation,
) -> Outcome<Operand> {
    let mut result = job.deterministic(operands[0].clone())?;
    for (at, next) in operands.iter().enumerate().skip(1) {
        if job.shown_states(&[&result]) == 0 {
            // No later product will show, so the library may take them in any order.
            let rest = [&result].into_iter().chain(&operands[at..]);
            let is_complete_dfa = rest.clone().all(|operand| operand.is_complete_dfa);
            let graphs: Vec<_> = rest.map(Operand::graph).collect();
            let dfa = fa_ops::product_of_all(&graphs, operation, &job.limits)?;
            return Ok(Operand { is_complete_dfa, ..result.derived(dfa, None) });
        }
        let next = job.deterministic(next.clone())?;
        job.explain(|limits| {
            explain::product(
                [(&result.dfa(), &result.names), (&next.dfa(), &next.names)],
                operation,
                limits,
            )
        })?;
        let product = fa_ops::product(result.graph(), next.graph(), operation, &job.limits)?;
        let names = job
            .names_by_origin(product.dfa(), &[&result, &next])
            .then(|| product.names(&result.names, &next.names));
        result = Operand {
            is_complete_dfa: result.is_complete_dfa && next.is_complete_dfa,
            ..result.derived(product.into_dfa(), names)
        };
    }
    Ok(result)
}

pub fn complement(job: &mut Job<'_>, source: &Source) -> Outcome<bool> {
    let operand = job.acceptor(source)?;
    let operand =
        match job.unless_only_minimized(&[&operand], |job| job.deterministic(operand.clone()))? {
            Some(dfa) => dfa,
            None => operand.derived(small_dfa(operand.graph(), &job.limits)?, None),
        };
    job.explain(|limits| explain::complement(&operand.dfa(), &operand.names, limits))?;
    let (result, order) =
        fa_ops::complement(operand.graph(), &job.limits)?.canonical(&job.limits)?;
    let name = |state: &fa_model::StateId| {
        if state.index() < operand.graph().state_count() {
            operand.names.get(*state)
        } else {
            "∅".into()
        }
    };
    let names = job.names_by_origin(&result, &[&operand]).then(|| order.iter().map(name).collect());
    job.deliver_constructed(operand.derived(result, names))
}

pub fn fold(
    job: &mut Job<'_>,
    sources: &[&Source],
    join: fn(&Nfa, &Nfa, &Limits) -> Result<Nfa, LimitError>,
) -> Outcome<bool> {
    let operands = acceptors(job, sources)?;
    let first = &operands[0];
    let result = operands[1..]
        .iter()
        .try_fold(first.graph().clone(), |all, next| join(&all, next.graph(), &job.limits))?;
    job.deliver(Operand::unnamed(result, &first.argument))
}

pub fn concat(job: &mut Job<'_>, sources: &[&Source]) -> Outcome<bool> {
    let operands = acceptors(job, sources)?;
    let named: Vec<_> = operands.iter().map(|operand| (operand.graph(), &*operand.names)).collect();
    job.explain(|limits| explain::concatenation(&named, limits))?;
    job.deliver(Operand::unnamed(
        fa_ops::concat_all(&graphs(&operands), &job.limits)?,
        &operands[0].argument,
    ))
}

/// An operation whose result begins with the operand's states, which keep their names.
pub fn on_same_states(
    job: &mut Job<'_>,
    source: &Source,
    change: fn(&Nfa, &Limits) -> Result<Nfa, LimitError>,
    steps: fn(&Nfa, &StateNames, &Limits) -> Result<Explanation, fa_io::Error>,
) -> Outcome<bool> {
    let operand = job.acceptor(source)?;
    job.explain(|limits| steps(operand.graph(), &operand.names, limits))?;
    let result = change(operand.graph(), &job.limits)?;
    deliver_on_same_states(job, &operand, result)
}

fn deliver_on_same_states(job: &mut Job<'_>, operand: &Operand, result: Nfa) -> Outcome<bool> {
    let names = operand.names.covering(result.state_count()).into_owned();
    job.deliver(operand.derived(result, Some(names)))
}

pub fn quotient(job: &mut Job<'_>, source: &Source, text: &str, is_state: bool) -> Outcome<bool> {
    let operand = job.acceptor(source)?;
    let result = if is_state {
        fa_ops::from_state(operand.graph(), operand.state(text)?)
    } else {
        fa_ops::quotient(operand.graph(), job.prefix(&operand, text), &job.limits)?
    };
    deliver_on_same_states(job, &operand, result)
}

pub fn near(job: &mut Job<'_>, source: &Source, edits: usize) -> Outcome<bool> {
    let operand = job.acceptor(source)?;
    job.deliver(Operand::unnamed(fa_ops::near(operand.graph(), edits, &job.limits)?, source))
}
