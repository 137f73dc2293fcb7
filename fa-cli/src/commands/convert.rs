//! The commands that turn one machine into another form.

use fa_convert::regex::{Regex, Syntax, thompson_construction};
use fa_io::{Form, explain};
use fa_minimize::{Options, Trap, minimize_nfa};
use fa_model::Machine;
use fa_model::generate::Family;
use serde_json::json;

use crate::arguments::source::Source;
use crate::failure::{Failure, Outcome};
use crate::job::Job;
use crate::operand::Operand;

/// How far `to-regex` looks for the minimal DFA of a small machine.
const MAX_STATES_FOR_REGEX: usize = 20_000;

pub fn convert(job: &mut Job<'_>, source: &Source, wants_thompson: bool) -> Outcome<bool> {
    let operand = job.load(source)?;
    let operand = match &operand.form {
        Form::Expression(regex) if wants_thompson || job.wants_steps() => {
            let mut built = thompson_construction(regex, &job.limits)?;
            built.nfa = built.nfa.with_alphabet(&operand.symbols()?, &job.limits)?;
            job.explain(|limits| explain::thompson(&built, limits))?;
            operand.derived(built.nfa, None)
        }
        _ if wants_thompson => {
            return Err(Failure::usage(format!(
                "--thompson is for an expression, and {} is none",
                operand.argument
            )));
        }
        Form::Grammar(grammar) => {
            job.explain(|limits| explain::from_grammar(grammar, limits))?;
            operand
        }
        _ => explain_keywords(job, &operand).map(|_| operand)?,
    };
    job.deliver(operand)
}

/// Tells whether the operand is a list of keywords, and has been explained.
fn explain_keywords(job: &mut Job<'_>, operand: &Operand) -> Outcome<bool> {
    let (Form::Keywords(text), true) = (&operand.form, job.wants_steps()) else { return Ok(false) };
    let (keywords, symbols) =
        (Vec::from_iter(text.lines().filter(|line| !line.is_empty())), operand.symbols()?);
    job.explain(|limits| explain::keywords(&keywords, &symbols, limits))?;
    Ok(true)
}

pub fn determinize(job: &mut Job<'_>, source: &Source) -> Outcome<bool> {
    let operand = job.acceptor(source)?;
    match explain_keywords(job, &operand) {
        Ok(true) => return job.deliver(operand),
        // Keywords that share their beginnings may have too large an NFA, and yet a small DFA.
        Ok(false) | Err(Failure::Limit(_)) => {}
        Err(other) => return Err(other),
    }
    match job.unless_only_minimized(&[&operand], |job| job.subsets(&operand))? {
        Some(result) => job.deliver_constructed(result),
        None => job.deliver(operand.derived(operand.machine.clone(), None)),
    }
}

pub fn remove_epsilon(job: &mut Job<'_>, source: &Source) -> Outcome<bool> {
    let operand = job.acceptor(source)?;
    job.explain(|limits| explain::epsilon_removal(operand.graph(), &operand.names, limits))?;
    job.deliver(operand.with(fa_convert::remove_epsilon(operand.graph(), &job.limits)?))
}

pub fn trim(job: &mut Job<'_>, source: &Source) -> Outcome<bool> {
    let operand = job.load(source)?;
    let (machine, kept) = operand.machine.trimmed();
    job.deliver(
        operand.derived(machine, operand.has_known_names.then(|| operand.names.select(&kept))),
    )
}

pub fn to_regex(job: &mut Job<'_>, source: &Source, syntax: Syntax) -> Outcome<bool> {
    let operand = job.acceptor(source)?;
    let nfa = operand.graph();
    // A DFA that is much larger than the machine would not give the shorter expression.
    let minimal = job.if_small(MAX_STATES_FOR_REGEX.max(3 * nfa.state_count()), |job| {
        Ok(minimize_nfa(nfa, &Options::new().trap(Trap::Partial).limits(&job.limits))?)
    })?;
    let regex = match minimal {
        Some(minimal) => Regex::from_nfa_and_minimal(nfa, &minimal, syntax, &job.limits)?,
        None => Regex::from_nfa(nfa, syntax, &job.limits)?,
    };
    let text = regex.to_text(syntax, &job.limits).map_err(|error| match Failure::from(error) {
        Failure::Usage(cause) => Failure::Usage(format!(
            "{cause}; {}",
            match syntax {
                Syntax::Textbook => "leave out --textbook, or narrow --alphabet",
                Syntax::Standard => "add --textbook",
                _ => "choose another --syntax, or narrow --alphabet",
            }
        )),
        other => other,
    })?;
    job.explain(|limits| {
        explain::state_elimination(operand.graph(), &operand.names, syntax, limits)
    })?;
    job.output.answer(&text, json!({"regex": text}))?;
    Ok(true)
}

pub fn to_moore(job: &mut Job<'_>, source: &Source) -> Outcome<bool> {
    let operand = job.load(source)?;
    let mealy = match &operand.machine {
        Machine::Mealy(mealy) => mealy,
        Machine::Moore(_) if !job.wants_steps() => return job.deliver(operand),
        _ => return Err(operand.wrong_kind("a Mealy machine")),
    };
    job.explain(|limits| explain::to_moore(mealy, &operand.names, limits))?;
    let (moore, origins) = fa_convert::to_moore(mealy, &job.limits)?;
    let names = job
        .names_by_origin(moore.domain(), &[&operand])
        .then(|| operand.names.of_outputs(&origins, &moore));
    job.deliver(operand.derived(moore, names))
}

pub fn to_mealy(job: &mut Job<'_>, source: &Source) -> Outcome<bool> {
    let operand = job.load(source)?;
    let moore = match &operand.machine {
        Machine::Moore(moore) => moore,
        Machine::Mealy(_) if !job.wants_steps() => return job.deliver(operand),
        _ => return Err(operand.wrong_kind("a Moore machine")),
    };
    job.explain(|limits| explain::to_mealy(moore, &operand.names, limits))?;
    job.deliver(operand.with(fa_convert::to_mealy(moore)))
}

pub fn generate(job: &mut Job<'_>, family: Family, states: usize, seed: u64) -> Outcome<bool> {
    let symbols = job
        .options
        .symbols
        .as_ref()
        .map_or(Some(2), |count| count.to_str()?.parse().ok().filter(|&count| count > 0));
    let symbols = symbols
        .ok_or_else(|| Failure::usage("here --symbols takes the number of symbols, at least 1"))?;
    job.deliver(Operand::unnamed(
        family.generate(states, symbols, seed, &job.limits)?,
        family.name(),
    ))
}
