//! The witness to a no, traced through the machines.

use fa_formats::Error;
use fa_model::{Limits, Machine, StateNames, Word};

use super::explanation::Explanation;
use super::trace::{HERE, Trace, heading};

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
