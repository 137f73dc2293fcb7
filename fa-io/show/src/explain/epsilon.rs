//! ε-closures and ε-removal.

use fa_formats::Error;
use fa_model::{Limits, Nfa, StateId, StateNames};

use super::explanation::{BEFORE, Explanation, admit};
use super::tables::{columns, grid};

/// The ε-closure of some states, one wave of ε-moves at a time.
///
/// # Errors
///
/// [`Error::Limit`] if a machine is too large to explain, or a limit is reached.
///
/// # Panics
///
/// It may, if the machine lacks one of the states.
pub fn closure(
    nfa: &Nfa,
    names: &StateNames,
    states: &[StateId],
    limits: &Limits,
) -> Result<Explanation, Error> {
    let names = &admit(nfa, names, limits)?;
    let mut explanation = Explanation::new(format!("The ε-closure of {}", names.set(states)));
    let figure = explanation.figure("The machine", nfa.clone(), names);
    explanation
        .step("Begin with the states themselves")
        .say(format!("Each state reaches itself by no move: {}.", names.set(states)))
        .mark(figure, states.to_vec(), "the given states");
    let (mut known, mut wave) = (states.to_vec(), states.to_vec());
    while !wave.is_empty() {
        let (before, mut rows) = (known.len(), Vec::new());
        for state in wave {
            let new: Vec<_> = nfa
                .epsilon_moves(state)
                .iter()
                .copied()
                .filter(|next| !known.contains(next))
                .collect();
            rows.push(vec![
                names.get(state).into(),
                names.set(nfa.epsilon_moves(state)),
                names.set(&new),
            ]);
            known.extend(new);
        }
        wave = known[before..].to_vec();
        let step = explanation.step("Follow the ε-moves of the newest states").show(grid(
            "State",
            ["ε-moves to", "New"],
            rows,
        ));
        step.mark(figure, wave.clone(), "new").mark(
            figure,
            known[..before].to_vec(),
            "found before",
        );
    }
    let closure = nfa.closure(states);
    explanation
        .step("The closure")
        .say(format!("Nothing new was found, so the closure is {}.", names.set(&closure)))
        .mark(figure, closure, "the closure");
    Ok(explanation)
}

/// Adds the table of every state's closure.
pub(super) fn add_closures(
    explanation: &mut Explanation,
    nfa: &Nfa,
    names: &StateNames,
    figure: usize,
) {
    let rows =
        nfa.states().map(|state| vec![names.get(state).into(), names.set(&nfa.closure(&[state]))]);
    let step = explanation
        .step("ε-closures")
        .say("The ε-closure of a state is all that it reaches by ε-moves alone, itself included.");
    step.show(grid("State", ["ε-closure"], rows)).mark(
        figure,
        nfa.states().filter(|&state| !nfa.epsilon_moves(state).is_empty()),
        "has an ε-move",
    );
}

/// ε-removal: the closures, then the new moves of each state.
///
/// # Errors
///
/// [`Error::Limit`] if a machine is too large to explain, or a limit is reached.
pub fn epsilon_removal(
    nfa: &Nfa,
    names: &StateNames,
    limits: &Limits,
) -> Result<Explanation, Error> {
    let names = &admit(nfa, names, limits)?;
    let result = fa_convert::remove_epsilon(nfa, limits)?;
    let mut explanation = Explanation::new("Removing ε-moves");
    let figure = explanation.figure(BEFORE, nfa.clone(), names);
    add_closures(&mut explanation, nfa, names, figure);
    let columns = columns(nfa)?;
    for state in nfa.states().filter(|&state| !nfa.epsilon_moves(state).is_empty()) {
        let (name, closure) = (names.get(state), nfa.closure(&[state]));
        let step = explanation.step(format!("The moves of {name}"));
        step.say(format!("It takes over the moves of its closure, {}.", names.set(&closure)));
        if let Some(&reason) =
            closure.iter().find(|&&other| nfa.is_accepting(other) && !nfa.is_accepting(state))
        {
            step.say(format!("It now accepts, because {} does.", names.get(reason)));
        }
        let row = |(symbol, class): &(String, _)| {
            vec![
                symbol.clone(),
                names.set(nfa.moves(state).on(*class)),
                names.set(result.moves(state).on(*class)),
            ]
        };
        step.show(grid("Symbol", ["Before", "After"], columns.iter().map(row)))
            .mark(figure, [state], "this state")
            .mark(
                figure,
                closure.into_iter().filter(|&other| other != state),
                "the rest of its closure",
            );
    }
    explanation
        .result("The NFA without ε-moves", result, names)?
        .say("States without an ε-move stay as they were.");
    Ok(explanation)
}
