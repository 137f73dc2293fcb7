//! The states and arrows that a word passes.

use fa_formats::internal::Highlights;
use fa_model::engine::{Lists, Meter};
use fa_model::{LimitError, Machine, Nfa, StateId, Word};
use hashbrown::HashSet;

pub(super) fn highlights(
    machine: &Machine,
    word: &Word,
    meter: &mut Meter<'_>,
) -> Result<Highlights, LimitError> {
    let Machine::TwoWay(two_way) = machine else { return one_way(machine.graph(), word, meter) };
    let states =
        two_way.trace(word).take(two_way.run(word, meter.limits())?.steps + 1).map(|at| at.state);
    let steps = states.scan(None, |last, state| {
        Some([last.replace(state).map(|from| (from, Some(state))), Some((state, None))])
    });
    Ok(steps.flatten().flatten().collect())
}

/// Goes back from where the runs end, keeping the moves that lead there.
fn one_way(nfa: &Nfa, word: &Word, meter: &mut Meter<'_>) -> Result<Highlights, LimitError> {
    let mut layers = Vec::new();
    for states in nfa.trace(word).take_while(|states| !states.is_empty()) {
        meter.hold(layers.len() * size_of_val(&*states));
        meter.tick(8 * states.len())?;
        layers.push(states);
    }
    let mut wanted = layers.last().cloned().unwrap_or_default();
    if layers.len() > word.len() && wanted.iter().any(|&state| nfa.is_accepting(state)) {
        wanted.retain(|&state| nfa.is_accepting(state));
    }
    // The arrow of a move that reads a word ends where the word does.
    let outer_end = |state| {
        std::iter::successors(Some(state), |&inner| nfa.moves(inner).targets().first().copied())
            .find(|end: &StateId| end.index() < nfa.outer_state_count())
    };
    let epsilon_sources =
        Lists::grouped(nfa.state_count(), nfa.epsilon_pairs().map(|(from, to)| (to.index(), from)));
    let mut lit = Highlights::default();
    for (at, layer) in layers.iter().enumerate().rev() {
        let mut on_run: HashSet<StateId> = wanted.iter().copied().collect();
        while let Some(state) = wanted.pop() {
            lit.insert((state, None));
            for &from in epsilon_sources[state.index()]
                .iter()
                .filter(|from| layer.binary_search(from).is_ok())
            {
                lit.insert((from, Some(state)));
                if on_run.insert(from) {
                    wanted.push(from);
                }
            }
        }
        let Some((before, class)) = at
            .checked_sub(1)
            .and_then(|at| Some((&layers[at], nfa.alphabet().class_of(&word.symbols()[at])?)))
        else {
            break;
        };
        for &from in before {
            for &to in nfa.moves(from).on(class).iter().filter(|to| on_run.contains(*to)) {
                lit.insert((from, outer_end(to)));
                wanted.push(from);
            }
        }
        meter.tick(8 * before.len())?;
    }
    Ok(lit)
}
