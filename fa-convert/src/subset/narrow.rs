//! Subsets of up to 256 states, as one to four words.

use fa_model::engine::{Lists, Meter, TableBuilder, WordInterner, bits_where};
use fa_model::{Dfa, LimitError, Nfa, StateId};

use super::explorer::{Explorer, Extent, Members};

/// Successors computed before any is numbered: enough to hide cache misses, few enough for L2.
const BATCH: usize = 1 << 13;
const MAX_BYTE_TABLE: usize = 1 << 22;

/// Every subset costs a mask for each class, so very many classes are better off as lists.
pub(super) fn fits(nfa: &Nfa) -> bool {
    nfa.state_count() <= 256 && (1..=256).contains(&nfa.alphabet().class_count())
}

pub(super) fn start(nfa: Nfa, meter: &mut Meter<'_>) -> Result<Box<dyn Explorer>, LimitError> {
    Ok(match nfa.state_count().div_ceil(64) {
        1 => Box::new(Narrow::<1>::new(nfa, meter)?),
        2 => Box::new(Narrow::<2>::new(nfa, meter)?),
        3 => Box::new(Narrow::<3>::new(nfa, meter)?),
        _ => Box::new(Narrow::<4>::new(nfa, meter)?),
    })
}

struct Narrow<const W: usize> {
    nfa: Nfa,
    successors: Successors<W>,
    subsets: WordInterner<W>,
    rows: TableBuilder,
    batch: Vec<[u64; W]>,
    ids: Vec<u32>,
}

impl<const W: usize> Narrow<W> {
    fn new(nfa: Nfa, meter: &Meter<'_>) -> Result<Self, LimitError> {
        let mut subsets = WordInterner::default();
        let (batch, mut ids) = (vec![mask(nfa.closure(nfa.starts()))], Vec::new());
        subsets.intern(&batch, &mut ids, meter)?;
        let rows = TableBuilder::new(nfa.alphabet().class_count());
        Ok(Self { successors: Successors::new(&nfa), nfa, subsets, rows, batch, ids })
    }
}

impl<const W: usize> Explorer for Narrow<W> {
    fn expand(&mut self, meter: &mut Meter<'_>) -> Result<(), LimitError> {
        let Self { successors, subsets, rows, batch, ids, .. } = self;
        let width = successors.width;
        successors.tabulate_if_worthwhile(subsets.keys().len());
        let frontier = &subsets.keys()[rows.state_count()..];
        let frontier = &frontier[..frontier.len().min(BATCH / width)];
        batch.clear();
        batch.resize(frontier.len() * width, [0; W]);
        for (subset, row) in frontier.iter().zip(batch.chunks_exact_mut(width)) {
            successors.add(subset, row);
        }
        subsets.intern(batch, ids, meter)?;
        ids.chunks_exact(width).for_each(|row| rows.push_dense(row));
        meter.grown(subsets.keys().len(), subsets.bytes() + rows.bytes(), 8 * batch.len())
    }

    fn extent(&self) -> Extent {
        let (found, expanded, row_bytes) =
            (self.subsets.keys().len(), self.rows.state_count(), self.rows.bytes());
        Extent { found, expanded, bytes: self.subsets.bytes() + row_bytes, row_bytes }
    }

    fn finish(self: Box<Self>) -> (Dfa, Members) {
        let Self { nfa, subsets, rows, .. } = *self;
        let subsets = subsets.into_keys();
        let finals: [u64; W] = mask(nfa.accepting_states());
        let accepting =
            bits_where(subsets.len(), |id| (0..W).any(|i| subsets[id][i] & finals[i] != 0));
        let dfa =
            Dfa::from_table(nfa.alphabet().clone(), rows.finish(), StateId::new(0), accepting);
        (dfa, Members::Bits(subsets.into_flattened()))
    }
}

/// The ε-closed successors of each state, and later of each byte of a subset.
struct Successors<const W: usize> {
    width: usize,
    by_state: Lists<(usize, [u64; W])>,
    /// Indexed by the byte's place, then its value, then the class. Empty until it pays.
    by_byte: Vec<[u64; W]>,
}

impl<const W: usize> Successors<W> {
    fn new(nfa: &Nfa) -> Self {
        let closure = |state| {
            if nfa.has_epsilon_moves() { mask(nfa.closure(&[state])) } else { mask([state]) }
        };
        let closures: Vec<[u64; W]> = nfa.states().map(closure).collect();
        let (mut by_state, mut row) = (Lists::default(), Vec::<(usize, [u64; W])>::new());
        for moves in nfa.table().rows() {
            for (class, target) in moves {
                match row.last_mut() {
                    Some((last, all)) if *last == class.index() => {
                        unite(all, &closures[target.index()])
                    }
                    _ => row.push((class.index(), closures[target.index()])),
                }
            }
            by_state.push(row.drain(..));
        }
        Self { width: nfa.alphabet().class_count(), by_state, by_byte: Vec::new() }
    }

    /// Builds the byte table once the subsets found so far have cost about as much as it will.
    fn tabulate_if_worthwhile(&mut self, subsets: usize) {
        let (entries, width) = (self.by_state.len().div_ceil(8) * 256, self.width);
        if !self.by_byte.is_empty() || subsets < entries || entries * width * W * 8 > MAX_BYTE_TABLE
        {
            return;
        }
        self.by_byte = vec![[0; W]; entries * width];
        for entry in (0..entries).filter(|entry| entry % 256 != 0) {
            let without_lowest = entry & (entry - 1);
            self.by_byte
                .copy_within(without_lowest * width..(without_lowest + 1) * width, entry * width);
            let state = entry / 256 * 8 + entry.trailing_zeros() as usize;
            if state < self.by_state.len() {
                for (class, targets) in &self.by_state[state] {
                    unite(&mut self.by_byte[entry * width + class], targets);
                }
            }
        }
    }

    /// Adds to `row` the successors of `subset` on each class.
    #[inline]
    fn add(&self, subset: &[u64; W], row: &mut [[u64; W]]) {
        if self.by_byte.is_empty() {
            for state in ones(subset) {
                self.by_state[state]
                    .iter()
                    .for_each(|(class, targets)| unite(&mut row[*class], targets));
            }
            return;
        }
        let bytes = subset.map(u64::to_le_bytes);
        let bytes = &bytes.as_flattened()[..self.by_state.len().div_ceil(8)];
        for (class, all) in row.iter_mut().enumerate() {
            let mut targets = [0; W];
            for (place, &byte) in bytes.iter().enumerate() {
                unite(
                    &mut targets,
                    &self.by_byte[(place * 256 + usize::from(byte)) * self.width + class],
                );
            }
            *all = targets;
        }
    }
}

fn mask<const W: usize>(states: impl IntoIterator<Item = StateId>) -> [u64; W] {
    let mut words = [0; W];
    states.into_iter().for_each(|state| words[state.index() / 64] |= 1 << (state.index() % 64));
    words
}

#[inline]
fn unite<const W: usize>(all: &mut [u64; W], more: &[u64; W]) {
    all.iter_mut().zip(more).for_each(|(word, more)| *word |= more);
}

#[inline]
pub(super) fn ones(words: &[u64]) -> impl Iterator<Item = usize> {
    words.iter().enumerate().flat_map(|(place, &word)| {
        let mut rest = word;
        std::iter::from_fn(move || {
            let bit = (rest != 0).then(|| place * 64 + rest.trailing_zeros() as usize)?;
            rest &= rest - 1;
            Some(bit)
        })
    })
}
