//! The words that tell subsets apart.
//!
//! A suffix is kept as the set of NFA states that accept it; the word itself is never needed. Each
//! state has a *mask*, with a bit for each suffix that it accepts. The OR of a subset's masks is its
//! *signature*, and subsets with different signatures have different languages.

use fa_model::engine::Lists;
use fa_model::{ClassId, LimitError, Nfa, StateId};
use hashbrown::HashMap;

use super::pace::{Pace, Part};
use super::sets::{self, Chunk, Marks, Pool, members};

/// The bits for some suffixes in a row. Masks grow by these, and never move.
pub(super) type Block = [u64; 4];
pub(super) const BLOCK_BITS: usize = 256;

/// The suffix of the empty word.
pub(super) const EMPTY_WORD: u32 = 0;

pub(super) struct Suffixes {
    sets: Pool,
    /// The suffix aw, by w and a.
    longer: HashMap<(u32, ClassId), u32>,
    /// The masks, by block and then by state.
    masks: Vec<Vec<Block>>,
    /// How many suffixes the masks have bits for.
    masked: usize,
    /// The source and target of each move, by class.
    moves: Lists<(StateId, StateId)>,
    states: usize,
    marks: Marks,
    words: Vec<u64>,
}

impl Suffixes {
    /// The empty word and about `count` more: half of them the shortest, and half long ones.
    pub async fn seeded(nfa: &Nfa, count: usize, pace: &mut Pace<'_>) -> Result<Self, LimitError> {
        let (states, classes) = (nfa.state_count(), nfa.alphabet().class_count());
        let moves = nfa.table().moves().map(|(from, class, to)| (class.index(), (from, to)));
        let mut this = Self {
            sets: Pool::default(),
            longer: HashMap::new(),
            masks: Vec::new(),
            masked: 0,
            moves: Lists::grouped(classes, moves),
            states,
            marks: Marks::new(states),
            words: vec![0; states.div_ceil(64)],
        };
        this.sets.intern(&sets::from_ascending(nfa.accepting_states()), &pace.meter)?;
        pace.tick(4 * nfa.move_count()).await?;

        let mut done = 0;
        while done < this.len() * classes && this.len() < count / 2 {
            this.extend((done / classes) as u32, ClassId::new(done % classes), pace).await?;
            done += 1;
        }
        // Most tries give a known set when there are few, so their number is bounded.
        let tries = if done < this.len() * classes { 4 * count } else { 0 };
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..tries {
            if this.len() >= count {
                break;
            }
            let recent = rng.usize(this.len().saturating_sub(32)..this.len());
            this.extend(recent as u32, ClassId::new(rng.usize(..classes)), pace).await?;
        }
        this.update_masks(pace).await?;
        Ok(this)
    }

    pub fn len(&self) -> usize {
        self.sets.len()
    }

    /// The states that accept a suffix.
    pub fn set(&self, suffix: u32) -> &[Chunk] {
        &self.sets[suffix]
    }

    /// Adds the suffix that is `class` and then `suffix`. The masks stay as they are.
    pub async fn extend(
        &mut self,
        suffix: u32,
        class: ClassId,
        pace: &mut Pace<'_>,
    ) -> Result<u32, LimitError> {
        if let Some(&known) = self.longer.get(&(suffix, class)) {
            return Ok(known);
        }
        let set = self.sources(suffix, class);
        let longer = self.sets.intern(&set, &pace.meter)?;
        self.longer.insert((suffix, class), longer);
        pace.hold(Part::Suffixes, self.bytes());
        pace.tick(self.moves[class.index()].len() + self.words.len() + 32).await?;
        Ok(longer)
    }

    fn sources(&mut self, suffix: u32, class: ClassId) -> Vec<Chunk> {
        let Self { sets, moves, marks, words, .. } = self;
        marks.clear();
        marks.insert_all(&sets[suffix]);
        for &(from, to) in &moves[class.index()] {
            words[from.index() / 64] |= u64::from(marks.contains(to)) << (from.index() % 64);
        }
        sets::from_words(words.iter_mut().map(std::mem::take)).collect()
    }

    /// Gives the masks their bits for all suffixes, and returns the first block that changed.
    pub async fn update_masks(&mut self, pace: &mut Pace<'_>) -> Result<usize, LimitError> {
        let first_block = self.masked / BLOCK_BITS;
        while self.masked < self.len() {
            let (suffix, bit) = (self.masked as u32, self.masked % BLOCK_BITS);
            if bit == 0 {
                pace.reserve(Part::Suffixes, self.bytes() + self.states * size_of::<Block>())
                    .await?;
                self.masks.push(vec![Block::default(); self.states]);
            }
            let block = &mut self.masks[self.masked / BLOCK_BITS];
            members(&self.sets[suffix])
                .for_each(|state| block[state.index()][bit / 64] |= 1 << (bit % 64));
            self.masked += 1;
            pace.tick(sets::size(&self.sets[suffix])).await?;
        }
        Ok(first_block)
    }

    pub fn block_count(&self) -> usize {
        self.masks.len()
    }

    #[inline]
    pub fn mask(&self, block: usize, state: StateId) -> &Block {
        &self.masks[block][state.index()]
    }

    /// One block of a set's signature.
    #[inline]
    pub fn signature(&self, block: usize, set: &[Chunk]) -> Block {
        let masks = &self.masks[block];
        members(set).fold(Block::default(), |all, state| {
            let mask = &masks[state.index()];
            std::array::from_fn(|word| all[word] | mask[word])
        })
    }

    fn bytes(&self) -> usize {
        self.sets.bytes()
            + self.longer.allocation_size()
            + self.moves.bytes()
            + self.masks.len() * self.states * size_of::<Block>()
    }
}

/// The first suffix that `a` has and `b` lacks, where both are block number `block`.
#[inline]
pub(super) fn first_extra(block: usize, a: &Block, b: &Block) -> Option<u32> {
    let extra: Block = std::array::from_fn(|word| a[word] & !b[word]);
    if extra == Block::default() {
        return None;
    }
    let word = extra.iter().position(|&bits| bits != 0)?;
    Some((block * BLOCK_BITS + word * 64) as u32 + extra[word].trailing_zeros())
}
