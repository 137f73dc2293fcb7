//! Brzozowski's algorithm.

use fa_formats::Error;
use fa_model::{Limits, Nfa, StateNames};

use super::explanation::{BEFORE, Explanation, admit};
use super::subsets::with_dfa;
use super::tables::{count, grid};

/// Minimization by reversing and determinizing twice, from any acceptor.
///
/// # Errors
///
/// [`Error::Limit`] if a machine on the way is too large to explain, or a limit is reached.
///
/// ```
/// use fa_formats::{Limits, ReadOptions, read};
/// use fa_show::explain::{self, View};
///
/// let loaded = read("start: p\naccept: p q\np a q\nq a p\n".as_bytes(), &ReadOptions::new())?;
/// let steps = explain::brzozowski(loaded.machine.graph(), &loaded.names, &Limits::none())?;
/// assert!(steps.render(View::Markdown).contains("The minimal DFA has 1 state"));
/// # Ok::<(), fa_formats::Error>(())
/// ```
pub fn brzozowski(nfa: &Nfa, names: &StateNames, limits: &Limits) -> Result<Explanation, Error> {
    let names = &admit(nfa, names, limits)?;
    let mut explanation = Explanation::new("");
    explanation.figure(BEFORE, nfa.clone(), names);
    explanation
        .step("The plan")
        .say("The machine is reversed and determinized, and then that is done again.");

    let (explanation, backwards, sets) =
        half(explanation, nfa, names, "Reverse the machine", limits)?;
    // Sets of sets could not be read, and names like the machine's own would mislead.
    let short: StateNames = match names.find("A", nfa.state_count()) {
        Some(_) => StateNames::default(),
        None => (0..backwards.state_count()).map(letters).collect(),
    };
    let mut renaming = Explanation::new("");
    let rows =
        backwards.states().map(|state| vec![sets.get(state).into(), short.get(state).into()]);
    renaming.step("Name its states").say("This DFA accepts the words backwards.").show(grid(
        "Set",
        ["Name"],
        rows,
    ));

    let (mut explanation, minimal, _) =
        half(explanation.then(renaming), &backwards, &short, "Reverse it again", limits)?;
    explanation.title = "Minimization by Brzozowski's algorithm".into();
    let step = explanation.step("Why it is minimal");
    step.say(
        "Some word leads the first DFA to each of its states, and to no other. So where two sets differ by a state, \
         that word, read backwards, is accepted from just one of them.",
    );
    step.say(format!(
        "The minimal DFA has {}, not counting a trap.",
        count(minimal.state_count(), "state")
    ));
    Ok(explanation)
}

/// Reverses and determinizes, and gives the DFA with its names.
fn half(
    before: Explanation,
    nfa: &Nfa,
    names: &StateNames,
    heading: &str,
    limits: &Limits,
) -> Result<(Explanation, Nfa, StateNames), Error> {
    let reversed = fa_ops::reverse(nfa, limits)?;
    let names = &*names.covering(reversed.state_count());
    let mut turning = Explanation::new("");
    let step = turning.result(heading, reversed.clone(), names)?;
    step.say("Every arrow is turned round, and the starts and the accepting states change places.");
    let (subsets, dfa, sets) = with_dfa(&reversed, names, limits)?;
    Ok((before.then(turning).then(subsets), dfa, sets))
}

/// A to Z, then A1 to Z1, and so on.
fn letters(index: usize) -> String {
    let letter = char::from(b'A' + (index % 26) as u8);
    if index < 26 { letter.into() } else { format!("{letter}{}", index / 26) }
}
