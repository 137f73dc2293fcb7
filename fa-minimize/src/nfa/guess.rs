//! The guess: a subset construction that keeps one subset, the *model*, for each signature.
//!
//! Models are reachable subsets, and real words tell any two apart. So the guess never has more
//! states than the minimal DFA. New suffixes only add states: models and their successors are kept
//! from round to round, and a successor that no longer matches its state finds another.

use std::sync::atomic::Ordering::Relaxed;

use fa_model::engine::{IdTable, Table, bits_where, mix};
use fa_model::{ClassId, Dfa, LimitError, StateId};

use super::pace::{Pace, Part};
use super::ranked::Ranked;
use super::sets::{self, Chunk, Pool};
use super::successors::Successors;
use super::suffixes::{Block, EMPTY_WORD, Suffixes};

/// A word w on which a subset and its state's model disagree, and how that subset was reached.
pub(super) struct Failure {
    pub suffix: u32,
    /// The moves of the guess that led there, the last one first.
    pub path: Vec<(StateId, ClassId)>,
}

pub(super) struct Guess<'a> {
    machine: &'a Ranked,
    /// The models and their successors.
    subsets: Pool,
    state_of: Vec<StateId>,
    models: Vec<u32>,
    /// The successor of each model on each class.
    successors: Vec<u32>,
    /// `blocks` for each state.
    signatures: Vec<Block>,
    blocks: usize,
    by_signature: IdTable,
}

impl<'a> Guess<'a> {
    /// The start, which is state 0, with no move yet.
    pub fn new(machine: &'a Ranked, pace: &Pace<'_>) -> Result<Self, LimitError> {
        let mut subsets = Pool::default();
        let start = subsets
            .intern(&sets::from_ascending(machine.nfa.starts().iter().copied()), &pace.meter)?;
        Ok(Self {
            machine,
            subsets,
            state_of: vec![StateId::new(0)],
            models: vec![start],
            successors: Vec::new(),
            signatures: Vec::new(),
            blocks: 0,
            by_signature: IdTable::default(),
        })
    }

    pub fn state_count(&self) -> usize {
        self.models.len()
    }

    fn width(&self) -> usize {
        self.machine.nfa.alphabet().class_count()
    }

    #[inline]
    pub fn model(&self, state: StateId) -> &[Chunk] {
        &self.subsets[self.models[state.index()]]
    }

    /// The true successor of a state's model.
    #[inline]
    pub fn successor(&self, state: StateId, class: ClassId) -> &[Chunk] {
        &self.subsets[self.successors[state.index() * self.width() + class.index()]]
    }

    #[inline]
    pub fn signature(&self, state: StateId) -> &[Block] {
        &self.signatures[state.index() * self.blocks..][..self.blocks]
    }

    /// The guess as a complete DFA, in which some states may not be reachable yet.
    pub fn to_dfa(&self) -> Dfa {
        let targets =
            self.successors.iter().map(|&subset| self.state_of[subset as usize]).collect();
        let table = Table::full(self.state_count(), self.width(), targets);
        let accepts = |state| self.signature(StateId::new(state))[0][0] >> EMPTY_WORD & 1 == 1;
        let accepting = bits_where(self.state_count(), accepts);
        Dfa::from_table(self.machine.nfa.alphabet().clone(), table, StateId::new(0), accepting)
    }

    /// Takes in the suffixes from block `first_new` on, and gives every state its moves.
    pub async fn update(
        &mut self,
        suffixes: &Suffixes,
        first_new: usize,
        pace: &mut Pace<'_>,
    ) -> Result<(), LimitError> {
        self.extend_signatures(suffixes, first_new, pace).await?;
        let mut signature = Vec::new();
        for subset in 0..self.subsets.len() as u32 {
            let state = self.state_of[subset as usize];
            if self.models[state.index()] == subset {
                continue;
            }
            signature.clear();
            signature.extend_from_slice(&self.signature(state)[..first_new]);
            let work = self.sign(subset, suffixes, &mut signature);
            if signature != self.signature(state) {
                self.state_of[subset as usize] = self.state_for(subset, &signature, pace)?;
            }
            pace.tick(work).await?;
        }

        self.add_moves(suffixes, pace).await
    }

    async fn add_moves(
        &mut self,
        suffixes: &Suffixes,
        pace: &mut Pace<'_>,
    ) -> Result<(), LimitError> {
        let (mut successors, mut signature) = (Successors::new(self.machine), Vec::new());
        while self.successors.len() < self.state_count() * self.width() {
            let first = self.successors.len() / self.width();
            let count = successors.batch_size(sets::size(self.model(StateId::new(first))));
            let batch = (first..self.state_count().min(first + count)).map(StateId::new);
            successors.spread(&batch.clone().map(|state| self.model(state)).collect::<Vec<_>>());
            for (lane, state) in batch.enumerate() {
                successors.turn_to(self.model(state));
                for class in self.machine.nfa.alphabet().classes() {
                    successors.take(lane, class);
                    let subset = self.subsets.intern(&successors.set, &pace.meter)?;
                    if subset as usize == self.state_of.len() {
                        signature.clear();
                        successors.work += self.sign(subset, suffixes, &mut signature);
                        let state = self.state_for(subset, &signature, pace)?;
                        self.state_of.push(state);
                    }
                    self.successors.push(subset);
                    pace.hold(Part::Guess, self.bytes() + successors.bytes());
                    pace.tick(std::mem::take(&mut successors.work) + 16).await?;
                }
            }
        }
        Ok(())
    }

    async fn extend_signatures(
        &mut self,
        suffixes: &Suffixes,
        first_new: usize,
        pace: &mut Pace<'_>,
    ) -> Result<(), LimitError> {
        let blocks = suffixes.block_count();
        pace.reserve(Part::Guess, self.bytes() + self.state_count() * blocks * size_of::<Block>())
            .await?;
        let (mut signatures, mut signature) =
            (Vec::with_capacity(self.state_count() * blocks), Vec::new());
        self.by_signature = IdTable::default();
        self.by_signature.reserve(self.state_count(), &pace.meter)?;
        for state in 0..self.state_count() {
            signature.clear();
            signature.extend_from_slice(&self.signature(StateId::new(state))[..first_new]);
            let work = self.sign(self.models[state], suffixes, &mut signature);
            self.by_signature.intern(hash(&signature), state as u32, |_| false);
            signatures.extend_from_slice(&signature);
            pace.tick(work).await?;
        }
        (self.signatures, self.blocks) = (signatures, blocks);
        Ok(())
    }

    /// Adds the blocks that a subset's signature lacks, and returns the work done.
    fn sign(&self, subset: u32, suffixes: &Suffixes, signature: &mut Vec<Block>) -> usize {
        let (set, missing) = (&self.subsets[subset], signature.len()..suffixes.block_count());
        let work = sets::size(set) * missing.len() + 4 * missing.end;
        signature.extend(missing.map(|block| suffixes.signature(block, set)));
        work
    }

    /// The state with a signature. If there is none, the subset becomes the model of a new one.
    fn state_for(
        &mut self,
        subset: u32,
        signature: &[Block],
        pace: &mut Pace<'_>,
    ) -> Result<StateId, LimitError> {
        self.by_signature.reserve(1, &pace.meter)?;
        let (fresh, blocks) = (self.state_count() as u32, self.blocks);
        let is_same = |known: usize| self.signatures[known * blocks..][..blocks] == *signature;
        let state = self.by_signature.intern(hash(signature), fresh, is_same);
        if state == fresh {
            self.models.push(subset);
            self.signatures.extend_from_slice(signature);
            // One state may be the trap, which the result need not have.
            pace.meter.states(self.state_count() - 1)?;
            pace.report.states.store(self.state_count(), Relaxed);
        }
        Ok(state.into())
    }

    /// Adds the suffixes that mend a failure.
    ///
    /// Let the last move lead from h to g on a. If the successor of h's model disagrees with g's
    /// model on w, then w will send that move elsewhere. If not, the subset before the move disagrees
    /// with h's model on aw, and the same holds one move back. At the start there is no disagreement.
    pub async fn learn_from(
        &self,
        failure: Failure,
        suffixes: &mut Suffixes,
        pace: &mut Pace<'_>,
    ) -> Result<(), LimitError> {
        let mut suffix = failure.suffix;
        for (state, class) in failure.path {
            let successor = self.successors[state.index() * self.width() + class.index()];
            let model = self.model(self.state_of[successor as usize]);
            let accepts = |set| sets::meet(set, suffixes.set(suffix));
            if accepts(&self.subsets[successor]) != accepts(model) {
                break;
            }
            pace.tick(2 * model.len() + 16).await?;
            suffix = suffixes.extend(suffix, class, pace).await?;
        }
        Ok(())
    }

    fn bytes(&self) -> usize {
        self.subsets.bytes()
            + self.by_signature.bytes()
            + size_of_val(&*self.signatures)
            + 4 * (self.state_of.len() + self.models.len() + 2 * self.successors.len())
    }
}

fn hash(signature: &[Block]) -> u64 {
    signature.as_flattened().iter().fold(0, |hash, &word| mix(hash, word))
}
