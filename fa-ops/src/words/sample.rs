//! Uniform sampling: draw a number below the count of words, and find the word with that rank.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::fmt;

use fa_model::engine::Meter;
use fa_model::{LimitError, Limits, Nfa, Stage, StateId, Word};
use fastrand::Rng;
use num_bigint::BigUint;

use super::count::weighted;
use super::ways::{Place, SMALL_TABLE, Ways};

/// Where reading the table means working it out again, words are drawn together, up to this many
/// symbols in all.
const MAX_SYMBOLS_AHEAD: usize = 1 << 22;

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
#[derive(Clone)]
pub struct Sampler {
    ways: Ways,
    rng: Rng,
    drawn: usize,
    ready: VecDeque<Word>,
}

impl fmt::Debug for Sampler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sampler")
            .field("dfa", &self.ways.dfa)
            .field("length", &self.ways.length())
            .finish_non_exhaustive()
    }
}

impl Sampler {
    /// Counts the ways to finish from each state at each place: O(m) additions for each symbol, on
    /// the DFA. Of a long word's places it keeps about the square root. A seed always gives the same
    /// words.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn new(nfa: &Nfa, length: usize, seed: u64, limits: &Limits) -> Result<Self, LimitError> {
        let mut meter = Meter::new(limits, Stage::Counting);
        let ways = Ways::new(weighted(nfa, length, limits)?, length, SMALL_TABLE, &mut meter)?;
        Ok(Self { ways, rng: Rng::with_seed(seed), drawn: 0, ready: VecDeque::new() })
    }

    fn random_rank(&mut self) -> Option<BigUint> {
        let total = &self.ways.total;
        let (bits, digits) = (total.bits(), total.bits().div_ceil(32));
        let draw = || {
            BigUint::new((0..digits).map(|_| self.rng.u32(..)).collect()) >> (32 * digits - bits)
        };
        (bits > 0).then(|| std::iter::repeat_with(draw).find(|rank| rank < total))?
    }

    fn draw(&mut self, count: usize) {
        let (start, empty) = (self.ways.dfa.start(), Word::over(self.ways.dfa.alphabet(), [""; 0]));
        let begin = |_| Some(Draw { rank: self.random_rank()?, state: start, word: empty.clone() });
        let mut draws: Vec<_> = (0..count).map_while(begin).collect();
        if !draws.is_empty() {
            let ways = &self.ways;
            ways.for_each_place(|place| draws.iter_mut().for_each(|draw| draw.step(ways, place)));
        }
        self.drawn += draws.len();
        self.ready.extend(draws.into_iter().map(|draw| draw.word));
    }
}

/// The beginning of a word, and its rank among the words that begin so.
struct Draw {
    rank: BigUint,
    state: StateId,
    word: Word,
}

impl Draw {
    fn step(&mut self, ways: &Ways, after: &Place<'_>) {
        for (class, next) in ways.dfa.moves(self.state) {
            let (size, each) = (ways.sizes[class.index()], after.ways_from(next));
            let all = if size == 1 { Cow::Borrowed(each) } else { Cow::Owned(each * size) };
            if self.rank >= *all {
                self.rank -= &*all;
                continue;
            }
            let mut index = 0;
            if size > 1 {
                index = (&self.rank % size).try_into().expect("it is below the size");
                self.rank /= size;
            }
            let symbol = ways.dfa.alphabet().symbols(class).get(index);
            self.word.push(&symbol.expect("a class has as many symbols as its size"));
            self.state = next;
            return;
        }
    }
}

impl Iterator for Sampler {
    type Item = Word;

    fn next(&mut self) -> Option<Word> {
        if self.ready.is_empty() {
            // Drawing as many as before wastes at most half the work.
            let most =
                if self.ways.is_whole() { 1 } else { MAX_SYMBOLS_AHEAD / self.ways.length() };
            self.draw(self.drawn.min(most).max(1));
        }
        self.ready.pop_front()
    }
}

#[cfg(test)]
mod tests {
    use fa_model::generate::Family;

    use super::*;

    #[test]
    fn words_drawn_together_are_those_drawn_one_by_one() {
        let limits = Limits::none();
        let nfa = Family::NthFromEnd.generate(3, 3, 0, &limits).unwrap();
        let usual = Sampler::new(&nfa, 100, 7, &limits).unwrap();
        let meter = &mut Meter::new(&limits, Stage::Counting);
        let ways = Ways::new(weighted(&nfa, 100, &limits).unwrap(), 100, 0, meter).unwrap();
        assert!(usual.ways.is_whole() && !ways.is_whole());
        assert!(Sampler { ways, ..usual.clone() }.take(20).eq(usual.take(20)));
    }
}
