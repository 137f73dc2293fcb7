//! Merges states that lie in exactly the same subsets.
//!
//! Two states are twins if the same moves lead into them from the same states, or from twins: then
//! the same words reach both. Merging them shortens every subset and leaves the DFA as it was. A
//! union of many patterns becomes a trie, whose shared prefixes are expanded once and not once for
//! each pattern. One breadth-first pass finds the twins that do not depend on a cycle, in O(m log m).

use fa_model::engine::{
    Lists, Meter, NONE, Parts, SliceInterner, TableBuilder, bits_where, pack, unpack,
};
use fa_model::{ClassId, LimitError, Nfa, StateId};

/// Its group, its leader, its place in the queue and its entries in two indexes.
const BYTES_PER_STATE: usize = 48;
/// Once among the incoming moves, and once in a signature.
const BYTES_PER_MOVE: usize = 16;
/// A copy of the NFA pays if it saves one state in so many.
const MIN_SAVING: usize = 8;

/// The NFA with twins merged, and the states behind each of its own. `None` if that gains little.
pub(super) fn merge(
    nfa: &Nfa,
    meter: &mut Meter<'_>,
) -> Result<Option<(Nfa, Lists<StateId>)>, LimitError> {
    meter.reserve(BYTES_PER_STATE * nfa.state_count() + BYTES_PER_MOVE * nfa.move_count())?;
    let (groups, count) = find(nfa, meter)?;
    if count * MIN_SAVING > nfa.state_count() * (MIN_SAVING - 1) {
        return Ok(None);
    }
    let reached = nfa.states().filter(|state| groups[state.index()] != NONE);
    let twins = Lists::grouped(count, reached.map(|state| (groups[state.index()] as usize, state)));
    let group = |state: StateId| StateId::from(groups[state.index()]);
    let (mut rows, mut scratch) = (TableBuilder::new(nfa.alphabet().class_count()), Vec::new());
    for states in twins.iter() {
        let moves = states.iter().flat_map(|&state| nfa.moves(state));
        rows.push_moves(moves.map(|(class, to)| (class, group(to))), &mut scratch);
        meter.tick(states.len())?;
    }
    let epsilon = nfa.epsilon_pairs().filter(|(from, _)| groups[from.index()] != NONE);
    let merged = Parts {
        alphabet: nfa.alphabet().clone(),
        table: rows.finish(),
        epsilon: epsilon.map(|(from, to)| (group(from), group(to))).collect(),
        starts: nfa.starts().iter().copied().map(group).collect(),
        accepting: bits_where(count, |id| twins[id].iter().any(|&state| nfa.is_accepting(state))),
    };
    Ok(Some((merged.into(), twins)))
}

/// The group of each reachable state, and the number of groups.
fn find(nfa: &Nfa, meter: &mut Meter<'_>) -> Result<(Vec<u32>, usize), LimitError> {
    // An ε-move and being a start count as incoming moves, on two classes that no alphabet has.
    let [epsilon, start] = [NONE - 1, NONE].map(ClassId::from);
    let entries = (nfa.table().moves())
        .chain(nfa.epsilon_pairs().map(|(from, to)| (from, epsilon, to)))
        .map(|(from, class, to)| (to.index(), (class, from)));
    let incoming = Lists::grouped(nfa.state_count(), entries);

    let mut groups = vec![NONE; nfa.state_count()];
    // The first state of a group stands for it. Until a state is grouped it stands for itself.
    let mut leaders: Vec<StateId> = nfa.states().collect();
    let mut firsts = Vec::new();
    let mut signatures = SliceInterner::default();
    let (mut entries, mut signature) = (Vec::new(), Vec::<u32>::new());
    let mut order = nfa.starts().to_vec();
    let mut seen = bits_where(nfa.state_count(), |_| false);
    seen.extend(order.iter().map(|state| state.index()));
    let mut done = 0;
    while let Some(&state) = order.get(done) {
        entries.extend(
            incoming[state.index()].iter().map(|&(class, from)| pack(leaders[from.index()], class)),
        );
        if done < nfa.starts().len() {
            entries.push(pack(NONE, start));
        }
        entries.sort_unstable();
        entries.dedup();
        signature.clear();
        signature.extend(
            entries.drain(..).flat_map(|entry| <[u32; 2]>::from(unpack::<u32, u32>(entry))),
        );
        let group = signatures.intern(&signature, meter)?;
        if group as usize == firsts.len() {
            firsts.push(state);
        }
        (groups[state.index()], leaders[state.index()]) = (group, firsts[group as usize]);
        let successors = nfa.moves(state).targets().iter().chain(nfa.epsilon_moves(state));
        order.extend(successors.filter(|next| !seen.put(next.index())));
        meter.tick(signature.len())?;
        done += 1;
    }
    Ok((groups, firsts.len()))
}
