//! `distinguish`.

use fa_model::{StateId, Word};
use fa_ops::{Printer, Side};
use serde_json::{Value, json};

use super::decide::{equivalent, show};
use crate::arguments::source::Source;
use crate::failure::{Failure, Outcome};
use crate::job::Job;
use crate::operand::Operand;

pub fn words(job: &mut Job<'_>, source: &Source, x: &str, y: &str) -> Outcome<bool> {
    let operand = job.one_way(source)?;
    let (x, y) = (job.prefix(&operand, x), job.prefix(&operand, y));
    if operand.machine.has_output() {
        let state = |word: &Word| {
            let state = operand.graph().reach(operand.graph().starts(), word).pop();
            state.ok_or_else(|| {
                Failure::usage(format!(
                    "{}: the run on {} stops for want of a move",
                    operand.argument,
                    show(word)
                ))
            })
        };
        return by_state(job, &operand, [state(&x)?, state(&y)?], [&show(&x), &show(&y)], "after");
    }
    let Some(suffix) = fa_ops::distinguish(operand.graph(), &x, &y, &job.limits)? else {
        return alike(job, &show(&x), &show(&y));
    };
    let mut both = [x, y];
    both.iter_mut().for_each(|word| word.extend(suffix.symbols()));
    both.sort_by_key(|word| !operand.graph().accepts(word));
    let text = format!(
        "yes: the suffix {} tells them apart, since {} is accepted and {} is not",
        show(&suffix),
        show(&both[0]),
        show(&both[1])
    );
    told_apart(job, &text, &suffix, None)
}

pub fn states(job: &mut Job<'_>, source: &Source, p: &str, q: &str) -> Outcome<bool> {
    let operand = job.one_way(source)?;
    by_state(job, &operand, [operand.state(p)?, operand.state(q)?], [p, q], "from")
}

/// The user knows the states as `p` and `q`, which `preposition` goes before.
fn by_state(
    job: &mut Job<'_>,
    operand: &Operand,
    states: [StateId; 2],
    [p, q]: [&str; 2],
    preposition: &str,
) -> Outcome<bool> {
    let [a, b] = [operand.started_at(states[0])?, operand.started_at(states[1])?];
    let verdict = equivalent(&a, &b, &job.limits)?;
    let Some(suffix) = verdict.witness() else { return alike(job, p, q) };
    let printers = Printer::of(&a.machine).zip(Printer::of(&b.machine));
    let outputs = printers.map(|(a, b)| Printer::outputs_on([a, b], suffix));
    let reason = match (&outputs, verdict.accepted_by()) {
        (Some([first, second]), _) => {
            format!("it prints {first} {preposition} {p}, and {second} {preposition} {q}")
        }
        (_, Some(Side::First)) => format!("it is accepted from {p} and not from {q}"),
        _ => format!("it is accepted from {q} and not from {p}"),
    };
    let text = format!("yes: the suffix {} tells them apart, since {reason}", show(suffix));
    told_apart(job, &text, suffix, outputs)
}

fn told_apart(
    job: &mut Job<'_>,
    text: &str,
    suffix: &Word,
    outputs: Option<[String; 2]>,
) -> Outcome<bool> {
    let mut fields = json!({"holds": true, "witness": suffix.symbols()});
    if let Some(outputs) = outputs {
        fields["outputs"] = Value::from(outputs);
    }
    job.output.keep_word("witness", suffix);
    job.output.answer(text, fields)?;
    Ok(true)
}

fn alike(job: &mut Job<'_>, x: &str, y: &str) -> Outcome<bool> {
    job.output
        .answer(&format!("no: no suffix tells {x} and {y} apart"), json!({"holds": false}))?;
    Ok(false)
}
