//! ε-removal.
//!
//! A state gets the moves of its whole ε-closure, and accepts if any state in it does. States on
//! one ε-cycle have one closure, so each component is done once, after those that it leads to, and
//! no closure is ever listed: a long ε-chain costs only the moves that it produces.

use fa_model::engine::{Lists, Meter, Parts, TableBuilder, bits_where};
use fa_model::graph::Bidirectional;
use fa_model::{LimitError, Limits, Nfa, Stage};
use petgraph::algo::kosaraju_scc;

/// Mostly petgraph's: it gives each component a vector of its own.
const BYTES_PER_STATE: usize = 96;

/// An NFA for the same language, on the same states, with no ε-move.
///
/// Each ε-move costs the size of its target's new row. The result can have O(nm) moves.
///
/// # Errors
///
/// If a limit is reached.
///
/// ```
/// use fa_convert::{Limits, Nfa, remove_epsilon};
///
/// let mut builder = Nfa::builder();
/// let (p, q) = (builder.add_state(), builder.add_state());
/// builder.start(p).accept(q).add_epsilon(p, q).add_move(q, 'a', q);
/// let nfa = remove_epsilon(&builder.build()?, &Limits::none())?;
/// assert!(!nfa.has_epsilon_moves() && nfa.is_accepting(p) && nfa.accepts("aa"));
/// # Ok::<(), fa_convert::fa_model::BuildError>(())
/// ```
pub fn remove_epsilon(nfa: &Nfa, limits: &Limits) -> Result<Nfa, LimitError> {
    if !nfa.has_epsilon_moves() {
        return Ok(nfa.clone());
    }
    let mut meter = Meter::new(limits, Stage::EpsilonRemoval);
    meter.reserve(BYTES_PER_STATE * nfa.state_count())?;
    let mut component_of = vec![usize::MAX; nfa.state_count()];
    let (mut rows, mut accepts) = (Lists::default(), Vec::new());
    let (mut row, mut below) = (Vec::new(), Vec::new());
    // Components come in reverse topological order.
    for (id, states) in kosaraju_scc(&Bidirectional::epsilon(nfa)).into_iter().enumerate() {
        states.iter().for_each(|state| component_of[state.index()] = id);
        below.extend(
            states
                .iter()
                .flat_map(|&state| nfa.epsilon_moves(state))
                .map(|to| component_of[to.index()]),
        );
        below.retain(|&other| other != id);
        below.sort_unstable();
        below.dedup();
        accepts.push(
            states.iter().any(|&state| nfa.is_accepting(state))
                || below.iter().any(|&other| accepts[other]),
        );
        row.extend(states.iter().flat_map(|&state| nfa.moves(state)));
        for other in below.drain(..) {
            row.extend_from_slice(&rows[other]);
            meter.hold(rows.bytes() + size_of_val(&*row));
            meter.tick(rows[other].len() + 1)?;
        }
        row.sort();
        row.dedup();
        rows.push(row.drain(..));
    }

    let moves: usize = component_of.iter().map(|&id| rows[id].len()).sum();
    meter.reserve(moves.saturating_mul(8))?;
    let mut table = TableBuilder::with_capacity(nfa.alphabet().class_count(), moves);
    for &id in &component_of {
        rows[id].iter().for_each(|&(class, target)| table.push(class, target));
        table.end_row();
        meter.tick(rows[id].len() + 1)?;
    }
    let result = Nfa::from(Parts {
        alphabet: nfa.alphabet().clone(),
        table: table.finish(),
        epsilon: Vec::new(),
        starts: nfa.starts().to_vec(),
        accepting: bits_where(nfa.state_count(), |state| accepts[component_of[state]]),
    });
    Ok(result.with_outer_states(nfa.outer_state_count()))
}
