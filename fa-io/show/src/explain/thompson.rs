//! Thompson's construction, part by part.

use fa_convert::regex::{Construction, Fragment, Operator};
use fa_formats::Error;
use fa_model::{Limits, StateId, StateNames};

use super::explanation::{AFTER, Explanation, admit};
use super::notation::{spell, syntax_for};
use super::tables::count;

/// The steps of a [`thompson_construction`](fa_convert::regex::thompson_construction).
///
/// # Errors
///
/// [`Error::Limit`] if the machine is too large to explain, or a limit is reached.
///
/// ```
/// use fa_show::explain::{self, View};
/// use fa_show::fa_formats::Limits;
/// use fa_show::fa_formats::fa_convert::regex::thompson_construction;
///
/// let built = thompson_construction(&"(a|b)*".parse()?, &Limits::none())?;
/// assert!(explain::thompson(&built, &Limits::none())?.render(View::Text).contains("The union a+b"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn thompson(construction: &Construction, limits: &Limits) -> Result<Explanation, Error> {
    let Construction { nfa, fragments, .. } = construction;
    let (names, syntax) = (&admit(nfa, &StateNames::default(), limits)?, syntax_for(nfa));
    let texts: Vec<_> = fragments
        .iter()
        .map(|part| spell(&part.regex, syntax, limits))
        .collect::<Result<_, _>>()?;
    let whole = texts.last().map_or("", String::as_str);
    let mut explanation =
        Explanation::new(format!("From {whole} to an NFA by Thompson's construction"));
    let step = explanation.step("The plan");
    step.say("Each part of the expression gets a machine with one start and one end. The smallest parts come first, and ε-moves join them.");
    step.say("Every other operator is written with union, concatenation and star.");
    let figure = explanation.figure(AFTER, nfa.clone(), names);
    for (fragment, text) in fragments.iter().zip(&texts) {
        let (kind, how) = describe(fragment, fragments, &texts);
        let step = explanation.step(format!("The {kind} {text}")).say(how);
        step.add_states(figure, [fragment.start, fragment.end])
            .add_arrows(figure, fragment.moves.iter().copied());
        step.mark(figure, [fragment.start], "its start").mark(figure, [fragment.end], "its end");
        step.mark(
            figure,
            (fragment.start.index() + 1..fragment.end.index()).map(StateId::new),
            "the rest of this part",
        );
    }
    explanation.result("The NFA", nfa.clone(), names)?.say(format!(
        "The start of the whole is the start, and only its end accepts. That makes {}.",
        count(nfa.state_count(), "state")
    ));
    Ok(explanation)
}

/// What kind of part it is, and how it is built.
fn describe(fragment: &Fragment, all: &[Fragment], texts: &[String]) -> (&'static str, String) {
    let Fragment { start, end, .. } = fragment;
    let part = |at: usize| {
        let place = fragment.parts[at];
        (&texts[place], all[place].start, all[place].end)
    };
    match fragment.operator {
        Operator::Symbol => {
            ("symbol", format!("A new start, {start}, reads it and moves to a new end, {end}."))
        }
        Operator::EmptyWord => {
            ("empty word", format!("A new start, {start}, has an ε-move to a new end, {end}."))
        }
        Operator::Union => {
            let [(left, a, b), (right, c, d)] = [part(0), part(1)];
            let how = format!(
                "A new start, {start}, has ε-moves to {a}, where {left} starts, and to {c}, where {right} does. \
                 Their ends, {b} and {d}, have ε-moves to a new end, {end}."
            );
            ("union", how)
        }
        Operator::Concatenation => {
            let [(left, _, b), (right, c, _)] = [part(0), part(1)];
            let how = format!(
                "An ε-move leads from {b}, where {left} ends, to {c}, where {right} starts. Together they go from {start} to {end}."
            );
            ("concatenation", how)
        }
        Operator::Star => {
            let (base, a, b) = part(0);
            let how = format!(
                "A new start, {start}, has an ε-move to {a}, where {base} starts, and one to a new end, {end}, which skips it. \
                 Its end, {b}, has an ε-move back to {a}, which repeats it, and one to {end}."
            );
            ("star", how)
        }
        _ => (
            "empty language",
            format!("Nothing leads from a new start, {start}, to a new end, {end}."),
        ),
    }
}
