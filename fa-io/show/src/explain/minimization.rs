//! Minimization, by each algorithm that has steps.

mod passes;
mod rounds;
mod rows;
mod splitters;
mod teacher;

use fa_formats::Error;
use fa_minimize::{Algorithm, Minimizable, Options, minimize_in_steps, minimize_with};
use fa_model::{Limits, Machine, StateId, StateNames};

use super::explanation::{BEFORE, Explanation, admit};
use super::tables::count;
pub use rows::row_merging;
use teacher::{Teacher, add_unreachable};

/// Minimization by the algorithm of `options`, which must be one that
/// [`minimize_in_steps`] takes. For one more, see [`brzozowski`](super::brzozowski()).
///
/// # Errors
///
/// [`Error::Minimize`] if the algorithm has no steps, and [`Error::Limit`] if the machine is too large
/// to explain or a limit is reached.
pub fn minimization<M>(
    machine: &M,
    names: &StateNames,
    options: &Options,
) -> Result<Explanation, Error>
where
    M: Minimizable + Into<Machine>,
{
    let given: Machine = machine.clone().into();
    let names = &admit(given.graph(), names, &Limits::none())?;
    let (worked, minimized) =
        (minimize_in_steps(machine, options)?, minimize_with(machine, options)?);
    let method = match worked.algorithm {
        Algorithm::Table => "table filling",
        Algorithm::Hopcroft => "Hopcroft's algorithm",
        _ => "Moore's algorithm",
    };
    let mut explanation = Explanation::new(format!("Minimization by {method}"));
    explanation.figure(BEFORE, given.clone(), names);
    add_unreachable(&mut explanation, &given, names, &worked.reachable);
    let mut teacher = Teacher::new(explanation, &worked, names)?;
    match worked.algorithm {
        Algorithm::Table => teacher.table_filling(&worked.steps)?,
        Algorithm::Hopcroft => teacher.splitters(&worked.initial, &worked.steps)?,
        _ => teacher.rounds(&worked.initial, &worked.steps)?,
    }
    let classes = teacher.partition(&worked.classes);
    teacher
        .blocks_step("The classes", worked.classes.iter())
        .say(format!("The states that nothing tells apart are merged: {classes}."));

    let result: Machine = minimized.machine().clone().into();
    let states = result.graph().state_count();
    let mut explanation = teacher.explanation;
    let step = explanation.result(
        "The minimal machine",
        result,
        &names.of_blocks(&minimized.origins()),
    )?;
    step.say(format!(
        "Each class is one state, with the moves of any of its members. That makes {}.",
        count(states, "state")
    ));
    if states < worked.classes.iter().len() {
        step.say("The class that cannot reach acceptance is left out, with the moves into it.");
    }
    for (block, members) in minimized.origins().iter().enumerate() {
        let meaning = names.set(members);
        step.mark(0, members.to_vec(), &meaning).mark(1, [StateId::new(block)], &meaning);
    }
    Ok(explanation)
}
