//! Uniform sampling: draw a number below the count of words, and find the word with that rank.

use fa_model::engine::Meter;
use fa_model::{Dfa, LimitError, Limits, Nfa, Stage, StateId, Word};
use fastrand::Rng;
use num_bigint::BigUint;

use super::count::{bytes, weighted};

/// An iterator that draws accepted words of one length, each equally likely, with replacement.
/// It is endless unless there is no such word.
///
/// ```
/// use fa_ops::{Limits, Sampler, fa_model::generate::Family};
///
/// let ends_in_a = Family::NthFromEnd.generate(2, 2, 0, &Limits::none())?;
/// let sampler = Sampler::new(&ends_in_a, 200, 7, &Limits::none())?;
/// assert!(sampler.take(5).all(|word| word.len() == 200 && ends_in_a.accepts(&word)));
/// # Ok::<(), fa_ops::LimitError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sampler {
    dfa: Dfa,
    sizes: Vec<u128>,
    /// For each place in the word, the states that can stand there, ascending, with the number of
    /// ways to finish from each.
    places: Vec<Vec<(StateId, BigUint)>>,
    rng: Rng,
}

impl Sampler {
    /// Counts the ways to finish from each state at each place: O(m) additions and up to n numbers
    /// for each symbol, on the DFA. A seed always gives the same words.
    pub fn new(nfa: &Nfa, length: usize, seed: u64, limits: &Limits) -> Result<Self, LimitError> {
        let mut meter = Meter::new(limits, Stage::Counting);
        let (dfa, sizes) = weighted(nfa, length, limits)?;
        let (mut places, mut held) = (vec![vec![(dfa.start(), BigUint::ZERO)]], 0);
        while let Some(last) =
            places.last().filter(|last| places.len() <= length && !last.is_empty())
        {
            let mut states: Vec<_> =
                last.iter().flat_map(|&(state, _)| dfa.moves(state).targets()).collect();
            meter.tick(8 * states.len())?;
            states.sort_unstable();
            states.dedup();
            held += 48 + 32 * states.len();
            meter.hold(held);
            places.push(states.into_iter().map(|&state| (state, BigUint::ZERO)).collect());
        }
        let mut after: Option<&[(StateId, BigUint)]> = None;
        for place in places.iter_mut().rev() {
            for (state, ways) in place.iter_mut() {
                *ways = match after {
                    None => u8::from(dfa.is_accepting(*state)).into(),
                    Some(after) => dfa
                        .moves(*state)
                        .into_iter()
                        .map(|(class, to)| ways_from(after, to) * sizes[class.index()])
                        .sum(),
                };
                held += bytes(ways) - 48;
                meter.hold(held);
                meter.tick(bytes(ways) / 4 * (dfa.moves(*state).len() + 1))?;
            }
            after = Some(place);
        }
        Ok(Self { dfa, sizes, places, rng: Rng::with_seed(seed) })
    }

    fn random_rank(&mut self) -> Option<BigUint> {
        let total = &self.places[0][0].1;
        let (bits, digits) = (total.bits(), total.bits().div_ceil(32));
        let draw = || {
            BigUint::new((0..digits).map(|_| self.rng.u32(..)).collect()) >> (32 * digits - bits)
        };
        (bits > 0).then(|| std::iter::repeat_with(draw).find(|rank| rank < total))?
    }
}

fn ways_from(place: &[(StateId, BigUint)], state: StateId) -> &BigUint {
    &place[place.partition_point(|entry| entry.0 < state)].1
}

impl Iterator for Sampler {
    type Item = Word;

    fn next(&mut self) -> Option<Word> {
        let mut rank = self.random_rank()?;
        let (mut state, mut symbols) = (self.dfa.start(), Vec::new());
        for place in &self.places[1..] {
            for (class, next) in self.dfa.moves(state) {
                let size = self.sizes[class.index()];
                let ways = ways_from(place, next) * size;
                if rank < ways {
                    symbols.push(
                        self.dfa.alphabet().symbols(class).get((&rank % size).try_into().ok()?)?,
                    );
                    (rank, state) = (rank / size, next);
                    break;
                }
                rank -= ways;
            }
        }
        Some(Word::over(self.dfa.alphabet(), symbols))
    }
}
