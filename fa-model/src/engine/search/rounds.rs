//! A round of a search on all threads.
//!
//! Threads work out the successors of a piece each, and look them up among the states known so far,
//! which they only read. Then one thread numbers the successors that were unknown, piece after piece.
//! That is the order in which a queue would meet them, so the numbers do not depend on the threads.
//! Meanwhile the others get a head start on the next round, from copies of its keys.

use std::ops::Range;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use super::{Piece, Search, Space, Worker, expand};
use crate::LimitError;
use crate::engine::numbering::Batch;
use crate::engine::{Keys, Meter, NONE, Shape, parallel};

/// Pieces for each thread in a round. With fewer, threads would spend much of it waking and waiting.
const PIECES_PER_THREAD: usize = 16;
/// Of those, so many may be expanded early.
const EARLY_PIECES_PER_THREAD: usize = 4;

/// A piece that is expanded while the keys are in use, and looked up later.
#[derive(Default)]
pub(super) struct Early<K> {
    states: Range<usize>,
    sources: K,
    successors: Batch<K>,
    shape: Shape,
    /// `None` unless it has been expanded.
    work: Option<usize>,
}

/// The successors of a piece that had no number, and where in its targets they belong.
#[derive(Default)]
pub(super) struct Unknown<K> {
    successors: Batch<K>,
    places: Vec<u32>,
}

impl<S: Space> Search<S> {
    pub(super) fn advance_together(
        &mut self,
        size: usize,
        meter: &mut Meter<'_>,
    ) -> Result<(), LimitError> {
        let threads = parallel::thread_count();
        self.workers.resize_with(threads, Worker::new);
        self.unknown.resize_with(threads * PIECES_PER_THREAD, Unknown::default);
        let mut pieces = self.plan_round(size, threads * PIECES_PER_THREAD);
        self.look_up_round(&mut pieces);
        // A piece that was cut short leaves a gap. The next round plans smaller ones.
        let is_cut_short = |piece: &Piece| piece.shape.row_count() < piece.states.len();
        if let Some(last) = pieces.iter().position(is_cut_short) {
            pieces.truncate(last + 1);
            pieces[last].states.end = pieces[last].states.start + pieces[last].shape.row_count();
        }
        let next = pieces.last().map_or(self.expanded, |piece| piece.states.end);
        self.plan_early(next, size, (threads - 1) * EARLY_PIECES_PER_THREAD);
        let (count, outcome) = self.number_round(&mut pieces, meter);
        let mut counted = Ok(());
        for piece in pieces.drain(..count) {
            counted = counted.and(self.count_as_expanded(piece, meter));
        }
        outcome.and(counted)
    }

    /// The pieces that were expanded early, and then new ones.
    fn plan_round(&mut self, size: usize, count: usize) -> Vec<Piece> {
        let (Range { mut start, end }, mut pieces) = (self.frontier(), Vec::new());
        while start < end && pieces.len() < count {
            let early = self.early.get(pieces.len()).filter(|early| early.is_ready_at(start));
            let states = early.map_or(start..end.min(start + size), |early| early.states.clone());
            start = states.end;
            pieces.push(Piece { states, ..self.spare.pop().unwrap_or_default() });
        }
        pieces
    }

    fn look_up_round(&mut self, pieces: &mut [Piece]) {
        let Self { space, found, workers, rows, numbered, spare, unknown, early, .. } = self;
        let add_rows =
            || numbered.iter().for_each(|piece| rows.append(&piece.shape, &piece.targets));
        let threads = workers.len().min(pieces.len());
        let early = early.iter_mut().map(Some).chain(std::iter::repeat_with(|| None));
        let tasks = pieces.iter_mut().zip(unknown).zip(early);
        parallel::share_beside(
            add_rows,
            &mut workers[..threads],
            tasks,
            |worker, ((piece, unknown), early)| {
                let Worker { scratch, successors: own, places } = worker;
                let successors = match early.filter(|early| early.is_ready_at(piece.states.start)) {
                    Some(early) => {
                        std::mem::swap(&mut piece.shape, &mut early.shape);
                        piece.work = early.work.take().unwrap_or(0);
                        &mut early.successors
                    }
                    None => {
                        let states = piece.states.clone();
                        piece.work =
                            expand(space, found.keys(), states, scratch, own, &mut piece.shape);
                        own
                    }
                };
                found.hash(space, successors);
                found.look_up(space, successors, &mut piece.targets);
                unknown.pick(successors, &piece.targets, places);
            },
        );
        spare.append(numbered);
    }

    fn plan_early(&mut self, first: usize, size: usize, count: usize) {
        let keys = self.found.keys();
        self.early.resize_with(count.min((keys.count() - first) / size), Early::default);
        for (early, start) in self.early.iter_mut().zip((first..).step_by(size)) {
            (early.states, early.work) = (start..start + size, None);
            early.sources.remove_all();
            early.states.clone().for_each(|state| early.sources.add(keys.key(state)));
        }
    }

    /// Returns how many of the pieces now have all their targets, and why not more.
    fn number_round(
        &mut self,
        pieces: &mut [Piece],
        meter: &Meter<'_>,
    ) -> (usize, Result<(), LimitError>) {
        let Self { space, found, workers, unknown, early, .. } = self;
        let (space, is_over, mut count) = (&*space, AtomicBool::new(false), 0);
        let number = || {
            let mut ids = Vec::new();
            let outcome = pieces.iter_mut().zip(unknown).try_for_each(|(piece, unknown)| {
                found.number(space, &unknown.successors, &mut ids, meter)?;
                for (&place, &id) in unknown.places.iter().zip(&ids) {
                    piece.targets[place as usize] = id;
                }
                count += 1;
                Ok(())
            });
            is_over.store(true, Relaxed);
            outcome
        };
        let threads = workers.len().min(early.len() + 1);
        let tasks = early.iter_mut().take_while(|_| !is_over.load(Relaxed));
        let outcome =
            parallel::share_beside(number, &mut workers[..threads], tasks, |worker, early| {
                let Early { sources, successors, shape, .. } = early;
                let all = 0..sources.count();
                early.work =
                    Some(expand(space, sources, all, &mut worker.scratch, successors, shape));
            });
        (count, outcome)
    }
}

impl<K> Early<K> {
    fn is_ready_at(&self, start: usize) -> bool {
        self.work.is_some() && self.states.start == start
    }
}

impl<K: Keys> Unknown<K> {
    fn pick(&mut self, successors: &Batch<K>, targets: &[u32], places: &mut Vec<u32>) {
        // Each place is written before it is known to be wanted, which spares a branch.
        places.resize(targets.len() + 1, 0);
        let mut count = 0;
        for (place, &target) in (0..).zip(targets) {
            places[count] = place;
            count += usize::from(target == NONE);
        }
        places[..count].clone_into(&mut self.places);
        self.successors.select(successors, &self.places);
    }
}
