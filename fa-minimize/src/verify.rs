//! A check of minimality that shares no refinement code with the minimizers.
//!
//! It follows Valmari and Lehtinen: states and moves are both partitioned, and each refines the
//! other, in O(m log m).

use fa_model::engine::{Lists, Meter, live_states, reachable_states};
use fa_model::{LimitError, Limits, Stage};

use crate::Minimizable;

/// Whether every state is reachable and no two are equivalent. A partial DFA must also have no
/// dead state, unless that is its only state. O(m log m).
///
/// ```
/// use fa_minimize::fa_model::generate::Family;
/// use fa_minimize::{Limits, is_minimal, minimize};
///
/// let dfa = Family::Redundant.generate(1000, 2, 1, &Limits::none())?.to_dfa().unwrap();
/// assert!(!is_minimal(&dfa, &Limits::none())?);
/// assert!(is_minimal(&minimize(&dfa), &Limits::none())?);
/// # Ok::<(), fa_minimize::LimitError>(())
/// ```
pub fn is_minimal<M: Minimizable>(machine: &M, limits: &Limits) -> Result<bool, LimitError> {
    let dfa = machine.graph();
    let mut meter = Meter::new(limits, Stage::Minimization);
    meter.reserve(64 * (dfa.state_count() + dfa.move_count()))?;
    let may_be_dead = !M::IS_ACCEPTOR || dfa.is_complete() || dfa.state_count() == 1;
    if !reachable_states(dfa).is_full() || !may_be_dead && !live_states(dfa).is_full() {
        return Ok(false);
    }
    let moves: Vec<_> = dfa.table().moves().collect();
    let entering = Lists::grouped(
        dfa.state_count(),
        moves.iter().enumerate().map(|(id, m)| (m.2.index(), id)),
    );
    let mut blocks = Sets::by_key(machine.colours(dfa.states(), &meter)?);
    let mut cords = Sets::by_key(moves.iter().map(|m| m.1.into()).collect());
    let (mut block, mut cord) = (0, 0);
    while cord < cords.spans.len() {
        blocks.split(cords.members(cord).iter().map(|&id| moves[id].0.index()));
        meter.tick(8 * cords.members(cord).len())?;
        cord += 1;
        while block < blocks.spans.len() {
            cords.split(blocks.members(block).iter().flat_map(|&state| &entering[state]).copied());
            meter.tick(8 * blocks.members(block).len())?;
            block += 1;
        }
    }
    Ok(blocks.spans.len() == dfa.state_count())
}

/// A partition of 0..n, as spans of an array.
struct Sets {
    items: Vec<usize>,
    position: Vec<usize>,
    set_of: Vec<usize>,
    spans: Vec<std::ops::Range<usize>>,
    picked: Vec<usize>,
}

impl Sets {
    fn by_key(keys: Vec<u32>) -> Self {
        let mut items: Vec<usize> = (0..keys.len()).collect();
        items.sort_by_key(|&item| keys[item]);
        let (mut position, mut set_of, mut spans) = (items.clone(), items.clone(), Vec::new());
        let mut at = 0;
        for set in items.chunk_by(|&a, &b| keys[a] == keys[b]) {
            spans.push(at..at + set.len());
            for &item in set {
                (position[item], set_of[item], at) = (at, spans.len() - 1, at + 1);
            }
        }
        Self { items, position, set_of, picked: vec![0; spans.len()], spans }
    }

    fn members(&self, set: usize) -> &[usize] {
        &self.items[self.spans[set].clone()]
    }

    /// Parts some distinct items from the rest of their sets. The smaller parts become new sets.
    fn split(&mut self, chosen: impl Iterator<Item = usize>) {
        let mut hit = Vec::new();
        for item in chosen {
            let set = self.set_of[item];
            let front = self.spans[set].start + self.picked[set];
            let displaced = self.items[front];
            self.items.swap(front, self.position[item]);
            self.position.swap(item, displaced);
            hit.extend((self.picked[set] == 0).then_some(set));
            self.picked[set] += 1;
        }
        for set in hit {
            let whole = self.spans[set].clone();
            let cut = whole.start + std::mem::take(&mut self.picked[set]);
            let mut parts = [whole.start..cut, cut..whole.end];
            parts.sort_by_key(ExactSizeIterator::len);
            let [small, large] = parts;
            if !small.is_empty() {
                self.items[small.clone()]
                    .iter()
                    .for_each(|&item| self.set_of[item] = self.spans.len());
                self.spans[set] = large;
                self.spans.push(small);
                self.picked.push(0);
            }
        }
    }
}
