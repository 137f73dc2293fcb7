//! The words within an edit distance of a language.

use fa_model::engine::{Meter, Parts, TableBuilder, bits_where, pack};
use fa_model::{LimitError, Limits, Nfa, Stage, StateId};

/// An NFA for the words that at most `edits` insertions, deletions and substitutions turn into an
/// accepted word. The symbols are those of the machine's alphabet.
///
/// It has a copy of the machine for each number of edits used: O(mk) moves in each.
///
/// # Errors
///
/// If a limit is reached.
///
/// ```
/// use fa_ops::{Limits, fa_convert::from_words, near};
///
/// let typos = near(&*from_words(["cat"], &Limits::none())?, 1, &Limits::none())?;
/// assert!(typos.accepts("at") && typos.accepts("catt") && !typos.accepts("tac"));
/// # Ok::<(), fa_ops::LimitError>(())
/// ```
pub fn near(nfa: &Nfa, edits: usize, limits: &Limits) -> Result<Nfa, LimitError> {
    let mut meter = Meter::new(limits, Stage::Building);
    let (n, alphabet) = (nfa.state_count(), nfa.alphabet());
    let states = n.saturating_mul(edits.saturating_add(1));
    meter.states(states)?;
    let (mut rows, mut row, mut epsilon) =
        (TableBuilder::new(alphabet.class_count()), Vec::new(), Vec::new());
    for (used, state) in (0..=edits).flat_map(|used| nfa.states().map(move |state| (used, state))) {
        let copy = |used: usize, state: StateId| StateId::new(used * n + state.index());
        row.extend(nfa.moves(state).into_iter().map(|(class, to)| pack(class, copy(used, to))));
        epsilon
            .extend(nfa.epsilon_moves(state).iter().map(|&to| (copy(used, state), copy(used, to))));
        if used < edits {
            let mut targets = nfa.moves(state).targets().to_vec();
            targets.sort_unstable();
            targets.dedup();
            epsilon.extend(targets.iter().map(|&to| (copy(used, state), copy(used + 1, to))));
            // Any symbol may stand for the one expected, or be an extra one.
            for to in targets.into_iter().chain([state]) {
                row.extend(alphabet.classes().map(|class| pack(class, copy(used + 1, to))));
            }
        }
        meter.hold(rows.bytes() + 2 * size_of_val(&*epsilon));
        meter.tick(4 * row.len() + 1)?;
        rows.push_unordered(&mut row);
    }
    let accepting = bits_where(states, |state| nfa.is_accepting(StateId::new(state % n)));
    Ok(Parts {
        alphabet: alphabet.clone(),
        table: rows.finish(),
        epsilon,
        starts: nfa.starts().to_vec(),
        accepting,
    }
    .into())
}
