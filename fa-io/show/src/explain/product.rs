//! The product construction, pair by pair.

use fa_formats::Error;
use fa_model::{Dfa, Limits, StateNames};
use fa_ops::Operation;

use super::explanation::{AFTER, BEFORE, Explanation, admit, while_small};
use super::step::THIS_ROW;
use super::tables::{columns, count, grid};

/// The product of two DFAs, each with its names, one pair at a time.
///
/// # Errors
///
/// [`Error::Limit`] if a machine is too large to explain, or a limit is reached.
pub fn product(
    operands: [(&Dfa, &StateNames); 2],
    operation: Operation,
    limits: &Limits,
) -> Result<Explanation, Error> {
    let [(a, a_names), (b, b_names)] = operands;
    let (a_names, b_names) = (&admit(a, a_names, limits)?, &admit(b, b_names, limits)?);
    let product = while_small(limits, |limits| fa_ops::product(a, b, operation, limits))?;
    let dfa = product.dfa();
    admit(dfa, &StateNames::default(), limits)?;
    let names = &product.names(a_names, b_names);
    let mut explanation = Explanation::new(format!("The {operation} by the product construction"));
    let figures = [
        explanation.figure(BEFORE, a.clone(), a_names),
        explanation.figure(BEFORE, b.clone(), b_names),
    ];
    let after = explanation.figure(AFTER, dfa.clone(), names);
    let step = explanation.step("The start").say(format!(
        "A state of the product is a pair, one state from each machine. The first is {}.",
        names.get(dfa.start())
    ));
    step.mark(figures[0], [a.start()], "the start").mark(figures[1], [b.start()], "the start");
    step.mark(after, [dfa.start()], "the start").add_states(after, [dfa.start()]);
    if !dfa.is_complete()
        || dfa.states().any(|state| matches!(product.pair(state), (None, _) | (_, None)))
    {
        step.say("∅ stands for a machine that had no move. A pair that can then never accept is left out.");
    }

    let (columns, mut found) = (columns(dfa)?, 1);
    for state in dfa.states() {
        let (p, q) = product.pair(state);
        let row = |(symbol, class): &(String, _)| {
            let own = |side: &Dfa, names: &StateNames, from| {
                let next =
                    Option::zip(from, side.alphabet().class_of(dfa.alphabet().least(*class)))
                        .and_then(|(from, class)| side.next(from, class));
                next.map_or("∅".into(), |next| names.get(next).into_owned())
            };
            let target = dfa.next(state, *class);
            let is_new = target.is_some_and(|target| target.index() == found);
            found += usize::from(is_new);
            let pair = target.map_or("-".into(), |target| names.get(target).into_owned());
            vec![
                symbol.clone(),
                own(a, a_names, p),
                own(b, b_names, q),
                pair,
                if is_new { "yes" } else { "no" }.into(),
            ]
        };
        let step = explanation.step(format!("The row of {}", names.get(state))).show(grid(
            "Symbol",
            ["First", "Second", "Pair", "New"],
            columns.iter().map(row),
        ));
        step.mark(figures[0], p, THIS_ROW).mark(figures[1], q, THIS_ROW);
        step.add_row(after, state, dfa.moves(state).targets());
    }
    let rule = match operation {
        Operation::Union => "either of its states does",
        Operation::Intersection => "both of its states do",
        Operation::Difference => "its first state does and its second does not",
        _ => "just one of its states does",
    };
    let step = explanation.result("The product", dfa.clone(), names)?;
    step.say(format!(
        "No new pair is left, so there are {}. For the {operation}, a pair accepts if {rule}.",
        count(dfa.state_count(), "state")
    ));
    step.mark(after, dfa.accepting_states(), "accepting");
    Ok(explanation)
}
