//! Seeded families of machines, for tests and benchmarks.
//!
//! ```
//! use fa_model::{Limits, generate::Family};
//!
//! let machine = Family::RandomDfa.generate(100, 2, 7, &Limits::none())?;
//! assert!(machine.is_deterministic() && machine.is_complete());
//! assert_eq!(machine, Family::RandomDfa.generate(100, 2, 7, &Limits::none())?);
//! # Ok::<(), fa_model::LimitError>(())
//! ```

use fastrand::Rng;

use crate::engine::{Meter, Parts, TableBuilder, bits_where, refine};
use crate::{ClassId, LimitError, Limits, Nfa, Stage, StateId, SymbolSet};

const MAX_SYMBOLS: usize = 1 << 20;

/// A family of machines. All but the two NFAs are deterministic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// Complete, with uniform targets. Half the states accept.
    RandomDfa,
    /// 1.25 moves for a state and symbol on average, the density at which Tabakov and Vardi found
    /// the most subsets. A tenth of the states accept.
    RandomNfa,
    /// The (n − 1)th symbol from the end is the first symbol. Its DFA has 2ⁿ⁻¹ states.
    NthFromEnd,
    /// A cycle marked by the Fibonacci word, on which each further symbol takes a longer stride.
    /// Hopcroft's worst case, and quadratic for Moore.
    Fibonacci,
    /// The words of length n − 1.
    Chain,
    /// About a hundred copies of each state of a random DFA.
    Redundant,
    /// A random tree whose leaves accept, like the trie of a word list.
    Tree,
}

impl Family {
    /// Every family.
    pub const ALL: &[Self] = &[
        Self::RandomDfa,
        Self::RandomNfa,
        Self::NthFromEnd,
        Self::Fibonacci,
        Self::Chain,
        Self::Redundant,
        Self::Tree,
    ];

    /// The name that the command line uses.
    pub fn name(self) -> &'static str {
        match self {
            Self::RandomDfa => "random-dfa",
            Self::RandomNfa => "random-nfa",
            Self::NthFromEnd => "nth-from-end",
            Self::Fibonacci => "fibonacci",
            Self::Chain => "chain",
            Self::Redundant => "redundant",
            Self::Tree => "tree",
        }
    }

    /// The member with this many states and symbols, at least one of each. The symbols are `a`,
    /// `b`, … or, if there are more than 26, `1`, `2`, …. O(nk).
    ///
    /// # Errors
    ///
    /// If a limit is reached, or there are too many symbols.
    pub fn generate(
        self,
        states: usize,
        symbols: usize,
        seed: u64,
        limits: &Limits,
    ) -> Result<Nfa, LimitError> {
        let (n, k) = (states.max(1), symbols.max(1));
        let mut meter = Meter::new(limits, Stage::Building);
        meter.states(n)?;
        meter.capacity(k, MAX_SYMBOLS, "symbols")?;
        let symbol = |i: usize| match k {
            ..=26 => SymbolSet::from(char::from(b'a' + i as u8)),
            _ => SymbolSet::from((i + 1).to_string()),
        };
        let sets: Vec<_> = (0..k).map(symbol).collect();
        let alphabet = refine(&sets.iter().collect::<Vec<_>>(), limits)?.alphabet;

        let mut shape = Shape { family: self, n, k, seed, rng: Rng::with_seed(seed), tree_size: 1 };
        let (mut rows, mut row, mut scratch) = (TableBuilder::new(k), Vec::new(), Vec::new());
        for state in 0..n {
            shape.row(state, &mut row);
            rows.push_moves(
                row.drain(..).map(|(c, to)| (ClassId::new(c), StateId::new(to))),
                &mut scratch,
            );
            meter.grown(state + 1, rows.bytes(), k)?;
        }
        let table = rows.finish();
        let marks = if self == Self::Fibonacci { fibonacci_word(n) } else { Vec::new() };
        let accepting = bits_where(n, |state| match self {
            Self::RandomDfa => shape.rng.bool(),
            Self::RandomNfa => shape.below(10) == 0,
            Self::NthFromEnd | Self::Chain => state == n - 1,
            Self::Fibonacci => marks[state],
            Self::Redundant => shape.core_rng(state).bool(),
            Self::Tree => table.row(state).is_empty() || shape.below(4) == 0,
        });
        Ok(Parts { alphabet, table, epsilon: Vec::new(), starts: vec![StateId::new(0)], accepting }
            .into())
    }
}

crate::by_name!(Family);

struct Shape {
    family: Family,
    n: usize,
    k: usize,
    seed: u64,
    rng: Rng,
    tree_size: usize,
}

impl Shape {
    /// Draws 32 bits on every platform, so that a seed means one machine everywhere.
    fn below(&mut self, bound: usize) -> usize {
        self.rng.u32(..bound as u32) as usize
    }

    fn core_size(&self) -> usize {
        self.n.div_ceil(100)
    }

    /// The choices that all copies of a state share.
    fn core_rng(&self, state: usize) -> Rng {
        Rng::with_seed(crate::engine::mix(self.seed, (state % self.core_size()) as u64))
    }

    fn row(&mut self, state: usize, row: &mut Vec<(usize, usize)>) {
        let (n, k) = (self.n, self.k);
        let onward = (0..k).map(|class| (class, state + 1)).filter(|_| state + 1 < n);
        match self.family {
            Family::RandomDfa => row.extend((0..k).map(|class| (class, self.below(n)))),
            Family::RandomNfa => {
                for class in 0..k {
                    // The start always has a move, or many seeds would give a trivial language.
                    let count = (0..20)
                        .filter(|_| self.below(16) == 0)
                        .count()
                        .max(usize::from(state == 0));
                    row.extend((0..count).map(|_| (class, self.below(n))));
                }
            }
            Family::NthFromEnd if state == 0 => {
                row.extend((0..k).map(|class| (class, 0)).chain(onward.take(1)))
            }
            Family::NthFromEnd | Family::Chain => row.extend(onward),
            Family::Fibonacci => row.extend((0..k).map(|class| (class, (state + class + 1) % n))),
            Family::Redundant => {
                let (core, mut shared) = (self.core_size(), self.core_rng(state).fork());
                for class in 0..k {
                    let original = shared.u32(..core as u32) as usize;
                    row.push((class, original + core * self.below((n - original).div_ceil(core))));
                }
            }
            Family::Tree => {
                for class in 0..k {
                    let must_grow = self.tree_size == state + 1 && class + 1 == k;
                    if self.tree_size < n && (must_grow || self.below(2 * k) < 3) {
                        row.push((class, self.tree_size));
                        self.tree_size += 1;
                    }
                }
            }
        }
    }
}

fn fibonacci_word(len: usize) -> Vec<bool> {
    let (mut word, mut previous) = (vec![false, true], 1);
    while word.len() < len {
        let current = word.len();
        word.extend_from_within(..previous);
        previous = current;
    }
    word
}
