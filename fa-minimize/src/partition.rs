//! The problem that all minimizers solve, and its answer.
//!
//! Given a deterministic table and a colour for each state, find the coarsest partition in which
//! the states of a block have one colour, moves on the same classes, and targets in the same
//! blocks. A missing move differs from every move, so dead states of a DFA are removed first.

use fa_model::engine::{LOOKAHEAD, Lists, NONE, Table, mix, pack, prefetch};
use fa_model::{Origins, StateId};

/// The blocks of up to this many states fit in the second-level cache.
const CACHED_STATES: usize = 1 << 18;

/// A table whose states have colours: acceptance, or what they print.
#[derive(Clone, Copy)]
pub(crate) struct Coloured<'a> {
    pub table: &'a Table,
    pub colours: &'a [u32],
}

impl Coloured<'_> {
    pub fn state_count(self) -> usize {
        self.colours.len()
    }

    /// Starts loading the blocks that a state a little after `states[at]` moves into, if there are
    /// too many blocks for the cache.
    #[inline]
    pub fn prefetch_targets(self, states: &[u32], at: usize, blocks: &[u32]) {
        if blocks.len() > CACHED_STATES
            && let Some(&ahead) = states.get(at + LOOKAHEAD)
        {
            self.table
                .row(ahead as usize)
                .targets()
                .iter()
                .for_each(|target| prefetch(blocks, target.index()));
        }
    }

    /// Hashes a state's row, with each target replaced by its block.
    #[inline]
    pub fn hash_row(self, state: usize, own: u32, blocks: &[u32]) -> u64 {
        let row = self.table.row(state).into_iter();
        row.fold(mix(0, own.into()), |hash, (class, target)| {
            mix(hash, pack(class, blocks[target.index()]))
        })
    }

    /// Hashes the block and the row of each of some ascending states.
    pub fn hash_rows(self, states: &[u32], blocks: &[u32], hashes: &mut [u64]) {
        let (targets, width) = (self.table.targets(), self.table.width());
        for (at, (&state, hash)) in states.iter().zip(hashes).enumerate() {
            let (state, own) = (state as usize, blocks[state as usize]);
            if !self.table.is_full() {
                self.prefetch_targets(states, at, blocks);
                *hash = self.hash_row(state, own, blocks);
                continue;
            }
            // In a full table a place tells the class, so only the blocks are hashed.
            // What follows a row is nearly always the rows that are hashed next.
            let rest = &targets[state * width..];
            let ahead =
                rest.get(4 * LOOKAHEAD..).filter(|ahead| ahead.len() >= width).unwrap_or(rest);
            *hash =
                rest[..width].iter().zip(ahead).fold(mix(0, own.into()), |hash, (to, later)| {
                    prefetch(blocks, later.index());
                    mix(hash, blocks[to.index()].into())
                });
        }
    }

    /// Whether two states have one colour, and moves on the same classes into the same blocks.
    #[inline]
    pub fn same_row(self, p: usize, q: usize, blocks: &[u32]) -> bool {
        let (a, b) = (self.table.row(p), self.table.row(q));
        self.colours[p] == self.colours[q]
            && a.len() == b.len()
            && a.into_iter().zip(b).all(|((class, x), (other, y))| {
                class == other && blocks[x.index()] == blocks[y.index()]
            })
    }
}

/// A partition whose blocks are numbered in the order of their first states.
pub(crate) struct Partition {
    pub block_of: Vec<u32>,
    pub firsts: Vec<StateId>,
}

impl Partition {
    /// Renumbers any labelling of the states by block.
    pub fn new(mut block_of: Vec<u32>) -> Self {
        let bound = block_of.iter().max().map_or(0, |&most| most as usize + 1);
        let (mut ids, mut firsts) = (vec![NONE; bound], Vec::new());
        for (state, block) in block_of.iter_mut().enumerate() {
            let id = &mut ids[*block as usize];
            if *id == NONE {
                *id = firsts.len() as u32;
                firsts.push(StateId::new(state));
            }
            *block = *id;
        }
        Self { block_of, firsts }
    }

    pub fn blocks(&self) -> Origins {
        let members = self
            .block_of
            .iter()
            .enumerate()
            .map(|(state, &block)| (block as usize, StateId::new(state)));
        Origins::new(Lists::grouped(self.firsts.len(), members))
    }
}
