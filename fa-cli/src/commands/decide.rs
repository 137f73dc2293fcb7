//! The questions, each answered by yes, or by no with a witness.

use fa_io::explain;
use fa_model::{Limits, Word};
use fa_ops::{Printer, Side, Verdict};
use serde_json::json;

use crate::arguments::source::Source;
use crate::failure::Outcome;
use crate::job::Job;
use crate::operand::Operand;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question {
    Equivalent,
    Subset,
    Disjoint,
    Empty,
    Universal,
    Finite,
}

pub fn equivalent(a: &Operand, b: &Operand, limits: &Limits) -> Outcome<Verdict> {
    match (Printer::of(&a.machine), Printer::of(&b.machine)) {
        (None, None) => Ok(fa_ops::are_equivalent(a.graph(), b.graph(), limits)?),
        (Some(a), Some(b)) => Ok(fa_ops::outputs_agree(a, b, limits)?),
        (Some(_), None) => Err(b.wrong_kind("a second machine with output")),
        (None, Some(_)) => Err(b.wrong_kind("a second acceptor")),
    }
}

/// A word in a sentence, where it must be clear which blanks belong to it.
pub fn show(word: &Word) -> String {
    format!("{word:#}")
}

pub fn decide(job: &mut Job<'_>, sources: &[&Source], question: Question) -> Outcome<bool> {
    let load = |source: &&Source| {
        if question == Question::Equivalent { job.one_way(source) } else { job.acceptor(source) }
    };
    let operands: Vec<_> = sources.iter().map(load).collect::<Outcome<_>>()?;
    let (a, b, limits) = (&operands[0], &operands[operands.len() - 1], &job.limits);
    let verdict = match question {
        Question::Equivalent => equivalent(a, b, limits)?,
        Question::Subset => fa_ops::is_subset(a.graph(), b.graph(), limits)?,
        Question::Disjoint => fa_ops::is_intersection_empty(
            &operands.iter().map(Operand::graph).collect::<Vec<_>>(),
            limits,
        )?,
        Question::Empty => fa_ops::is_empty(a.graph()),
        Question::Universal => fa_ops::is_universal(a.graph(), limits)?,
        Question::Finite => fa_ops::is_finite(a.graph(), limits)?,
    };
    let witness = verdict.witness();
    let named: Vec<_> =
        operands.iter().map(|operand| (&operand.machine, &*operand.names)).collect();
    job.explain(|limits| match question {
        Question::Equivalent => explain::equivalence([named[0], named[1]], witness, limits),
        _ => explain::decision(&named, witness, limits),
    })?;

    let (yes, no) = match (question, verdict.accepted_by()) {
        (Question::Equivalent, None) => ("they are equivalent", "makes them print differently"),
        (Question::Equivalent, Some(Side::Second)) => ("", "is accepted only by the second"),
        (Question::Equivalent | Question::Subset, _) => {
            ("the second accepts every word of the first", "is accepted only by the first")
        }
        (Question::Disjoint, _) if operands.len() > 2 => {
            ("no word is accepted by all", "is accepted by all")
        }
        (Question::Disjoint, _) => ("no word is accepted by both", "is accepted by both"),
        (Question::Empty, _) => ("no word is accepted", "is accepted"),
        (Question::Universal, _) => ("every word is accepted", "is rejected"),
        (Question::Finite, _) => {
            ("only finitely many words are accepted", "is accepted, and can be pumped")
        }
    };
    let mut fields = json!({"holds": verdict.holds()});
    if let Some(word) = witness {
        fields["witness"] = word.symbols().into();
        job.output.keep_word("witness", word);
    }
    if let Some(side) = verdict.accepted_by() {
        fields["accepted_by"] = if side == Side::First { 1 } else { 2 }.into();
    }
    let mut outputs = String::new();
    if let (Some(word), Some(a), Some(b)) =
        (witness, Printer::of(&a.machine), Printer::of(&b.machine))
    {
        let [first, second] = Printer::outputs_on([a, b], word);
        outputs = format!(": the first prints {first}, and the second {second}");
        fields["outputs"] = json!([first, second]);
    }
    match witness {
        Some(word) => job.output.answer(&format!("no: {} {no}{outputs}", show(word)), fields)?,
        None => job.output.confirm(&format!("yes: {yes}"), fields)?,
    }
    if let (Some(word), Question::Equivalent | Question::Subset) = (witness, question) {
        for (operand, side) in [(a, "first"), (b, "second")] {
            if let Some(symbol) = operand.graph().alphabet().first_unknown(word) {
                job.output.note(format!(
                    "`{}` is not in the alphabet of the {side}",
                    Word::from_iter([symbol])
                ));
            }
        }
    }
    Ok(job.verdict.insert(verdict).holds())
}
