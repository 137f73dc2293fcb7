//! A check of minimality that shares no algorithm with the minimizers: it finds the useful states and
//! what each shows by itself, through the machines' public methods.
//!
//! It follows Valmari and Lehtinen: states and moves are both partitioned, and each refines the
//! other, in O(m log m).

use std::collections::HashMap;

use fa_model::engine::{Lists, Meter};
use fa_model::{Dfa, LimitError, Limits, Machine, Stage, StateId};

use crate::Minimizable;

/// The lists of moves and the two partitions, for each state and each move.
const BYTES_PER_ITEM: usize = 64;

/// Whether every state is reachable and no two are equivalent. A partial DFA must also have no
/// dead state, unless that is its only state. O(m log m).
///
/// # Errors
///
/// If a limit is reached.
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
    meter.reserve(BYTES_PER_ITEM * (dfa.state_count() + dfa.move_count()))?;
    let may_be_dead = !M::IS_ACCEPTOR || dfa.is_complete() || dfa.state_count() == 1;
    let reached = spread(dfa, [dfa.start()], |state| dfa.moves(state).targets());
    if reached.contains(&false) || !may_be_dead && liveness(dfa).contains(&false) {
        return Ok(false);
    }
    let moves: Vec<_> = dfa.table().moves().collect();
    let by_target = moves.iter().enumerate().map(|(id, &(_, _, to))| (to.index(), id));
    let entering = Lists::grouped(dfa.state_count(), by_target);
    let mut blocks = Sets::by_key(appearances(&machine.clone().into()));
    // A *cord* is a set of moves on one class, into one block once all is done.
    let mut cords = Sets::by_key(moves.iter().map(|&(_, class, _)| class.into()).collect());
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

/// For each state, whether some word is accepted from it.
pub(crate) fn liveness(dfa: &Dfa) -> Vec<bool> {
    let backwards = dfa.table().moves().map(|(from, _, to)| (to.index(), from));
    let sources = Lists::grouped(dfa.state_count(), backwards);
    spread(dfa, dfa.accepting_states(), |state| &sources[state.index()])
}

/// For each state, whether `neighbours` leads to it from one of `first`.
fn spread<'a>(
    dfa: &Dfa,
    first: impl IntoIterator<Item = StateId>,
    neighbours: impl Fn(StateId) -> &'a [StateId],
) -> Vec<bool> {
    let (mut is_found, mut pending) = (vec![false; dfa.state_count()], Vec::from_iter(first));
    while let Some(state) = pending.pop() {
        if !is_found[state.index()] {
            is_found[state.index()] = true;
            pending.extend(neighbours(state).iter().filter(|next| !is_found[next.index()]));
        }
    }
    is_found
}

/// Numbers the states by whether they accept, and by what they or their moves print.
fn appearances(machine: &Machine) -> Vec<u32> {
    let mut numbers = HashMap::new();
    let number = |state: StateId| {
        let outputs = match machine {
            Machine::Moore(moore) => vec![Some(moore.output(state))],
            Machine::Mealy(mealy) => {
                let classes = mealy.domain().moves(state).classes();
                classes.iter().map(|&class| mealy.output(state, class)).collect()
            }
            _ => Vec::new(),
        };
        let fresh = numbers.len() as u32;
        *numbers.entry((machine.is_accepting(state), outputs)).or_insert(fresh)
    };
    machine.graph().states().map(number).collect()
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
            if self.picked[set] == 0 {
                hit.push(set);
            }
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
