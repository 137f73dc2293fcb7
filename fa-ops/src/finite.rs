//! Finiteness: whether no useful state lies on a cycle.
//!
//! The witness is a shortest accepted word whose run repeats a state: the least over all states q
//! of the way to q, a cycle through q, and the way on to acceptance. States are tried in the order
//! of those two ways, and a tried state is removed, since no later one makes better use of its
//! cycles. States that then lie on no cycle are peeled off too.

use fa_convert::remove_epsilon;
use fa_model::engine::{Meter, NONE, SearchTree};
use fa_model::{ClassId, LimitError, Limits, Nfa, Stage, StateId};
use hashbrown::HashSet;

use crate::Verdict;
use crate::distance::{distances, way_to_accept};

/// States with equally long ways are all tried before any is removed, which finds the first witness
/// in symbol order, unless their number times all moves exceeds this.
const TIE_BUDGET: usize = 1 << 24;
/// Its two distances, its node in the tree, and its entry among the candidates.
const BYTES_PER_STATE: usize = 80;
/// Once in the trimmed machine, and once backwards.
const BYTES_PER_MOVE: usize = 16;

/// Whether only finitely many words are accepted. The witness is a shortest accepted word that can
/// be pumped. O(m) if the answer is yes, and O(nm) at worst to find the witness.
///
/// # Errors
///
/// If a limit is reached.
///
/// ```
/// use fa_ops::{Limits, fa_convert::from_keywords, is_finite};
///
/// let ends_in_ab = from_keywords(["ab"], &Limits::none())?.with_alphabet(&('a'..='b').into(), &Limits::none())?;
/// assert_eq!(is_finite(&ends_in_ab, &Limits::none())?.witness().unwrap().to_string(), "aab");
/// # Ok::<(), fa_ops::LimitError>(())
/// ```
pub fn is_finite(nfa: &Nfa, limits: &Limits) -> Result<Verdict, LimitError> {
    decide(nfa, TIE_BUDGET, limits)
}

/// A state on a cycle. They sort by the first field.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    /// The length of the way to it and of the way on to acceptance.
    around: usize,
    /// Its node in the tree of ways.
    node: usize,
    state: StateId,
}

fn decide(nfa: &Nfa, tie_budget: usize, limits: &Limits) -> Result<Verdict, LimitError> {
    let mut meter = Meter::new(limits, Stage::Counting);
    let nfa = remove_epsilon(nfa, limits)?;
    meter.reserve(BYTES_PER_STATE * nfa.state_count() + BYTES_PER_MOVE * nfa.move_count())?;
    let nfa = nfa.trimmed().0;
    let mut cycles = Cycles::new(&nfa);
    let to_go = distances(&nfa);
    let (mut ways, mut depth) = (SearchTree::new(), vec![NONE; nfa.state_count()]);
    for &start in nfa.starts() {
        depth[start.index()] = 0;
        ways.add_root(start);
    }
    let mut candidates = Vec::new();
    while let Some(state) = ways.get(candidates.len()) {
        for (class, next) in nfa.moves(state) {
            if depth[next.index()] == NONE {
                depth[next.index()] = depth[state.index()] + 1;
                ways.add(next, candidates.len(), class);
            }
        }
        let around = depth[state.index()] as usize + to_go[state.index()] as usize;
        candidates.push(Candidate { around, node: candidates.len(), state });
    }
    candidates.retain(|candidate| cycles.entering[candidate.state.index()] > 0);
    candidates.sort_unstable();

    let mut best: Option<Vec<ClassId>> = None;
    for level in candidates.chunk_by(|a, b| a.around == b.around) {
        let is_affordable = level.len().saturating_mul(nfa.move_count()) <= tie_budget;
        for tied in level.chunks(if is_affordable { level.len() } else { 1 }) {
            for &Candidate { around, node, state } in tied {
                let room =
                    best.as_ref().map_or(usize::MAX, |word| word.len().saturating_sub(around));
                let Some(cycle) = cycles.shortest_through(state, room, &mut meter)? else {
                    continue;
                };
                let word = [ways.path(node), cycle, way_to_accept(&nfa, state, &to_go)].concat();
                meter.tick(word.len())?;
                best =
                    best.into_iter().chain([word]).min_by(|x, y| (x.len(), x).cmp(&(y.len(), y)));
            }
            cycles.remove(tied.iter().map(|candidate| candidate.state).collect());
        }
    }
    Ok(Verdict::new(&nfa, best))
}

/// The states that a cycle may still pass.
struct Cycles<'a> {
    nfa: &'a Nfa,
    /// The moves into each state from remaining ones; 0 once it is removed.
    entering: Vec<u32>,
}

impl<'a> Cycles<'a> {
    fn new(nfa: &'a Nfa) -> Self {
        let mut entering = vec![0; nfa.state_count()];
        nfa.table().targets().iter().for_each(|to| entering[to.index()] += 1);
        let sources: Vec<_> = nfa.states().filter(|state| entering[state.index()] == 0).collect();
        sources.iter().for_each(|state| entering[state.index()] = 1);
        let mut cycles = Self { nfa, entering };
        cycles.remove(sources);
        cycles
    }

    fn remove(&mut self, mut states: Vec<StateId>) {
        states.retain(|state| std::mem::take(&mut self.entering[state.index()]) > 0);
        while let Some(state) = states.pop() {
            for &next in self.nfa.moves(state).targets() {
                let count = &mut self.entering[next.index()];
                if *count == 1 {
                    states.push(next);
                }
                *count = count.saturating_sub(1);
            }
        }
    }

    /// The first shortest cycle through a state, if there is one of up to `room` moves.
    fn shortest_through(
        &self,
        state: StateId,
        room: usize,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<ClassId>>, LimitError> {
        if room == 0 || self.entering[state.index()] == 0 {
            return Ok(None);
        }
        let (mut tree, mut seen) = (SearchTree::new(), HashSet::new());
        let mut at = tree.add_root((state, 0));
        while let Some((from, length)) = tree.get(at).filter(|node| node.1 < room) {
            for (class, next) in self.nfa.moves(from) {
                if next == state {
                    return Ok(Some([tree.path(at), vec![class]].concat()));
                }
                if self.entering[next.index()] > 0 && seen.insert(next) {
                    tree.add((next, length + 1), at, class);
                }
            }
            meter.tick(8 * self.nfa.moves(from).len())?;
            at += 1;
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use testkit::{Plain, dfas, free, nfas};

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { cases: 1000, ..testkit::config() })]

        #[test]
        fn past_the_budget_for_ties_the_witness_is_still_a_shortest(plain in prop_oneof![nfas(), dfas()]) {
            let [usual, hasty] = [TIE_BUDGET, 0].map(|budget| decide(&plain.nfa(), budget, &free()).unwrap());
            prop_assert_eq!(hasty.witness().map(|word| word.len()), usual.witness().map(|word| word.len()));
            if let Some(word) = hasty.witness().map(Plain::text) {
                let pumps = |(i, j): (usize, usize)| {
                    (0..9).all(|times| plain.accepts(&[&word[..i], &word[i..j].repeat(times), &word[j..]].concat()))
                };
                prop_assert!((1..=word.len()).flat_map(|j| (0..j).map(move |i| (i, j))).any(pumps));
            }
        }
    }
}
