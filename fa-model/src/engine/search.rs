//! Builds a deterministic table breadth-first, from a rule for each state's successors.
//!
//! The states that are found but have no row yet are cut into *pieces*. Threads work out the
//! successors of a piece each, and look them up among the states known so far, which they only read.
//! Then one thread numbers the successors that were unknown, piece after piece. That is the order
//! in which a plain queue would meet them, so the numbers do not depend on the threads.

use std::fmt;
use std::ops::Range;

use super::numbering::{Batch, Numbering};
use super::{Keys, Locator, Meter, NONE, Shape, Table, TableBuilder, parallel};
use crate::LimitError;

/// The work of a piece: enough to overlap its cache misses, while its successors fit in L2.
const PIECE_WORK: usize = 1 << 15;
/// A piece is cut short when it has taken this many times the work that was planned.
const OVERRUN: usize = 8;
/// Pieces for each thread in a round. With fewer, threads would spend much of it waking and waiting.
const PIECES_PER_THREAD: usize = 32;
/// Threads are used once the search has done so much, and has this many pieces ready.
const WORK_BEFORE_THREADS: u64 = 1 << 19;
const MIN_SHARED_PIECES: usize = 4;

/// The states that a [`Search`] goes through.
pub trait Space: Locator<<Self::Keys as Keys>::Key> + Sync {
    type Keys: Keys;
    /// A thread's working memory.
    type Scratch: Default + Send;

    /// How many states are best expanded together.
    fn group_size(&self) -> usize {
        1
    }

    /// Adds the rows of `states` to `out`, in order. It may stop once `out` is [full](Successors::is_full).
    fn expand(
        &self,
        keys: &Self::Keys,
        states: Range<usize>,
        scratch: &mut Self::Scratch,
        out: &mut Successors<'_, Self::Keys>,
    );
}

/// Rows whose targets have no numbers yet.
#[derive(Debug)]
pub struct Successors<'a, K> {
    /// The target of each move.
    pub keys: &'a mut K,
    /// May be given those of all keys, where they come cheaply on the way.
    pub hashes: &'a mut Vec<u64>,
    pub shape: &'a mut Shape,
    /// In the units of [`Meter::tick`].
    pub work: usize,
}

impl<K> Successors<'_, K> {
    #[inline]
    pub fn is_full(&self) -> bool {
        self.work > OVERRUN * PIECE_WORK
    }
}

/// A breadth-first search, which goes a step at a time.
pub struct Search<S: Space> {
    space: S,
    found: Numbering<S::Keys>,
    rows: TableBuilder,
    workers: Vec<Worker<S>>,
    /// Pieces whose rows are to be added beside the next round's work, and others for reuse.
    numbered: Vec<Piece<S::Keys>>,
    spare: Vec<Piece<S::Keys>>,
    expanded: usize,
    /// As measured on the last piece.
    work_per_state: usize,
}

struct Worker<S: Space> {
    scratch: S::Scratch,
    successors: Batch<S::Keys>,
}

/// The rows of some neighbouring states.
#[derive(Default)]
struct Piece<K> {
    states: Range<usize>,
    shape: Shape,
    targets: Vec<u32>,
    /// The successors that had no number, and where in `targets` they belong.
    unknown: Batch<K>,
    places: Vec<u32>,
    work: usize,
}

impl<S: Space> Search<S> {
    /// Begins with distinct `keys`, for an alphabet of `width` classes.
    pub fn new(
        space: S,
        keys: S::Keys,
        width: usize,
        meter: &Meter<'_>,
    ) -> Result<Self, LimitError> {
        Ok(Self {
            found: Numbering::new(keys, &space, meter)?,
            space,
            rows: TableBuilder::new(width),
            workers: vec![Worker::new()],
            numbered: Vec::new(),
            spare: Vec::new(),
            expanded: 0,
            work_per_state: PIECE_WORK,
        })
    }

    /// Takes over the rows that another search has made for the first keys.
    #[must_use]
    pub fn with_rows(self, rows: TableBuilder) -> Self {
        Self { expanded: rows.state_count(), rows, ..self }
    }

    /// For a space that adapts to the keys found so far.
    pub fn space_and_keys(&mut self) -> (&mut S, &S::Keys) {
        (&mut self.space, self.found.keys())
    }

    /// The key of each state that has been found.
    pub fn keys(&self) -> &S::Keys {
        self.found.keys()
    }

    /// The states that are found but have no row yet.
    pub fn frontier(&self) -> Range<usize> {
        self.expanded..self.keys().count()
    }

    /// Whether a good part of all possible keys has been found.
    pub fn is_dense(&self) -> bool {
        self.found.dense_cell_count(&self.space).is_some()
    }

    pub fn is_complete(&self) -> bool {
        self.frontier().is_empty()
    }

    pub fn bytes(&self) -> usize {
        self.found.bytes() + self.row_bytes()
    }

    pub fn row_bytes(&self) -> usize {
        self.rows.bytes()
    }

    /// Gives the next few states their rows. After an error it may be called again.
    pub fn advance(&mut self, threads: Threads, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        self.found.stop_hashing_if_dense(&self.space, meter)?;
        let size =
            (PIECE_WORK / self.work_per_state).max(1).next_multiple_of(self.space.group_size());
        let is_worth_sharing = threads == Threads::All
            && meter.work() > WORK_BEFORE_THREADS
            && self.frontier().len() >= MIN_SHARED_PIECES * size;
        if is_worth_sharing && parallel::thread_count() > 1 {
            self.advance_together(size, meter)
        } else {
            self.advance_alone(size, meter)
        }
    }

    pub fn finish(mut self) -> (S, S::Keys, Table) {
        self.add_numbered_rows();
        (self.space, self.found.into_keys(), self.rows.finish())
    }

    fn advance_alone(&mut self, size: usize, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        self.add_numbered_rows();
        let Range { start, end } = self.frontier();
        let (mut piece, worker) = (self.spare.pop().unwrap_or_default(), &mut self.workers[0]);
        piece.states = start..end.min(start + size);
        worker.expand(&self.space, &self.found, &mut piece);
        self.found.number(&self.space, &worker.successors, &mut piece.targets, meter)?;
        self.count_as_expanded(piece, meter)
    }

    fn advance_together(&mut self, size: usize, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        let (frontier, threads) = (self.frontier(), parallel::thread_count());
        let count = (frontier.len() / size).min(threads * PIECES_PER_THREAD);
        let Self { space, found, workers, rows, numbered, spare, .. } = self;
        workers.resize_with(threads, Worker::new);
        let plan = |start| Piece { states: start..start + size, ..spare.pop().unwrap_or_default() };
        let mut pieces: Vec<_> = frontier.step_by(size).take(count).map(plan).collect();

        let add_rows =
            || numbered.iter().for_each(|piece| rows.append(&piece.shape, &piece.targets));
        let workers = &mut workers[..threads.min(count)];
        parallel::share_beside(add_rows, workers, pieces.iter_mut(), |worker, piece| {
            worker.expand(space, found, piece);
            found.look_up(space, &worker.successors, &mut piece.targets);
            piece.note_unknown(&worker.successors);
        });
        spare.append(numbered);

        let mut ids = Vec::new();
        for mut piece in pieces {
            if piece.states.start != self.expanded {
                // The piece before was cut short. The next round plans smaller ones.
                break;
            }
            self.found.number(&self.space, &piece.unknown, &mut ids, meter)?;
            for (&place, &id) in piece.places.iter().zip(&ids) {
                piece.targets[place as usize] = id;
            }
            self.count_as_expanded(piece, meter)?;
        }
        Ok(())
    }

    fn count_as_expanded(
        &mut self,
        piece: Piece<S::Keys>,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        let (rows, work) = (piece.shape.row_count(), piece.work);
        self.numbered.push(piece);
        self.expanded += rows;
        self.work_per_state = work / rows.max(1) + 1;
        meter.grown(self.keys().count(), self.bytes(), work)
    }

    fn add_numbered_rows(&mut self) {
        self.numbered.iter().for_each(|piece| self.rows.append(&piece.shape, &piece.targets));
        self.spare.append(&mut self.numbered);
    }
}

impl<S: Space> fmt::Debug for Search<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Search").field("frontier", &self.frontier()).finish_non_exhaustive()
    }
}

/// Which threads a step may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Threads {
    /// Then the steps are the same on every run, and not only their result.
    One,
    All,
}

impl<S: Space> Worker<S> {
    fn new() -> Self {
        Self { scratch: S::Scratch::default(), successors: Batch::default() }
    }

    fn expand(&mut self, space: &S, found: &Numbering<S::Keys>, piece: &mut Piece<S::Keys>) {
        self.successors.clear();
        piece.shape.clear();
        let Batch { keys, hashes } = &mut self.successors;
        let mut out = Successors { keys, hashes, shape: &mut piece.shape, work: 0 };
        space.expand(found.keys(), piece.states.clone(), &mut self.scratch, &mut out);
        piece.work = out.work;
        found.hash(space, &mut self.successors);
    }
}

impl<K: Keys> Piece<K> {
    fn note_unknown(&mut self, successors: &Batch<K>) {
        // Each place is written before it is known to be wanted, which spares a branch.
        self.places.resize(self.targets.len() + 1, 0);
        let mut count = 0;
        for (place, &target) in (0..).zip(&self.targets) {
            self.places[count] = place;
            count += usize::from(target == NONE);
        }
        self.places.truncate(count);
        self.unknown.select(successors, &self.places);
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;
    use crate::engine::mix;
    use crate::{ClassId, Limits, Stage};

    const WIDTH: usize = 3;

    /// A random partial graph on the numbers below `size`.
    #[derive(Clone, Copy)]
    struct Graph {
        size: u64,
        has_cells: bool,
        /// Keys that are equal modulo this have one hash.
        hashes: u64,
        /// One key in so many claims to be a great deal of work.
        heavy: u64,
    }

    impl Graph {
        fn moves(self, key: u64) -> impl Iterator<Item = (usize, u64)> {
            let luck = move |class| (class, mix(key << 2, class as u64) >> 8);
            let moves = (0..WIDTH).map(luck).filter(move |(_, luck)| key < 9 || luck % 11 != 0);
            moves.map(move |(class, luck)| (class, luck % self.size))
        }

        fn rows_by_queue(self) -> Vec<Vec<(usize, usize)>> {
            let (mut queue, mut ids, mut rows) = (vec![0], HashMap::from([(0, 0)]), Vec::new());
            while let Some(&key) = queue.get(rows.len()) {
                let mut number = |key| {
                    *ids.entry(key).or_insert_with(|| {
                        queue.push(key);
                        queue.len() - 1
                    })
                };
                rows.push(self.moves(key).map(|(class, to)| (class, number(to))).collect());
            }
            rows
        }

        fn rows_by_search(self) -> Vec<Vec<(usize, usize)>> {
            let limits = Limits::none();
            let mut meter = Meter::new(&limits, Stage::Building);
            let mut search = Search::new(self, vec![[0]], WIDTH, &meter).unwrap();
            while !search.is_complete() {
                search.advance(Threads::All, &mut meter).unwrap();
            }
            let (_, _, table) = search.finish();
            let plain = |(class, to): (ClassId, crate::StateId)| (class.index(), to.index());
            table.rows().map(|row| row.into_iter().map(plain).collect()).collect()
        }
    }

    impl Locator<[u64; 1]> for Graph {
        fn hash(&self, key: &[u64; 1]) -> u64 {
            mix(0, key[0] % self.hashes)
        }

        fn cell_count(&self) -> Option<usize> {
            self.has_cells.then_some(self.size as usize)
        }

        fn cell(&self, key: &[u64; 1]) -> usize {
            key[0] as usize
        }
    }

    impl Space for Graph {
        type Keys = Vec<[u64; 1]>;
        type Scratch = ();

        fn expand(
            &self,
            keys: &Self::Keys,
            states: Range<usize>,
            (): &mut (),
            out: &mut Successors<'_, Self::Keys>,
        ) {
            for &[key] in &keys[states] {
                for (class, to) in self.moves(key) {
                    out.shape.push(ClassId::new(class));
                    out.keys.push([to]);
                }
                out.shape.end_row();
                out.work += if key % self.heavy == 1 { OVERRUN * PIECE_WORK } else { 200 };
                if out.is_full() {
                    return;
                }
            }
        }
    }

    #[test]
    fn numbers_are_those_of_a_queue_on_any_threads() {
        let usual = Graph { size: 30_000, has_cells: false, hashes: u64::MAX, heavy: u64::MAX };
        for graph in [
            usual,
            Graph { has_cells: true, ..usual },
            Graph { hashes: 2_000, ..usual },
            Graph { heavy: 1_000, ..usual },
        ] {
            let expected = graph.rows_by_queue();
            assert!(expected.len() > 20_000);
            for threads in [1, 3] {
                assert!(testkit::on_threads(threads, || graph.rows_by_search()) == expected);
            }
        }
    }
}
