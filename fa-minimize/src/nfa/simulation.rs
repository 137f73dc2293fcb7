//! Which states simulate which.
//!
//! p *simulates* q if p accepts whenever q does, and can answer each move of q by a move on the same
//! symbol to a state that simulates its target. Then p accepts every word that q does.
//!
//! Each state has a row of candidates, which only shrinks. If q moves to t on a, then q's row is cut
//! down to the states that move on a into t's row. A row that shrinks is due to be passed on again.
//!
//! The relation has n² pairs at worst, but is nearly always sparse, and so is all the work here:
//!
//! - A row is not made until it is first cut, and then holds only what survives the cut.
//! - The smallest due row goes first. It is cheap to pass on, and cuts the most.
//! - A candidate must accept each known suffix that the state does, which rules out most at once.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fa_model::engine::Lists;
use fa_model::{ClassId, LimitError, Nfa, StateId};

use super::pace::{Pace, Part};
use super::sets::{self, Chunk, Marks, members};
use super::suffixes::{Suffixes, first_extra};

/// For each state of an NFA without ε-moves, the states that simulate it, itself among them.
/// `None` if that takes more than `max_bytes`.
pub(super) async fn simulators(
    nfa: &Nfa,
    suffixes: &Suffixes,
    max_bytes: usize,
    pace: &mut Pace<'_>,
) -> Result<Option<Vec<Vec<Chunk>>>, LimitError> {
    let fixed_bytes = 8 * nfa.move_count() + 48 * nfa.state_count();
    pace.reserve(Part::Search, fixed_bytes).await?;
    let mut rows = Rows::new(nfa, suffixes);
    let all = sets::from_ascending(nfa.states());
    // With targets before sources, a machine without cycles needs one pass.
    for state in targets_first(nfa) {
        if rows.above[state.index()].is_empty() {
            rows.make(state, &all);
        }
        while let Some(Reverse((size, due))) = rows.due.pop() {
            if size == rows.sizes[due.index()] {
                rows.pass_on(due);
            }
            if rows.bytes > max_bytes {
                return Ok(None);
            }
            pace.hold(Part::Search, fixed_bytes + rows.bytes + 8 * rows.due.len());
            pace.tick(std::mem::take(&mut rows.work) + 16).await?;
        }
    }
    Ok(Some(rows.above))
}

struct Rows<'a> {
    suffixes: &'a Suffixes,
    incoming: Lists<(ClassId, StateId)>,
    /// Empty until it is made, since every state simulates itself.
    above: Vec<Vec<Chunk>>,
    sizes: Vec<u32>,
    /// Each row with its size after each cut. Only the entry for its present size counts.
    due: BinaryHeap<Reverse<(u32, StateId)>>,
    /// By class: the states that move into the row in hand, and those that move to its own state.
    answering: Vec<Vec<StateId>>,
    asking: Vec<Vec<StateId>>,
    marks: Marks,
    bytes: usize,
    work: usize,
}

impl<'a> Rows<'a> {
    fn new(nfa: &Nfa, suffixes: &'a Suffixes) -> Self {
        let (states, classes) = (nfa.state_count(), nfa.alphabet().class_count());
        Self {
            suffixes,
            incoming: nfa.table().incoming(),
            above: vec![Vec::new(); states],
            sizes: vec![0; states],
            due: BinaryHeap::new(),
            answering: vec![Vec::new(); classes],
            asking: vec![Vec::new(); classes],
            marks: Marks::new(states),
            bytes: 0,
            work: 4 * nfa.move_count(),
        }
    }

    /// Cuts the rows of the states that move to `target`.
    fn pass_on(&mut self, target: StateId) {
        let mut classes = Vec::new();
        for &(class, source) in &self.incoming[target.index()] {
            if self.asking[class.index()].is_empty() {
                classes.push(class.index());
            }
            self.asking[class.index()].push(source);
        }
        for candidate in members(&self.above[target.index()]) {
            for &(class, source) in &self.incoming[candidate.index()] {
                if !self.asking[class.index()].is_empty() {
                    self.answering[class.index()].push(source);
                }
            }
            self.work += self.incoming[candidate.index()].len() + 4;
        }
        let mut allowed = Vec::new();
        for class in classes {
            self.marks.clear();
            self.marks.insert_states(&self.answering[class]);
            self.answering[class].clear();
            allowed.clear();
            while let Some(source) = self.asking[class].pop() {
                if !self.above[source.index()].is_empty() {
                    self.cut_to_marks(source);
                    continue;
                }
                if allowed.is_empty() {
                    self.marks.copy_to(&mut allowed);
                }
                self.make(source, &allowed);
            }
        }
    }

    /// The first suffix is the empty word, so this also sees to acceptance.
    fn make(&mut self, state: StateId, allowed: &[Chunk]) {
        let mask = self.suffixes.mask(0, state);
        let accepts_as_much =
            |&other: &StateId| first_extra(0, mask, self.suffixes.mask(0, other)).is_none();
        let row = sets::from_ascending(members(allowed).filter(accepts_as_much));
        self.work += sets::size(allowed) + 16;
        self.bytes += row.capacity() * size_of::<Chunk>();
        self.above[state.index()] = row;
        self.mark_due(state);
    }

    fn cut_to_marks(&mut self, state: StateId) {
        let row = &mut self.above[state.index()];
        self.work += row.len() + 4;
        if self.marks.contains_all(row) {
            return;
        }
        row.retain_mut(|chunk| {
            chunk.bits &= self.marks.word(chunk.index);
            chunk.bits != 0
        });
        if row.len() * 4 < row.capacity() {
            self.bytes -= row.capacity() * size_of::<Chunk>();
            row.shrink_to_fit();
            self.bytes += row.capacity() * size_of::<Chunk>();
        }
        self.mark_due(state);
    }

    fn mark_due(&mut self, state: StateId) {
        let size = sets::size(&self.above[state.index()]) as u32;
        self.sizes[state.index()] = size;
        self.due.push(Reverse((size, state)));
    }
}

/// All states in depth-first postorder: each after its targets, except along cycles.
pub(super) fn targets_first(nfa: &Nfa) -> Vec<StateId> {
    let (mut order, mut is_seen) = (Vec::new(), vec![false; nfa.state_count()]);
    let mut path = Vec::new();
    for root in nfa.starts().iter().copied().chain(nfa.states()) {
        if !std::mem::replace(&mut is_seen[root.index()], true) {
            path.push((root, nfa.moves(root).targets().iter()));
        }
        while let Some((state, targets)) = path.last_mut() {
            match targets.find(|target| !std::mem::replace(&mut is_seen[target.index()], true)) {
                Some(&target) => path.push((target, nfa.moves(target).targets().iter())),
                None => {
                    order.push(*state);
                    path.pop();
                }
            }
        }
    }
    order
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use testkit::{Plain, free, nfas_of};

    use super::*;
    use crate::nfa::pace::Task;

    /// Starts from all pairs, and drops those that break the definition until none does.
    fn naive(plain: &Plain) -> Vec<Vec<usize>> {
        let moves_of = |state: usize| plain.moves.iter().filter(move |m| m.0 == state);
        let mut above = vec![Vec::from_iter(0..plain.states); plain.states];
        loop {
            let simulates = |p: usize, q: usize| {
                (plain.accepting.contains(&p) || !plain.accepting.contains(&q))
                    && moves_of(q).all(|asked| {
                        moves_of(p)
                            .any(|answer| answer.1 == asked.1 && above[asked.2].contains(&answer.2))
                    })
            };
            let row = |q: usize| above[q].iter().copied().filter(|&p| simulates(p, q)).collect();
            let next: Vec<Vec<usize>> = (0..plain.states).map(row).collect();
            if next == above {
                return above;
            }
            above = next;
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 500, ..testkit::config() })]

        #[test]
        fn it_is_the_naive_fixpoint(
            plain in prop_oneof![20 => nfas_of(1..=9), 1 => nfas_of(65..=80)],
            seeds in prop_oneof![Just(0), Just(3), Just(256)],
        ) {
            let limits = free();
            let nfa = &fa_convert::remove_epsilon(&plain.nfa(), &limits).unwrap();
            let task = Task::new(&limits, async |mut pace: Pace<'_>| {
                let suffixes = Suffixes::seeded(nfa, seeds, &mut pace).await?;
                simulators(nfa, &suffixes, usize::MAX, &mut pace).await
            });
            let rows = task.run().unwrap().unwrap();
            let found: Vec<Vec<_>> = rows.iter().map(|row| members(row).map(StateId::index).collect()).collect();
            prop_assert_eq!(found, naive(&Plain::of(nfa)));
        }
    }
}
