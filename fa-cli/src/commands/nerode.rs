//! `classes` and `pump`.

use fa_io::explain;
use fa_minimize::NerodeClasses;
use fa_model::{Machine, Stage, StateId, Word};
use serde_json::{Value, json};

use super::decide::show;
use crate::arguments::options::Naming;
use crate::arguments::source::Source;
use crate::failure::{Outcome, ignoring_closed_pipe};
use crate::job::Job;
use crate::minimizing::{Method, for_each_kind, minimized, small_dfa};
use crate::operand::Operand;
use crate::terminal::as_cell;

/// There is a suffix for every two classes, so beyond this many they are left to `distinguish`.
const MAX_SEPARATED: usize = 200;
const MAX_LISTED_SUBSETS: usize = 10_000;

pub fn classes(job: &mut Job<'_>, source: &Source) -> Outcome<bool> {
    let operand = job.one_way(source)?;
    let subsets = |job: &mut Job<'_>| job.deterministic(operand.clone());
    let listed = if job.options.names == Some(Naming::Origin) || job.wants_steps() {
        Some(subsets(job)?)
    } else {
        job.if_small(MAX_LISTED_SUBSETS, subsets)?
    };
    let operand = match listed {
        Some(dfa) => dfa,
        None => {
            job.output
                .note("the subsets are too many to list, so `states` are those of the minimal DFA");
            operand.derived(small_dfa(operand.graph(), &job.limits)?, None)
        }
    };
    for_each_kind!(operand, |machine| job.explain(|limits| explain::classes(
        machine,
        &operand.names,
        limits
    )))?;
    let found = for_each_kind!(operand, |machine| NerodeClasses::of_machine(machine, &job.limits))?;
    let unreached = operand.graph().state_count() - found.origins().iter().flatten().count();
    if unreached > 0 {
        job.output.note(format!("no word reaches {unreached} of the states, so those are in no class; `fa distinguish --states` compares any two"));
    }
    if job.output.wants_fields() {
        let mut lines = Vec::new();
        let fields = list_classes(job, &found, &operand, |_, line| {
            lines.push(line);
            Ok(())
        })?;
        job.output.answer(&lines.join("\n"), fields)?;
    } else {
        // The first words of n classes can have n²/2 symbols, so none is kept.
        let print = |job: &mut Job<'_>, line| job.output.item(|| line, Value::default);
        ignoring_closed_pipe(list_classes(job, &found, &operand, print).map(drop))?;
    }
    Ok(true)
}

/// Gives each line to `print`, and returns the fields, which are empty unless they are wanted.
fn list_classes(
    job: &mut Job<'_>,
    found: &NerodeClasses,
    operand: &Operand,
    mut print: impl FnMut(&mut Job<'_>, String) -> Outcome,
) -> Outcome<Value> {
    let (count, wants_fields) = (found.classes().len(), job.output.wants_fields());
    if count > MAX_SEPARATED {
        job.output.note(format!("suffixes are listed for up to {MAX_SEPARATED} classes; `fa distinguish` gives the one for any two words"));
    }
    let (mut classes, mut suffixes) = (Vec::new(), Vec::new());
    let column = match operand.machine {
        Machine::Moore(_) => "output\t",
        Machine::Mealy(_) => "",
        _ => "accepted\t",
    };
    print(job, format!("first word\t{column}states"))?;
    for class in found.classes() {
        job.limits.check(Stage::Counting)?;
        let (word, states) = (found.first_word(class), found.origins().of(class));
        let (cell, field) = match (&operand.machine, found.is_accepting(class)) {
            (Machine::Moore(moore), _) => {
                let output = moore.output(states[0]);
                let printed = Word::from_iter(Some(output).filter(|text| !text.is_empty()));
                (show(&printed) + "\t", Some(("output", json!(output))))
            }
            (Machine::Mealy(_), _) => (String::new(), None),
            (_, accepts) => {
                (if accepts { "yes\t" } else { "no\t" }.into(), Some(("accepting", json!(accepts))))
            }
        };
        print(job, format!("{}\t{cell}{}", show(&word), as_cell(operand.names.set(states))))?;
        if wants_fields {
            let states = ("states", states.iter().map(|&state| operand.names.get(state)).collect());
            classes.push(Value::from_iter(
                [("word", word.symbols().into())].into_iter().chain(field).chain([states]),
            ));
        }
    }
    if (2..=MAX_SEPARATED).contains(&count) {
        print(job, "\nword\tword\ttold apart by".into())?;
        let later = |p: StateId| found.classes().skip(p.index() + 1).map(move |q| (p, q));
        for (p, q) in found.classes().flat_map(later) {
            job.limits.check(Stage::Counting)?;
            let suffix = found.distinguishing_word(p, q).unwrap_or_default();
            print(job, [&found.first_word(p), &found.first_word(q), &suffix].map(show).join("\t"))?;
            if wants_fields {
                suffixes
                    .push(json!({"classes": [p.index(), q.index()], "suffix": suffix.symbols()}));
            }
        }
    }
    Ok(json!({"classes": classes, "suffixes": suffixes}))
}

pub fn pump(job: &mut Job<'_>, source: &Source, word: &str) -> Outcome<bool> {
    let mut operand = job.acceptor(source)?;
    if !operand.graph().is_deterministic() {
        operand = minimized(job, operand, Method::default())?;
    }
    let (dfa, word) = (operand.dfa(), job.word(&operand, word));
    job.explain(|limits| explain::pumping(&dfa, &operand.names, &word, limits))?;
    let (length, accepted) = (dfa.state_count(), dfa.accepts(&word));
    let Some(parts) = fa_ops::pump(&dfa, &word).filter(|_| accepted) else {
        let reason = if accepted {
            format!("its run repeats no state; the pumping length is {length}")
        } else {
            "it is rejected".into()
        };
        job.output.answer(
            &format!("no: {} cannot be pumped, since {reason}", show(&word)),
            json!({"holds": false, "pumping_length": length}),
        )?;
        return Ok(false);
    };
    let (state, pumped) =
        (operand.names.get(parts.state), [0, 1, 2, 3].map(|times| parts.pumped(times)));
    let text = format!(
        "u = {}\nv = {}\nw = {}\nv leads from {} back to it, and the pumping length is {length}\nalso accepted: {}",
        show(&parts.u),
        show(&parts.v),
        show(&parts.w),
        as_cell(&*state),
        [0, 2, 3].map(|times| show(&pumped[times])).join(", "),
    );
    let fields = json!({
        "holds": true, "u": parts.u.symbols(), "v": parts.v.symbols(), "w": parts.w.symbols(),
        "state": state, "pumping_length": length, "pumped": pumped.each_ref().map(|word| word.symbols()),
    });
    for (field, part) in [("u", &parts.u), ("v", &parts.v), ("w", &parts.w)] {
        job.output.keep_word(field, part);
    }
    job.output.answer(&text, fields)?;
    Ok(true)
}
