//! Concatenation, star and union, which join machines by ε-moves through one new state.

use fa_model::engine::{Meter, Parts, TableBuilder, align_all, bits_where};
use fa_model::{Dfa, LimitError, Limits, Nfa, Stage, StateId};

/// The offsets of its row and of its ε-moves, and an ε-move or two.
const BYTES_PER_STATE: usize = 32;
/// Its class and its target.
const BYTES_PER_MOVE: usize = 8;

/// An NFA for a word of `a` followed by a word of `b`. Its states are those of `a`, then those of
/// `b`, then one between them. O(m₁ + m₂).
///
/// # Errors
///
/// If a limit is reached.
///
/// ```
/// use fa_ops::{Limits, concat, fa_model::generate::Family, star};
///
/// let limits = Limits::none();
/// let a = Family::Chain.generate(2, 1, 0, &limits)?;
/// let even = star(&concat(&a, &a, &limits)?, &limits)?;
/// assert!(even.accepts("") && even.accepts("aaaa") && !even.accepts("aaa"));
/// # Ok::<(), fa_ops::LimitError>(())
/// ```
pub fn concat(a: &Nfa, b: &Nfa, limits: &Limits) -> Result<Nfa, LimitError> {
    concat_all(&[a, b], limits)
}

/// [`concat()`] from left to right, in O(m₁ + m₂ + …).
///
/// # Errors
///
/// If a limit is reached.
///
/// # Panics
///
/// If there is no machine.
///
/// ```
/// use fa_ops::{Limits, concat_all, fa_model::generate::Family};
///
/// let a = Family::Chain.generate(2, 1, 0, &Limits::none())?;
/// assert!(concat_all(&[&a; 1000], &Limits::none())?.accepts("a".repeat(1000)));
/// # Ok::<(), fa_ops::LimitError>(())
/// ```
pub fn concat_all(machines: &[&Nfa], limits: &Limits) -> Result<Nfa, LimitError> {
    assert!(!machines.is_empty(), "a concatenation needs a machine");
    let machines = align_all(machines, limits)?;
    let (first, later) = (&machines[0], &machines[1..]);
    if later.is_empty() {
        return Ok(first.clone());
    }
    // Each later machine is followed by the state that leads into it.
    let hub = lone_state(first);
    let mut laid_out = vec![first];
    laid_out.extend(later.iter().flat_map(|nfa| [nfa, &hub]));
    laid_out.pop();
    let (mut parts, _) = side_by_side(&laid_out, limits)?;
    let (mut ends, mut offset): (Vec<_>, _) =
        (first.accepting_states().collect(), first.state_count());
    for nfa in later {
        let moved = |state: StateId| StateId::new(offset + state.index());
        let hub = StateId::new(offset + nfa.state_count());
        parts.epsilon.extend(ends.drain(..).map(|end| (end, hub)));
        parts.epsilon.extend(nfa.starts().iter().map(|&start| (hub, moved(start))));
        ends.extend(nfa.accepting_states().map(moved));
        offset = hub.index() + 1;
    }
    parts.starts = first.starts().to_vec();
    parts.accepting.extend(ends.iter().map(|end| end.index()));
    Ok(parts.into())
}

/// One state without moves, over the alphabet of `nfa`.
fn lone_state(nfa: &Nfa) -> Nfa {
    let mut rows = TableBuilder::new(nfa.alphabet().class_count());
    rows.end_row();
    let accepting = bits_where(1, |_| false);
    Dfa::from_table(nfa.alphabet().clone(), rows.finish(), StateId::new(0), accepting).into()
}

/// An NFA for any number of the machine's words in a row, with one more state. O(m).
/// See [`concat()`] for an example.
///
/// # Errors
///
/// If a limit is reached.
pub fn star(nfa: &Nfa, limits: &Limits) -> Result<Nfa, LimitError> {
    let (mut parts, hub) = side_by_side(&[nfa], limits)?;
    parts.epsilon.extend(nfa.accepting_states().map(|state| (state, hub)));
    parts.epsilon.extend(nfa.starts().iter().map(|&state| (hub, state)));
    parts.accepting.insert(hub.index());
    Ok(parts.into())
}

/// An NFA for the words of any of the machines. Its states are theirs in turn, and then a start with
/// ε-moves to their starts. O(m₁ + m₂ + …), where [`union`](crate::union) can need exponentially many.
///
/// # Errors
///
/// If a limit is reached.
///
/// # Panics
///
/// If there is no machine.
///
/// ```
/// use fa_ops::{Limits, fa_model::generate::Family, nfa_union};
///
/// let [a, b] = [61, 51].map(|n| Family::NthFromEnd.generate(n, 2, 0, &Limits::none()).unwrap());
/// let either = nfa_union(&[&a, &b], &Limits::none())?;
/// assert!(either.state_count() == 113 && either.accepts("a".repeat(50)));
/// # Ok::<(), fa_ops::LimitError>(())
/// ```
pub fn nfa_union(machines: &[&Nfa], limits: &Limits) -> Result<Nfa, LimitError> {
    assert!(!machines.is_empty(), "a union needs a machine");
    let machines = align_all(machines, limits)?;
    let (mut parts, hub) = side_by_side(&machines.iter().collect::<Vec<_>>(), limits)?;
    let mut offset = 0;
    for nfa in &machines {
        parts
            .epsilon
            .extend(nfa.starts().iter().map(|start| (hub, StateId::new(offset + start.index()))));
        parts.accepting.extend(nfa.accepting_states().map(|state| offset + state.index()));
        offset += nfa.state_count();
    }
    Ok(parts.into())
}

/// The moves of machines over one alphabet, and a last state, which is the start. None accepts.
pub(crate) fn side_by_side(
    machines: &[&Nfa],
    limits: &Limits,
) -> Result<(Parts, StateId), LimitError> {
    let mut meter = Meter::new(limits, Stage::Building);
    let states = machines.iter().map(|nfa| nfa.state_count()).sum::<usize>() + 1;
    meter.states(states)?;
    meter.reserve(
        machines
            .iter()
            .map(|nfa| BYTES_PER_STATE * nfa.state_count() + BYTES_PER_MOVE * nfa.move_count())
            .sum(),
    )?;
    let alphabet = machines[0].alphabet().clone();
    let (mut rows, mut epsilon) = (TableBuilder::new(alphabet.class_count()), Vec::new());
    for nfa in machines {
        let offset = rows.state_count();
        let moved = |state: StateId| StateId::new(offset + state.index());
        epsilon.extend(nfa.epsilon_pairs().map(|(from, to)| (moved(from), moved(to))));
        for row in nfa.table().rows() {
            row.into_iter().for_each(|(class, to)| rows.push(class, moved(to)));
            rows.end_row();
        }
    }
    rows.end_row();
    let hub = StateId::new(states - 1);
    Ok((
        Parts {
            alphabet,
            table: rows.finish(),
            epsilon,
            starts: vec![hub],
            accepting: bits_where(states, |_| false),
        },
        hub,
    ))
}
