//! The proof that the NFA accepts no less than the guess.
//!
//! It walks the pairs (state of the guess, subset) that one word reaches. In each, the subset must
//! accept every suffix that the state does. A subset is skipped if it *covers* one that was kept for
//! the same state, that is, if it holds or simulates each of its members: it then accepts at least as
//! much. Small subsets go first, so that few are kept. That can still be exponentially many.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fa_model::engine::{Lists, NONE, Table, bits_where};
use fa_model::{ClassId, Dfa, LimitError, StateId};
use hashbrown::HashSet;

use super::guess::{Failure, Guess};
use super::pace::{Pace, Part};
use super::ranked::Ranked;
use super::sets::{self, Chunk, Marks, Pool};
use super::successors::Successors;
use super::suffixes::{Suffixes, first_extra};

/// After the first failure the search looks for more, until it has kept half as many subsets
/// again, and these.
const KEPT_AFTER_FAILURE: usize = 2000;

pub(super) enum Outcome {
    Proved(Cover),
    Failed(Vec<Failure>),
}

/// The kept subsets as the states of a DFA. The true successor of each covers the target of its move.
pub(super) struct Cover {
    pub dfa: Dfa,
    pub subsets: Lists<Chunk>,
}

/// Proves it, or finds about `enough` failures on different moves of the guess.
pub(super) async fn prove(
    machine: &Ranked,
    suffixes: &Suffixes,
    guess: &Guess<'_>,
    dfa: &Dfa,
    enough: usize,
    pace: &mut Pace<'_>,
) -> Result<Outcome, LimitError> {
    let (mut search, mut successors) = (Search::new(dfa), Successors::new(machine));
    search.offer(dfa.start(), guess.model(dfa.start()), 0, None, pace)?;
    let (mut failures, mut failed_moves) = (Vec::new(), HashSet::new());
    let (mut most_kept, mut set) = (usize::MAX, Vec::new());
    while failures.len() < enough && search.kept.len() <= most_kept && !search.waiting.is_empty() {
        // Keep the smallest subsets that cover no other, enough for one batch.
        let (first, mut batch_size) = (search.kept.len(), 1);
        while search.kept.len() < first + batch_size
            && let Some(Reverse((_, id))) = search.waiting.pop()
        {
            let Pair { state, checked, .. } = search.pairs[id as usize];
            if checked < search.by_state[state.index()].len() as u32 {
                set.clear();
                set.extend_from_slice(&search.subsets[id]);
                search.work += machine.keep_greatest(&mut set, &mut successors.covered);
                if let Some(smaller) = search.find_within(state, checked, &successors.covered) {
                    search.pairs[id as usize].place = search.pairs[smaller as usize].place;
                    pace.tick(std::mem::take(&mut search.work)).await?;
                    continue;
                }
            }
            let (subset, mut signature) =
                (&search.subsets[id], guess.signature(state).iter().enumerate());
            let size = sets::size(subset);
            match signature.find_map(|(block, bits)| {
                first_extra(block, bits, &suffixes.signature(block, subset))
            }) {
                None => {
                    search.keep(id);
                    pace.meter.states(search.kept.len() - 1)?;
                    batch_size = successors.batch_size(size);
                }
                Some(suffix) if failed_moves.insert(search.path(id).next()) => {
                    failures.push(Failure { suffix, path: search.path(id).collect() });
                    most_kept = most_kept.min(first + first / 2 + KEPT_AFTER_FAILURE);
                }
                Some(_) => {}
            }
            pace.tick(std::mem::take(&mut search.work) + size * suffixes.block_count() + 16)
                .await?;
        }
        search.expand(first, dfa, &mut successors, pace).await?;
    }
    Ok(if failures.is_empty() {
        Outcome::Proved(search.into_cover(dfa))
    } else {
        Outcome::Failed(failures)
    })
}

/// A state of the guess with a subset. Its id is that of the subset.
#[derive(Clone, Copy)]
struct Pair {
    state: StateId,
    /// The kept pair and the class that it first came from.
    origin: Option<(u32, ClassId)>,
    /// How many of its state's kept subsets it is known not to cover.
    checked: u32,
    /// Its place among the kept pairs, or that of the one which it covers.
    place: u32,
}

/// A kept subset in its state's list.
#[derive(Clone, Copy)]
struct Entry {
    /// The part of it that the last subset to be tried lacked. The next most likely lacks it too,
    /// so most entries are passed without a look at the rest.
    rare: Chunk,
    id: u32,
}

struct Search {
    subsets: Pool,
    pairs: Vec<Pair>,
    /// The size of each open pair's subset with all that it simulates, and the pair.
    waiting: BinaryHeap<Reverse<(u32, u32)>>,
    kept: Vec<u32>,
    by_state: Vec<Vec<Entry>>,
    /// For each kept pair and class, a pair that the successor is or covers.
    targets: Vec<u32>,
    work: usize,
}

impl Search {
    fn new(guess: &Dfa) -> Self {
        Self {
            subsets: Pool::default(),
            pairs: Vec::new(),
            waiting: BinaryHeap::new(),
            kept: Vec::new(),
            by_state: vec![Vec::new(); guess.state_count()],
            targets: Vec::new(),
            work: 0,
        }
    }

    /// The id of a pair whose subset covers no kept one. It waits its turn unless it is known.
    fn offer(
        &mut self,
        state: StateId,
        set: &[Chunk],
        size: usize,
        origin: Option<(u32, ClassId)>,
        pace: &Pace<'_>,
    ) -> Result<u32, LimitError> {
        let id =
            self.subsets.intern_if(set, |known| self.pairs[known].state == state, &pace.meter)?;
        let checked = self.by_state[state.index()].len() as u32;
        if id as usize == self.pairs.len() {
            self.pairs.push(Pair { state, origin, checked, place: NONE });
            self.waiting.push(Reverse((size as u32, id)));
        }
        self.pairs[id as usize].checked = checked;
        self.work += 3 * set.len() + 32;
        Ok(id)
    }

    fn keep(&mut self, id: u32) {
        let (pair, rare) = (&mut self.pairs[id as usize], self.subsets[id].first().copied());
        pair.place = self.kept.len() as u32;
        self.kept.push(id);
        self.by_state[pair.state.index()].push(Entry { rare: rare.unwrap_or_default(), id });
    }

    /// Follows every move of the kept pairs from the `first` on.
    async fn expand(
        &mut self,
        first: usize,
        guess: &Dfa,
        successors: &mut Successors<'_>,
        pace: &mut Pace<'_>,
    ) -> Result<(), LimitError> {
        successors
            .spread(&self.kept[first..].iter().map(|&id| &self.subsets[id]).collect::<Vec<_>>());
        for lane in 0..self.kept.len() - first {
            let id = self.kept[first + lane];
            successors.turn_to(&self.subsets[id]);
            for (class, state) in guess.moves(self.pairs[id as usize].state) {
                successors.take(lane, class);
                let Successors { set, covered, .. } = &*successors;
                let target = match self.find_within(state, 0, covered) {
                    Some(smaller) => smaller,
                    None => self.offer(state, set, covered.size(), Some((id, class)), pace)?,
                };
                self.targets.push(target);
                pace.hold(Part::Search, self.bytes() + successors.bytes());
                pace.tick(std::mem::take(&mut self.work) + std::mem::take(&mut successors.work))
                    .await?;
            }
        }
        Ok(())
    }

    /// A kept pair of a state, from the `first` on, whose subset lies within `covered`.
    #[inline]
    fn find_within(&mut self, state: StateId, first: u32, covered: &Marks) -> Option<u32> {
        let is_lacking = |chunk: &Chunk| chunk.bits & !covered.word(chunk.index) != 0;
        let mut work = 0;
        let found = self.by_state[state.index()][first as usize..].iter_mut().find_map(|entry| {
            work += 1;
            if is_lacking(&entry.rare) {
                return None;
            }
            let set = &self.subsets[entry.id];
            let lacking = set.iter().position(is_lacking);
            work += lacking.unwrap_or(set.len()) + 8;
            let Some(at) = lacking else { return Some(entry.id) };
            entry.rare = set[at];
            None
        });
        self.work += work;
        found
    }

    /// The moves of the guess that led to a pair, the last one first.
    fn path(&self, id: u32) -> impl Iterator<Item = (StateId, ClassId)> {
        let origin = |id: u32| self.pairs[id as usize].origin;
        std::iter::successors(origin(id), move |&(parent, _)| origin(parent))
            .map(|(parent, class)| (self.pairs[parent as usize].state, class))
    }

    fn into_cover(self, guess: &Dfa) -> Cover {
        let pair = |id: u32| self.pairs[id as usize];
        let accepting =
            bits_where(self.kept.len(), |place| guess.is_accepting(pair(self.kept[place]).state));
        let targets = self.targets.iter().map(|&id| pair(id).place.into()).collect();
        let table = Table::full(self.kept.len(), guess.alphabet().class_count(), targets);
        Cover {
            dfa: Dfa::from_table(guess.alphabet().clone(), table, StateId::new(0), accepting),
            subsets: self.kept.iter().map(|&id| self.subsets[id].iter().copied()).collect(),
        }
    }

    fn bytes(&self) -> usize {
        self.subsets.bytes()
            + size_of_val(&*self.pairs)
            + size_of_val(&*self.targets)
            + size_of_val(&*self.by_state)
            + 8 * self.waiting.len()
            + 2 * size_of::<Entry>() * self.kept.len()
    }
}
