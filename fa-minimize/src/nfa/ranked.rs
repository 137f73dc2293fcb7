//! An NFA reduced by its simulation, which it keeps.
//!
//! States that simulate each other become one. A move is dropped if its source has another on the
//! same symbol to a state that simulates its target. Neither changes the language of any state.

use fa_model::engine::{Lists, NONE, Parts, SliceInterner, TableBuilder, bits_where, pack, unpack};
use fa_model::{LimitError, Nfa, Stage, StateId};

use super::pace::{Pace, Part};
use super::sets::{self, Chunk, Marks, members};
use super::simulation::{simulators, targets_first};
use super::suffixes::{BLOCK_BITS, Suffixes};

/// When equal rows are merged: a state's leader, its image and its entry among the rows.
const BYTES_PER_STATE: usize = 40;
/// Its class and its target in an interned row.
const BYTES_PER_MOVE: usize = 8;

/// A state comes before all those that it simulates, so one pass finds the greatest in a set.
pub(super) struct Ranked {
    pub nfa: Nfa,
    /// The state that each one of the given NFA became.
    pub image: Vec<StateId>,
    /// The other states that each one simulates.
    below: Lists<Chunk>,
    /// A bit for each state that simulates another.
    has_below: Vec<u64>,
    /// The pairs in `below`.
    pub pair_count: usize,
}

impl Ranked {
    /// `nfa` has no ε-moves. A simulation that takes more than `max_bytes` is done without.
    pub async fn new(nfa: &Nfa, max_bytes: usize, pace: &mut Pace<'_>) -> Result<Self, LimitError> {
        pace.enter(Stage::Simulation);
        let (nfa, first_image) = merge_equal_rows(nfa, pace).await?;
        let suffixes = Suffixes::seeded(&nfa, BLOCK_BITS, pace).await?;
        let above = simulators(&nfa, &suffixes, max_bytes, pace).await?;
        drop(suffixes);
        let above = above
            .unwrap_or_else(|| nfa.states().map(|state| sets::from_ascending([state])).collect());

        // Of two states that are not alike, the one that simulates the other has fewer above it.
        let sizes: Vec<_> = above.iter().map(|row| sets::size(row)).collect();
        let mut by_rank: Vec<_> = nfa.states().collect();
        by_rank.sort_by_key(|state| sizes[state.index()]);
        let (mut image, mut leaders) = (vec![StateId::from(NONE); nfa.state_count()], Vec::new());
        for state in by_rank {
            if image[state.index()] == NONE.into() {
                let alike = members(&above[state.index()])
                    .filter(|other| sizes[other.index()] == sizes[state.index()]);
                alike.for_each(|other| image[other.index()] = StateId::new(leaders.len()));
                leaders.push(state);
                pace.tick(sizes[state.index()] + 8).await?;
            }
        }
        let mut below = vec![Vec::new(); leaders.len()];
        for (lower, leader) in leaders.iter().enumerate() {
            for other in members(&above[leader.index()]).filter(|other| other != leader) {
                let upper = image[other.index()].index();
                if leaders[upper] == other {
                    sets::push(&mut below[upper], StateId::new(lower));
                }
            }
            pace.tick(2 * sizes[leader.index()]).await?;
        }
        drop(above);
        let mut has_below = vec![0; leaders.len().div_ceil(64)];
        for state in (0..leaders.len()).filter(|&state| !below[state].is_empty()) {
            has_below[state / 64] |= 1 << (state % 64);
        }
        let mut this = Self {
            nfa: quotient(&nfa, &image, &leaders),
            image: first_image.iter().map(|state| image[state.index()]).collect(),
            pair_count: below.iter().map(|row| sets::size(row)).sum(),
            below: below.into_iter().collect(),
            has_below,
        };
        this.drop_lesser_moves(pace).await?;
        pace.hold(Part::Suffixes, 0);
        pace.hold(Part::Search, 0);
        Ok(this)
    }

    async fn drop_lesser_moves(&mut self, pace: &mut Pace<'_>) -> Result<(), LimitError> {
        let (nfa, mut covered) = (&self.nfa, Marks::new(self.nfa.state_count()));
        let mut rows = TableBuilder::new(nfa.alphabet().class_count());
        for row in nfa.table().rows() {
            let (mut last_class, mut work) = (None, 1);
            for (class, target) in row {
                if last_class.replace(class) != Some(class) {
                    covered.clear();
                }
                if !covered.contains(target) {
                    rows.push(class, target);
                    covered.insert_all(self.below(target));
                    work += self.below(target).len();
                }
            }
            rows.end_row();
            pace.tick(work + 2 * row.len()).await?;
        }
        let mut starts = sets::from_ascending(nfa.starts().iter().copied());
        self.keep_greatest(&mut starts, &mut covered);
        self.nfa = self.with_moves(rows, members(&starts).collect());
        Ok(())
    }

    #[inline]
    pub fn below(&self, state: StateId) -> &[Chunk] {
        &self.below[state.index()]
    }

    /// Drops the members that another simulates, which leaves the set's language as it is. Makes
    /// `covered` the set with all that it simulates. Returns the work done.
    #[inline]
    pub fn keep_greatest(&self, set: &mut Vec<Chunk>, covered: &mut Marks) -> usize {
        covered.clear();
        let mut work = 2 * set.len();
        set.retain_mut(|chunk| {
            let index = chunk.index;
            chunk.bits &= !covered.word(index);
            let mut uppers = chunk.bits & self.has_below[index as usize];
            while uppers != 0 {
                let below = self.below((index * 64 + uppers.trailing_zeros()).into());
                covered.insert_all(below);
                work += below.len() + 2;
                uppers &= (uppers - 1) & !covered.word(index);
            }
            chunk.bits &= !covered.word(index);
            chunk.bits != 0
        });
        covered.insert_all(set);
        work
    }

    /// The NFA in which each start and target comes with all that it simulates. Its subsets are
    /// closed in the same way, so those that differ only in simulated members are one.
    pub fn saturated(&self) -> Nfa {
        let with_below = |state: StateId| members(self.below(state)).chain([state]);
        let (mut rows, mut scratch) =
            (TableBuilder::new(self.nfa.alphabet().class_count()), Vec::new());
        for row in self.nfa.table().rows() {
            let moves =
                row.into_iter().flat_map(|(class, to)| with_below(to).map(move |to| (class, to)));
            rows.push_moves(moves, &mut scratch);
        }
        self.with_moves(rows, self.nfa.starts().iter().copied().flat_map(with_below).collect())
    }

    fn with_moves(&self, rows: TableBuilder, starts: Vec<StateId>) -> Nfa {
        let (alphabet, accepting) =
            (self.nfa.alphabet().clone(), self.nfa.accepting_bits().clone());
        Parts { alphabet, table: rows.finish(), epsilon: Vec::new(), starts, accepting }.into()
    }

    pub fn bytes(&self) -> usize {
        self.nfa.table().bytes() + self.below.bytes() + size_of_val(&*self.image)
    }
}

/// Merges states that have the same moves, in one pass from targets to sources, and returns what
/// each became. The leaves of a large trie would otherwise all be in each other's rows.
async fn merge_equal_rows(
    nfa: &Nfa,
    pace: &mut Pace<'_>,
) -> Result<(Nfa, Vec<StateId>), LimitError> {
    pace.reserve(
        Part::Search,
        BYTES_PER_STATE * nfa.state_count() + BYTES_PER_MOVE * nfa.move_count(),
    )
    .await?;
    // A state stands for itself until it is merged into an earlier one.
    let mut leader_of: Vec<StateId> = nfa.states().collect();
    let (mut image, mut leaders) = (leader_of.clone(), Vec::new());
    let (mut rows, mut moves, mut row) = (SliceInterner::<u32>::default(), Vec::new(), Vec::new());
    for state in targets_first(nfa) {
        moves.extend(
            nfa.moves(state).into_iter().map(|(class, to)| pack(class, leader_of[to.index()])),
        );
        moves.sort_unstable();
        moves.dedup();
        row.clear();
        row.push(nfa.is_accepting(state).into());
        row.extend(moves.drain(..).flat_map(|packed| <[u32; 2]>::from(unpack::<u32, u32>(packed))));
        let group = rows.intern(&row, &pace.meter)?;
        if group as usize == leaders.len() {
            leaders.push(state);
        }
        (image[state.index()], leader_of[state.index()]) = (group.into(), leaders[group as usize]);
        pace.tick(4 * row.len() + 16).await?;
    }
    drop(rows);
    if leaders.len() == nfa.state_count() {
        return Ok((nfa.clone(), leader_of));
    }
    Ok((quotient(nfa, &image, &leaders), image))
}

/// The NFA whose states have the moves of `leaders`, led to the `image` of each target.
pub(super) fn quotient(nfa: &Nfa, image: &[StateId], leaders: &[StateId]) -> Nfa {
    let (mut rows, mut scratch) = (TableBuilder::new(nfa.alphabet().class_count()), Vec::new());
    for &leader in leaders {
        let moves = nfa.moves(leader).into_iter().map(|(class, to)| (class, image[to.index()]));
        rows.push_moves(moves, &mut scratch);
    }
    Nfa::from(Parts {
        alphabet: nfa.alphabet().clone(),
        table: rows.finish(),
        epsilon: Vec::new(),
        starts: nfa.starts().iter().map(|start| image[start.index()]).collect(),
        accepting: bits_where(leaders.len(), |state| nfa.is_accepting(leaders[state])),
    })
}
