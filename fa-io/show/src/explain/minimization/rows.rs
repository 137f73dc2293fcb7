//! Merging identical rows.

use fa_formats::Error;
use fa_minimize::{Minimizable, merge_rows};
use fa_model::{Limits, Machine, StateNames};

use super::teacher::add_unreachable;
use crate::explain::explanation::{BEFORE, Explanation, admit};
use crate::explain::tables::{count, transition_table};

/// The classroom shortcut of merging identical rows, round by round.
///
/// # Errors
///
/// [`Error::Limit`] if a machine is too large to explain, or a limit is reached.
pub fn row_merging<M: Minimizable + Into<Machine>>(
    machine: &M,
    names: &StateNames,
    limits: &Limits,
) -> Result<Explanation, Error> {
    let given: Machine = machine.clone().into();
    let names = &admit(given.graph(), names, limits)?;
    let merged = merge_rows(machine, limits)?;
    let mut explanation = Explanation::new("Merging identical rows");
    explanation.figure(BEFORE, given.clone(), names);
    let mut remaining: Vec<_> = merged.origins.iter().flatten().copied().collect();
    remaining.sort_unstable();
    add_unreachable(&mut explanation, &given, names, &remaining);
    let mut heirs: Vec<_> = given.graph().states().collect();
    for (merges, round) in merged.rounds.iter().zip(1..) {
        let mut table = transition_table(
            &given,
            &StateNames::distinct(heirs.iter().map(|&heir| names.get(heir))),
        )?;
        table.0 = [0]
            .into_iter()
            .chain(remaining.iter().map(|state| state.index() + 1))
            .map(|row| table.0[row].clone())
            .collect();
        let step = explanation.step(format!("Round {round}")).show(table);
        for &(stays, goes) in merges {
            step.say(format!(
                "The rows of {0} and {1} are identical, so {1} is replaced by {0} everywhere.",
                names.get(stays),
                names.get(goes)
            ));
            step.mark(0, [stays, goes], &format!("merged into {}", names.get(stays)));
            heirs.iter_mut().filter(|heir| **heir == goes).for_each(|heir| *heir = stays);
            remaining.retain(|&state| state != goes);
        }
    }
    let step = explanation.result(
        "No two rows are identical",
        merged.machine,
        &names.of_blocks(&merged.origins),
    )?;
    step.say(match merged.minimal_states {
        least if least < remaining.len() => {
            format!("The result is not minimal: it has {}, and {least} would do. The shortcut misses states that are alike only by way of each other.", count(remaining.len(), "state"))
        }
        _ => "This time the result is minimal, though the shortcut does not promise it.".into(),
    });
    Ok(explanation)
}
