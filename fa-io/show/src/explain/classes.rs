//! The Myhill–Nerode classes.

use fa_formats::Error;
use fa_minimize::{Minimizable, NerodeClasses, Options, Trap};
use fa_model::engine::FirstWords;
use fa_model::{Limits, Machine, StateId, StateNames};

use super::explanation::{BEFORE, Explanation, admit};
use super::minimization::minimization;
use super::tables::{count, grid};

/// There is a suffix for every two classes.
const MAX_SEPARATED: usize = 50;

/// The classes of words that no suffix tells apart: a word for each state, the states that are alike,
/// and a suffix between each two classes.
///
/// # Errors
///
/// [`Error::Limit`] if the machine is too large to explain, or a limit is reached.
///
/// ```
/// use fa_formats::{Limits, ReadOptions, read};
/// use fa_show::explain::{self, View};
///
/// let loaded = read("start: p\naccept: q\np a q\n".as_bytes(), &ReadOptions::new())?;
/// let steps = explain::classes(&loaded.machine.graph().to_dfa().unwrap(), &loaded.names, &Limits::none())?;
/// assert!(steps.render(View::Markdown).contains("just 3 classes"));
/// # Ok::<(), fa_formats::Error>(())
/// ```
pub fn classes<M: Minimizable + Into<Machine>>(
    machine: &M,
    names: &StateNames,
    limits: &Limits,
) -> Result<Explanation, Error> {
    let given: Machine = machine.clone().into();
    let names = &admit(given.graph(), names, limits)?;
    let mut explanation = Explanation::new("");
    let figure = explanation.figure(BEFORE, given.clone(), names);
    let (ordered, states) = machine.graph().canonical(limits)?;
    let words = FirstWords::new(&ordered);
    let rows = ordered
        .states()
        .zip(&states)
        .map(|(place, &state)| vec![names.get(state).into(), words.get(place).to_string()]);
    let step = explanation.step("Words and states");
    step.say(if given.has_output() {
        "Two words are in one class if, whatever follows them, the machine goes on to print the same."
    } else {
        "Two words are in one class if, whatever suffix follows them, both are accepted or both are rejected."
    });
    step.say("That is so for words that lead to one state. It remains to find the states that no suffix tells apart.");
    step.show(grid("State", ["First word"], rows));

    let mut explanation = explanation.then(minimization(
        machine,
        names,
        &Options::new().trap(Trap::Complete).limits(limits),
    )?);
    explanation.title = "The Myhill–Nerode classes".into();
    let found = NerodeClasses::of_machine(machine, limits)?;
    let word = |class: StateId| found.first_word(class).to_string();
    let rows = found.classes().map(|class| vec![word(class), names.set(found.origins().of(class))]);
    let step = explanation.step("A word for each class").show(grid("First word", ["States"], rows));
    step.say(format!(
        "A class is the words that lead to one state of the minimal machine, so there are just {}.",
        count(found.classes().len(), "class")
    ));
    for class in found.classes() {
        step.mark(
            figure,
            found.origins().of(class).to_vec(),
            &format!("the class of {}", word(class)),
        );
    }
    if (2..=MAX_SEPARATED).contains(&found.classes().len()) {
        let later = |p: StateId| found.classes().skip(p.index() + 1).map(move |q| (p, q));
        let row = |(p, q)| {
            vec![word(p), word(q), found.distinguishing_word(p, q).unwrap_or_default().to_string()]
        };
        let step = explanation.step("No two are the same").say("A suffix tells each two of these words apart, so any deterministic machine must keep them in different states.");
        step.show(grid(
            "Word",
            ["Word", "Told apart by"],
            found.classes().flat_map(later).map(row),
        ));
    }
    Ok(explanation)
}
