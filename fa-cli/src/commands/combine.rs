//! The closure operations.

use fa_io::explain;
use fa_model::{LimitError, Limits, Nfa};
use fa_ops::Operation;

use crate::failure::Outcome;
use crate::job::Job;
use crate::operand::Operand;
use crate::source::Source;

/// Reads all operands first, so that a bad one is reported before any work is done.
fn acceptors(job: &mut Job<'_>, sources: &[&Source]) -> Outcome<(Operand, Vec<Operand>)> {
    let first = job.acceptor(sources[0])?;
    Ok((first, sources[1..].iter().map(|source| job.acceptor(source)).collect::<Outcome<_>>()?))
}

pub fn product(job: &mut Job<'_>, sources: &[&Source], operation: Operation) -> Outcome<bool> {
    let (first, others) = acceptors(job, sources)?;
    let mut result = job.deterministic(first)?;
    for next in others {
        let next = job.deterministic(next)?;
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
    job.deliver_constructed(result)
}

pub fn complement(job: &mut Job<'_>, source: &Source) -> Outcome<bool> {
    let operand = job.acceptor(source)?;
    let operand = job.deterministic(operand)?;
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
    let (first, others) = acceptors(job, sources)?;
    let result = others
        .iter()
        .try_fold(first.graph().clone(), |all, next| join(&all, next.graph(), &job.limits))?;
    job.deliver(Operand::unnamed(result, &first.argument))
}

/// An operation whose result begins with the operand's states, which keep their names.
pub fn on_same_states(
    job: &mut Job<'_>,
    source: &Source,
    change: impl FnOnce(&Operand, &Limits) -> Result<Nfa, LimitError>,
) -> Outcome<bool> {
    let operand = job.acceptor(source)?;
    let result = change(&operand, &job.limits)?;
    let names = operand.names.covering(result.state_count()).into_owned();
    job.deliver(operand.derived(result, Some(names)))
}

pub fn near(job: &mut Job<'_>, source: &Source, edits: usize) -> Outcome<bool> {
    let operand = job.acceptor(source)?;
    job.deliver(Operand::unnamed(fa_ops::near(operand.graph(), edits, &job.limits)?, source))
}
