//! The subset construction, row by row.

use fa_formats::Error;
use fa_model::{Limits, Nfa, StateNames};

use super::epsilon::add_closures;
use super::explanation::{AFTER, BEFORE, Explanation, admit, while_small};
use super::step::THIS_ROW;
use super::tables::{columns, count, grid};

/// The subset construction, one row of the DFA at a time.
///
/// # Errors
///
/// [`Error::Limit`] if a machine is too large to explain, or a limit is reached.
pub fn subset_construction(
    nfa: &Nfa,
    names: &StateNames,
    limits: &Limits,
) -> Result<Explanation, Error> {
    Ok(with_dfa(nfa, names, limits)?.0)
}

/// The steps, and the DFA that they end in, with its names.
pub(super) fn with_dfa(
    nfa: &Nfa,
    names: &StateNames,
    limits: &Limits,
) -> Result<(Explanation, Nfa, StateNames), Error> {
    let names = &admit(nfa, names, limits)?;
    let subsets = while_small(limits, |limits| fa_convert::subset_construction(nfa, limits))?;
    let (dfa, origins) = (subsets.dfa(), subsets.origins(limits)?);
    let dfa_names = &names.of_subsets(&origins);
    let mut explanation = Explanation::new("The subset construction");
    let before = explanation.figure(BEFORE, nfa.clone(), names);
    let closes = nfa.has_epsilon_moves();
    if closes {
        add_closures(&mut explanation, nfa, names, before);
    }
    let after = explanation.figure(AFTER, dfa.clone(), dfa_names);
    let source = if closes {
        format!("the ε-closure of {}", names.set(nfa.starts()))
    } else {
        "the set of the NFA's starts".into()
    };
    let step = explanation.step("The start");
    step.say(format!(
        "A state of the DFA is a set of states that the NFA can be in. The first is {source}: {}.",
        dfa_names.get(dfa.start())
    ));
    step.mark(before, origins.of(dfa.start()).to_vec(), "the start");
    step.mark(after, [dfa.start()], "the start").add_states(after, [dfa.start()]);

    let (columns, mut found) = (columns(nfa)?, 1);
    for state in dfa.states() {
        let row = |(symbol, class): &(String, _)| {
            let mut moved: Vec<_> = origins
                .of(state)
                .iter()
                .flat_map(|&member| nfa.moves(member).on(*class))
                .copied()
                .collect();
            moved.sort_unstable();
            moved.dedup();
            let target = dfa.next(state, *class);
            let is_new = target.is_some_and(|target| target.index() == found);
            found += usize::from(is_new);
            let closed = closes
                .then(|| target.map_or("∅".into(), |target| dfa_names.get(target).into_owned()));
            [symbol.clone(), names.set(&moved)]
                .into_iter()
                .chain(closed)
                .chain([if is_new { "yes" } else { "no" }.into()])
                .collect()
        };
        let headings = ["Moves to"].into_iter().chain(closes.then_some("ε-closure")).chain(["New"]);
        let step = explanation.step(format!("The row of {}", dfa_names.get(state))).show(grid(
            "Symbol",
            headings,
            columns.iter().map(row),
        ));
        step.mark(before, origins.of(state).to_vec(), THIS_ROW);
        step.add_row(after, state, dfa.moves(state).targets());
    }
    let step = explanation.result("The DFA", dfa.clone(), dfa_names)?;
    step.say(format!(
        "No new set is left, so the DFA has {}. A set accepts if one of its members does.",
        count(dfa.state_count(), "state")
    ));
    step.mark(before, nfa.accepting_states(), "accepting").mark(
        after,
        dfa.accepting_states(),
        "accepting",
    );
    Ok((explanation, dfa.clone().into(), dfa_names.clone()))
}
