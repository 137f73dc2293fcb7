//! The run on a word.

use fa_formats::Error;
use fa_model::engine::Meter;
use fa_model::{Limits, Machine, Stage, StateNames, TwoWay, TwoWayOutcome, Word};

use super::derivation::{add_derivation, add_unfolding};
use super::explanation::Explanation;
use super::trace::{HERE, MAX_STEPS, Trace, heading};
use crate::draw::show_text;

/// δ* on a word, one symbol at a time, then unfolded, and the run as a ⊢ derivation. A two-way machine shows each configuration.
///
/// # Errors
///
/// [`Error::Limit`] if a machine is too large to explain, or a limit is reached.
pub fn run(
    machine: &Machine,
    names: &StateNames,
    word: &Word,
    limits: &Limits,
) -> Result<Explanation, Error> {
    let trace = Trace::new(machine, names, word, limits)?;
    let mut explanation = Explanation::new(format!("The run on {word}"));
    explanation.figure("The machine", machine.clone(), &trace.names);
    if let Machine::TwoWay(two_way) = machine {
        return two_way_run(explanation, two_way, &trace.names, word, limits);
    }
    let graph = machine.graph();
    let start =
        if graph.is_deterministic() { trace.states(0) } else { trace.names.set(graph.starts()) };
    for read in 0..=word.len() {
        let mut text = format!("δ*({start}, {}) = {}", word.slice(0..read), trace.place(read));
        if read > 0 {
            let closed = if graph.has_epsilon_moves() { ", and then ε-moves" } else { "" };
            text += &format!(
                ", by the moves of {} on {}{closed}",
                trace.states(read - 1),
                show_text(&word.symbols()[read - 1])
            );
        }
        explanation.step(heading(word, read)).say(text + ".").mark(
            0,
            trace.sets[read].clone(),
            HERE,
        );
    }
    add_unfolding(&mut explanation, &trace);
    add_derivation(&mut explanation, &trace);
    explanation
        .step("The verdict")
        .say(format!("On {word} the machine {}.", trace.verdict()))
        .mark(0, trace.sets[word.len()].clone(), HERE);
    Ok(explanation)
}

fn two_way_run(
    mut explanation: Explanation,
    machine: &TwoWay,
    names: &StateNames,
    word: &Word,
    limits: &Limits,
) -> Result<Explanation, Error> {
    let run = machine.run(word, limits)?;
    Meter::new(limits, Stage::Explaining).capacity(run.steps, MAX_STEPS, "moves in a run")?;
    for (moves, at) in machine.trace(word).take(run.steps + 1).enumerate() {
        let heading = if moves == 0 { "The start".into() } else { format!("Move {moves}") };
        explanation
            .step(heading)
            .say(format!("In state {}, the tape is {}.", names.get(at.state), at.tape(word)))
            .mark(0, [at.state], HERE);
    }
    explanation.step("The verdict").say(match run.outcome {
        TwoWayOutcome::Accepted => {
            "The head is on ⊣ in an accepting state, so the machine accepts."
        }
        TwoWayOutcome::Looped => {
            "The machine has been here before, so it loops for ever and rejects."
        }
        _ => "There is no move, so the machine rejects.",
    });
    Ok(explanation)
}
