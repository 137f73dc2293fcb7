//! Moore machines to Mealy machines and back.

use fa_formats::Error;
use fa_model::{Limits, Mealy, Moore, StateId, StateNames};

use super::explanation::{AFTER, BEFORE, Explanation, admit};
use super::tables::{columns, count, grid};
use crate::draw::show_text;

/// From a Moore machine to a Mealy machine, one state at a time.
///
/// # Errors
///
/// [`Error::Limit`] if a machine is too large to explain, or a limit is reached.
pub fn to_mealy(moore: &Moore, names: &StateNames, limits: &Limits) -> Result<Explanation, Error> {
    let graph = moore.domain();
    let names = &admit(graph, names, limits)?;
    let mealy = fa_convert::to_mealy(moore);
    let mut explanation = Explanation::new("From a Moore machine to a Mealy machine");
    let figures = [
        explanation.figure(BEFORE, moore.clone(), names),
        explanation.figure(AFTER, mealy.clone(), names),
    ];
    let columns = columns(graph)?;
    for state in graph.states() {
        let row = |(symbol, class): &(String, _)| {
            Some(vec![
                symbol.clone(),
                names.get(graph.next(state, *class)?).into(),
                show_text(mealy.output(state, *class)?),
            ])
        };
        let step = explanation
            .step(format!("The moves of {}", names.get(state)))
            .say("Each move prints what its target printed.");
        step.show(grid("Symbol", ["Target", "Output"], columns.iter().filter_map(row)));
        let others = graph.moves(state).targets().iter().copied().filter(|&to| to != state);
        for &figure in &figures {
            step.mark(figure, [state], "this state").mark(figure, others.clone(), "where it leads");
        }
    }
    let first = show_text(moore.output(graph.start()));
    explanation.result("The Mealy machine", mealy, names)?.say(format!(
        "The Moore machine's first output, {first}, comes before any move, and is lost."
    ));
    Ok(explanation)
}

/// From a Mealy machine to a Moore machine, one state at a time.
///
/// # Errors
///
/// [`Error::Limit`] if a machine is too large to explain, or a limit is reached.
pub fn to_moore(mealy: &Mealy, names: &StateNames, limits: &Limits) -> Result<Explanation, Error> {
    let names = &admit(mealy.domain(), names, limits)?;
    let (moore, origins) = fa_convert::to_moore(mealy, limits)?;
    admit(moore.domain(), &StateNames::default(), limits)?;
    let new_names = &names.of_outputs(&origins, &moore);
    let mut explanation = Explanation::new("From a Mealy machine to a Moore machine");
    let (before, after) = (
        explanation.figure(BEFORE, mealy.clone(), names),
        explanation.figure(AFTER, moore.clone(), new_names),
    );
    for state in mealy.domain().states().filter(|state| origins.contains(state)) {
        let copies: Vec<StateId> =
            moore.domain().states().filter(|copy| origins[copy.index()] == state).collect();
        let rows = copies
            .iter()
            .map(|&copy| vec![new_names.get(copy).into(), show_text(moore.output(copy))]);
        let step = explanation.step(format!("The copies of {}", names.get(state))).show(grid(
            "Copy",
            ["Prints"],
            rows,
        ));
        let at_start = if state == mealy.domain().start() {
            " As the start, it has a copy that prints nothing."
        } else {
            ""
        };
        step.say(format!("It gets a copy for each output of the moves into it.{at_start}"))
            .mark(before, [state], "this state and its copies")
            .mark(after, copies, "this state and its copies");
    }
    let text = format!(
        "Each move leads to the copy that prints what the move printed. That makes {}.",
        count(origins.len(), "state")
    );
    explanation.result("The Moore machine", moore, new_names)?.say(text);
    Ok(explanation)
}
