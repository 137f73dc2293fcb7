//! Thompson's construction, part by part.

use fa_convert::regex::{Construction, Fragment, Operator};
use fa_formats::Error;
use fa_model::{Limits, Position, StateId, StateNames};

use super::explanation::{AFTER, Explanation, admit};
use super::notation::{spell, syntax_for};
use super::tables::count;

/// From one state of the picture to the next.
const SPACING: f64 = 70.0;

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
    let names =
        &admit(nfa, &StateNames::default(), limits)?.with_positions(positions(construction));
    let syntax = syntax_for(nfa);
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

/// As a textbook draws it: each part from left to right, and those of a union one above the other.
fn positions(Construction { nfa, fragments, .. }: &Construction) -> Vec<Option<Position>> {
    // From its start to its end, and the room that it takes upwards and downwards together.
    let mut sizes: Vec<(f64, f64)> = Vec::new();
    for fragment in fragments {
        let part = |at: usize| sizes[fragment.parts[at]];
        sizes.push(match fragment.operator {
            Operator::Union => (part(0).0.max(part(1).0) + 2.0, part(0).1 + part(1).1),
            Operator::Concatenation => (part(0).0 + 1.0 + part(1).0, part(0).1.max(part(1).1)),
            Operator::Star => (part(0).0 + 2.0, part(0).1 + 1.5),
            _ => (1.0, 1.0),
        });
    }
    let (mut starts, mut positions) =
        (vec![(0.0, 0.0); fragments.len()], vec![None; nfa.state_count()]);
    for (at, fragment) in fragments.iter().enumerate().rev() {
        let ((x, y), (width, height)) = (starts[at], sizes[at]);
        positions[fragment.start.index()] = Some(Position::new(SPACING * x, SPACING * y));
        positions[fragment.end.index()] = Some(Position::new(SPACING * (x + width), SPACING * y));
        for (&part, side) in fragment.parts.iter().zip([-1.0, 1.0]) {
            let (spare_width, spare_height) = (width - sizes[part].0, height - sizes[part].1);
            starts[part] = match fragment.operator {
                Operator::Concatenation => (x + spare_width * f64::max(side, 0.0), y),
                Operator::Union => (x + spare_width / 2.0, y + side * spare_height / 2.0),
                _ => (x + spare_width / 2.0, y),
            };
        }
    }
    positions
}
