//! `run`.

use std::path::Path;

use fa_io::explain;
use fa_model::{Machine, Stage, Transduction, TwoWay, TwoWayOutcome, Word};
use serde_json::{Value, json};

use crate::failure::{Failure, Outcome};
use crate::job::Job;
use crate::operand::Operand;
use crate::output::Field;
use crate::terminal::{as_cell, painted};

/// A trace shows this many of the symbols that are still to be read.
const LOOK_AHEAD: usize = 40;

pub fn run(
    job: &mut Job<'_>,
    operand: &Operand,
    words: &[String],
    file: Option<&Path>,
    traces: bool,
) -> Outcome<bool> {
    let file = file
        .map(|file| job.list(file, &operand.graph().alphabet().listed_symbols()))
        .transpose()?;
    let mut all_hold = true;
    let listed = file.iter().flat_map(|file| file.lines());
    let mut texts = words.iter().map(String::as_str).chain(listed).peekable();
    while let Some(text) = texts.next() {
        job.limits.check(Stage::Running)?;
        let word = job.word(operand, text);
        match run_one(job, operand, &word, traces, &mut all_hold) {
            Err(failure) if failure.is_closed_pipe() && (!all_hold || texts.peek().is_none()) => {
                break;
            }
            other => other?,
        }
    }
    Ok(all_hold)
}

/// Lists the words that do not get the verdicts in a file. Steps and traces are for those alone.
pub fn test(job: &mut Job<'_>, operand: &Operand, file: &Path, traces: bool) -> Outcome<bool> {
    let text = job.text(file)?;
    let (mut count, mut lines, mut failures) = (0, Vec::new(), Vec::new());
    for (spelled, expected) in text.verdicts() {
        job.limits.check(Stage::Running)?;
        let word = job.word(operand, spelled);
        count += 1;
        if operand.graph().accepts(&word) == expected {
            continue;
        }
        job.explain(|limits| explain::run(&operand.machine, &operand.names, &word, limits))?;
        let mut fields = json!({"word": word.symbols(), "accepted": !expected});
        if traces {
            let (shown, steps): (Vec<_>, Vec<_>) =
                one_way_trace(job, operand, &word)?.into_iter().unzip();
            lines.extend(shown);
            fields["trace"] = steps.into();
        }
        lines.push(format!("wrongly {}\t{word}", if expected { "rejects" } else { "accepts" }));
        failures.push(fields);
    }
    if count == 0 {
        return Err(Failure::usage(format!("{}: there are no tests", text.name())));
    }
    let (failed, holds) = (failures.len(), failures.is_empty());
    let fields = json!({"holds": holds, "tests": count, "failures": failures});
    if holds {
        if job.wants_steps() {
            job.output.note("steps are shown for the words that fail, and none does");
        }
        job.output.confirm(&format!("yes: {count} of {count} tests pass"), fields)?;
    } else {
        lines.push(format!("no: {} of {count} tests pass", count - failed));
        job.output.answer(&lines.join("\n"), fields)?;
    }
    Ok(holds)
}

/// Clears `all_hold` for a word that fails, before printing can go wrong.
fn run_one(
    job: &mut Job<'_>,
    operand: &Operand,
    word: &Word,
    traces: bool,
    all_hold: &mut bool,
) -> Outcome {
    job.explain(|limits| explain::run(&operand.machine, &operand.names, word, limits))?;
    let is_over_alphabet = || operand.graph().alphabet().first_unknown(word).is_none();
    let printed = |job: &mut Job<'_>, run: Transduction| {
        if !run.finished && is_over_alphabet() {
            job.output.note(format!(
                "the run on {word} stops after {} symbols, for want of a move",
                run.states.len() - 1
            ));
        }
        (run.finished, Some(run.output))
    };
    let mut trace = Vec::new();
    let (holds, output) = match &operand.machine {
        Machine::Moore(moore) => printed(job, moore.run(word)),
        Machine::Mealy(mealy) => printed(job, mealy.run(word)),
        Machine::TwoWay(machine) => {
            let accepted = two_way(job, machine, operand, word, traces.then_some(&mut trace))?;
            (accepted && is_over_alphabet(), None)
        }
        _ => (operand.graph().accepts(word), None),
    };
    *all_hold &= holds;
    if traces && trace.is_empty() {
        trace = one_way_trace(job, operand, word)?;
    }
    let (mut lines, steps): (Vec<_>, Vec<_>) = trace.into_iter().unzip();
    let mut fields = vec![("word", Field::Word(word))];
    match &output {
        Some(output) => {
            fields.extend([
                ("finished", Field::Value(holds.into())),
                ("output", Field::Word(output)),
            ]);
        }
        None => fields.push(("accepted", Field::Value(holds.into()))),
    }
    if traces {
        fields.push(("trace", Field::Value(steps.into())));
    }
    let has_colour = job.output.has_colour();
    let text = || {
        lines.push(match &output {
            Some(output) => output.to_string(),
            None => {
                painted(if holds { "accept\t" } else { "reject\t" }, has_colour).into_owned()
                    + &word.to_string()
            }
        });
        lines.join("\n")
    };
    job.output.item_with_words(text, fields)
}

/// Each configuration, as a line and as JSON.
type Trace = Vec<(String, Value)>;

fn one_way_trace(job: &Job<'_>, operand: &Operand, word: &Word) -> Outcome<Trace> {
    let (graph, names) = (operand.graph(), &operand.names);
    let configuration = |(read, states): (usize, Vec<_>)| {
        job.limits.check(Stage::Running)?;
        let shown = as_cell(names.in_run(graph, &states));
        let end = word.len().min(read + LOOK_AHEAD);
        let line = format!(
            "  {shown}\t{}{}",
            word.slice(read..end),
            if end < word.len() { "…" } else { "" }
        );
        let names = || states.iter().map(|&state| names.get(state)).collect::<Vec<_>>();
        let wants_fields = job.output.wants_fields();
        Ok((
            line,
            if wants_fields { json!({"read": read, "states": names()}) } else { Value::Null },
        ))
    };
    graph.trace(word).enumerate().map(configuration).collect()
}

fn two_way(
    job: &mut Job<'_>,
    machine: &TwoWay,
    operand: &Operand,
    word: &Word,
    trace: Option<&mut Trace>,
) -> Outcome<bool> {
    let run = machine.run(word, &job.limits)?;
    if run.outcome == TwoWayOutcome::Looped {
        job.output.note(format!(
            "the run on {word} loops: a configuration repeats after {} moves",
            run.steps
        ));
    }
    if let Some(trace) = trace {
        for at in machine.trace(word).take(run.steps + 1) {
            job.limits.check(Stage::Running)?;
            let state = operand.names.get(at.state);
            trace.push((
                format!("  {}\t{}", as_cell(&*state), as_cell(at.tape(word))),
                json!({"position": at.position, "states": [state]}),
            ));
        }
    }
    Ok(run.outcome == TwoWayOutcome::Accepted)
}
