//! `classes`, `distinguish` and `pump`.

use fa_minimize::NerodeClasses;
use fa_model::Stage;
use serde_json::json;

use super::decide::show;
use super::minimize::{Method, minimized, small_dfa};
use crate::failure::Outcome;
use crate::job::Job;
use crate::options::Naming;
use crate::source::Source;

/// There is a suffix for every two classes, so beyond this many they are left to `distinguish`.
const MAX_SEPARATED: usize = 200;
const MAX_LISTED_SUBSETS: usize = 10_000;

pub fn classes(job: &mut Job<'_>, source: &Source) -> Outcome<bool> {
    let operand = job.acceptor(source)?;
    let subsets = |job: &mut Job<'_>| job.deterministic(operand.clone());
    let listed = if job.options.names == Some(Naming::Origin) {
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
    let found = NerodeClasses::new(&operand.dfa(), &job.limits)?;
    let (dfa, wants_fields) = (found.dfa(), job.output.wants_fields());
    let (mut lines, mut classes, mut suffixes) =
        (vec!["first word\taccepted\tstates".to_owned()], Vec::new(), Vec::new());
    for class in dfa.states() {
        job.limits.check(Stage::Counting)?;
        let (word, states, accepting) =
            (found.first_word(class), found.origins().of(class), dfa.is_accepting(class));
        lines.push(format!(
            "{}\t{}\t{}",
            show(&word),
            if accepting { "yes" } else { "no" },
            operand.names.set(states)
        ));
        let names = states.iter().map(|&state| operand.names.get(state));
        classes.extend(wants_fields.then(|| json!({"word": word.symbols(), "accepting": accepting, "states": names.collect::<Vec<_>>()})));
    }
    if dfa.state_count() > MAX_SEPARATED {
        job.output.note(format!("suffixes are listed for up to {MAX_SEPARATED} classes; `fa distinguish` gives the one for any two words"));
    } else if dfa.state_count() > 1 {
        lines.push("\nword\tword\ttold apart by".into());
        for (p, q) in
            dfa.states().flat_map(|p| dfa.states().skip(p.index() + 1).map(move |q| (p, q)))
        {
            job.limits.check(Stage::Counting)?;
            let suffix = found.distinguishing_word(p, q).unwrap_or_default();
            lines.push([&found.first_word(p), &found.first_word(q), &suffix].map(show).join("\t"));
            suffixes.extend(
                wants_fields.then(
                    || json!({"classes": [p.index(), q.index()], "suffix": suffix.symbols()}),
                ),
            );
        }
    }
    job.output.answer(&lines.join("\n"), json!({"classes": classes, "suffixes": suffixes}))?;
    Ok(true)
}

pub fn distinguish(job: &mut Job<'_>, source: &Source, x: &str, y: &str) -> Outcome<bool> {
    let operand = job.acceptor(source)?;
    let (x, y) = (operand.word(x), operand.word(y));
    let Some(suffix) = fa_ops::distinguish(operand.graph(), &x, &y, &job.limits)? else {
        job.output.answer(
            &format!("no: no suffix tells {} and {} apart", show(&x), show(&y)),
            json!({"holds": false}),
        )?;
        return Ok(false);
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
    job.output.keep_word("witness", &suffix);
    job.output.answer(&text, json!({"holds": true, "witness": suffix.symbols()}))?;
    Ok(true)
}

pub fn pump(job: &mut Job<'_>, source: &Source, word: &str) -> Outcome<bool> {
    let mut operand = job.acceptor(source)?;
    if !operand.graph().is_deterministic() {
        operand = minimized(job, operand, Method::default())?;
    }
    let (dfa, word) = (operand.dfa(), operand.word(word));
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
        "u = {}\nv = {}\nw = {}\nv leads from {state} back to it, and the pumping length is {length}\nalso accepted: {}",
        show(&parts.u),
        show(&parts.v),
        show(&parts.w),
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
