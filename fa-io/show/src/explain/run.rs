//! Runs on a word, through one machine or several.

use fa_formats::Error;
use fa_model::engine::Meter;
use fa_model::{Limits, Machine, Stage, StateId, StateNames, TwoWay, TwoWayOutcome, Word};

use super::explanation::{Explanation, admit};
use crate::draw::show_text;

const MAX_STEPS: usize = 1000;
const HERE: &str = "where the run is";

/// Where a machine is after each prefix of a word, and what it printed last.
struct Trace<'a> {
    machine: &'a Machine,
    names: StateNames,
    sets: Vec<Vec<StateId>>,
    word: &'a Word,
}

impl<'a> Trace<'a> {
    fn new(
        machine: &'a Machine,
        names: &StateNames,
        word: &'a Word,
        limits: &Limits,
    ) -> Result<Self, Error> {
        Meter::new(limits, Stage::Explaining).capacity(
            word.len(),
            MAX_STEPS,
            "symbols in a word",
        )?;
        let graph = machine.graph();
        Ok(Self {
            machine,
            names: admit(graph, names, limits)?,
            sets: graph.trace(word).collect(),
            word,
        })
    }

    fn states(&self, read: usize) -> String {
        match *self.sets[read] {
            [only] if self.machine.graph().is_deterministic() => self.names.get(only).into_owned(),
            _ => self.names.set(&self.sets[read]),
        }
    }

    fn output(&self, read: usize) -> Option<String> {
        let text = match self.machine {
            Machine::Moore(moore) => moore.output(*self.sets[read].first()?),
            Machine::Mealy(mealy) => {
                let class = mealy
                    .domain()
                    .alphabet()
                    .class_of(&self.word.symbols()[read.checked_sub(1)?])?;
                mealy.output(*self.sets[read - 1].first()?, class)?
            }
            _ => return None,
        };
        Some(show_text(text))
    }

    fn place(&self, read: usize) -> String {
        self.states(read)
            + &self.output(read).map_or(String::new(), |output| format!(", printing {output}"))
    }

    /// How the run ends, as the rest of a sentence about the machine.
    fn verdict(&self) -> String {
        let last = &self.sets[self.word.len()];
        match last.iter().find(|&&state| self.machine.is_accepting(state)) {
            _ if last.is_empty() && self.machine.has_output() => "stops for want of a move".into(),
            _ if self.machine.has_output() => format!(
                "prints {}",
                (0..=self.word.len())
                    .filter_map(|read| self.output(read))
                    .collect::<Vec<_>>()
                    .join(" ")
            ),
            Some(&state) => {
                format!("accepts, because it ends in the accepting state {}", self.names.get(state))
            }
            None if last.is_empty() => "rejects, because it runs out of moves".into(),
            None => format!(
                "rejects, because it ends in {} and so in no accepting state",
                self.states(self.word.len())
            ),
        }
    }
}

fn heading(word: &Word, read: usize) -> String {
    read.checked_sub(1)
        .map_or("The start".into(), |last| format!("Read {}", show_text(&word.symbols()[last])))
}

/// δ* on a word, one symbol at a time. A two-way machine shows each configuration.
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

/// The answer to a question about some one-way machines: its witness traced through them,
/// or that there is none.
///
/// # Errors
///
/// [`Error::Limit`] if a machine is too large to explain, or a limit is reached.
pub fn decision(
    operands: &[(&Machine, &StateNames)],
    witness: Option<&Word>,
    limits: &Limits,
) -> Result<Explanation, Error> {
    let (title, labels): (_, Vec<String>) = match operands.len() {
        1 => ("The search for a witness", vec!["The machine".into()]),
        2 => (
            "Comparing two machines",
            vec!["The first machine".into(), "The second machine".into()],
        ),
        count => {
            ("Comparing several machines", (1..=count).map(|at| format!("Machine {at}")).collect())
        }
    };
    let mut explanation = Explanation::new(title);
    for (caption, &(machine, names)) in labels.iter().zip(operands) {
        explanation.figure(caption, machine.clone(), names);
    }
    let Some(word) = witness else {
        explanation.step("No witness").say("The search met every case that some word leads to, and none shows otherwise: the answer is yes.");
        return Ok(explanation);
    };
    let traces: Vec<_> = operands
        .iter()
        .map(|(machine, names)| Trace::new(machine, names, word, limits))
        .collect::<Result<_, _>>()?;
    let add_step = |explanation: &mut Explanation,
                    heading: String,
                    read: usize,
                    describe: &dyn Fn(&Trace<'_>) -> String| {
        let step = explanation.step(heading);
        step.say(
            labels
                .iter()
                .zip(&traces)
                .map(|(label, trace)| format!("{label} {}.", describe(trace)))
                .collect::<Vec<_>>()
                .join(" "),
        );
        traces
            .iter()
            .enumerate()
            .for_each(|(figure, trace)| _ = step.mark(figure, trace.sets[read].clone(), HERE));
    };
    explanation
        .step("The witness")
        .say(format!("The answer is no, and a shortest word that shows it is {word}."));
    for read in 0..=word.len() {
        add_step(&mut explanation, heading(word, read), read, &|trace| {
            format!("is in {}", trace.place(read))
        });
    }
    add_step(&mut explanation, "The verdict".into(), word.len(), &|trace| trace.verdict());
    Ok(explanation)
}
