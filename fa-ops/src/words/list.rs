//! Lists words in order, without determinizing.
//!
//! For each length, a depth-first search follows sets of states and keeps only those that accept a
//! word of exactly the remaining length. So it never backs out of a dead end.

use fa_convert::remove_epsilon;
use fa_model::engine::{Lists, Meter};
use fa_model::{ClassId, LimitError, Limits, Nfa, Stage, StateId, Word, natural_cmp};
use fixedbitset::FixedBitSet;

/// A place on the path, with its symbol and a few states.
const BYTES_PER_PLACE: usize = 200;

/// The accepted words, shortest first and then in symbol order, lazily.
///
/// Each new length costs O(m), and each word the moves along it.
///
/// # Errors
///
/// If a limit is reached.
///
/// ```
/// use fa_ops::{Limits, fa_model::generate::Family, words};
///
/// let ends_in_a = Family::NthFromEnd.generate(2, 2, 0, &Limits::none())?;
/// let first: Result<Vec<_>, _> = words(&ends_in_a, &Limits::none())?.take(4).collect();
/// assert_eq!(first?.iter().map(ToString::to_string).collect::<Vec<_>>(), ["a", "aa", "ba", "aaa"]);
/// # Ok::<(), fa_ops::LimitError>(())
/// ```
pub fn words(nfa: &Nfa, limits: &Limits) -> Result<Words, LimitError> {
    let nfa = remove_epsilon(nfa, limits)?.trimmed().0;
    let sources = Lists::grouped(
        nfa.state_count(),
        nfa.table().moves().map(|(from, _, to)| (to.index(), from)),
    );
    Ok(Words {
        nfa,
        sources,
        limits: limits.clone(),
        max_length: usize::MAX,
        layers: Vec::new(),
        bytes: 0,
        path: Vec::new(),
    })
}

/// The iterator of [`words`]. It ends after an error.
#[derive(Debug)]
pub struct Words {
    nfa: Nfa,
    sources: Lists<StateId>,
    limits: Limits,
    max_length: usize,
    /// For each length so far, the states that accept a word of that length.
    layers: Vec<Layer>,
    bytes: usize,
    path: Vec<Place>,
}

#[derive(Debug)]
enum Layer {
    Few(Vec<StateId>),
    Many(FixedBitSet),
}

impl Layer {
    fn new(states: Vec<StateId>, of: usize) -> Self {
        if states.len() * 32 < of {
            Self::Few(states)
        } else {
            Self::Many(states.iter().map(|state| state.index()).collect())
        }
    }

    fn contains(&self, state: StateId) -> bool {
        match self {
            Self::Few(states) => states.binary_search(&state).is_ok(),
            Self::Many(states) => states.contains(state.index()),
        }
    }

    fn states(&self) -> Vec<StateId> {
        match self {
            Self::Few(states) => states.clone(),
            Self::Many(states) => states.ones().map(StateId::new).collect(),
        }
    }
}

/// One place in the current word.
#[derive(Debug)]
struct Place {
    /// The moves that can be taken here, in order.
    moves: Vec<(ClassId, StateId)>,
    /// For each class among them that has symbols left, the next one. The least comes last.
    choices: Vec<(String, ClassId)>,
}

impl Words {
    /// Ends the list after the words of this length.
    #[must_use]
    pub fn max_length(self, max_length: usize) -> Self {
        Self { max_length, ..self }
    }

    fn advance(&mut self) -> Result<Option<Word>, LimitError> {
        let limits = self.limits.clone();
        let mut meter = Meter::new(&limits, Stage::Counting);
        while let Some(place) = self.path.last_mut() {
            if let Some((symbol, class)) = place.choices.pop()
                && let Some(next) = self.nfa.alphabet().symbols(class).after(&symbol)
            {
                let at =
                    place.choices.partition_point(|other| natural_cmp(&other.0, &next).is_gt());
                place.choices.insert(at, (next, class));
            }
            if !place.choices.is_empty() {
                return self.complete(&mut meter).map(Some);
            }
            self.path.pop();
        }
        while self.layers.len() <= self.max_length {
            let mut states: Vec<StateId> = match self.layers.last() {
                None => self.nfa.accepting_states().collect(),
                Some(layer) => layer
                    .states()
                    .iter()
                    .flat_map(|state| &self.sources[state.index()])
                    .copied()
                    .collect(),
            };
            if states.is_empty() {
                break;
            }
            meter.tick(8 * states.len())?;
            states.sort_unstable();
            states.dedup();
            states.shrink_to_fit();
            self.bytes += 64 + (4 * states.len()).min(self.nfa.state_count() / 8);
            meter.hold(self.bytes);
            let layer = Layer::new(states, self.nfa.state_count());
            let has_words = self.nfa.starts().iter().any(|&start| layer.contains(start));
            self.layers.push(layer);
            if has_words {
                return self.complete(&mut meter).map(Some);
            }
        }
        Ok(None)
    }

    /// Extends the path by least symbols to the current length.
    fn complete(&mut self, meter: &mut Meter<'_>) -> Result<Word, LimitError> {
        let (nfa, length) = (&self.nfa, self.layers.len() - 1);
        meter.reserve(BYTES_PER_PLACE * (length - self.path.len()))?;
        while self.path.len() < length {
            let states = match self.path.last() {
                None => nfa.starts().to_vec(),
                Some(place) => {
                    let chosen = place.choices.last().map(|choice| choice.1);
                    place.moves.iter().filter(|m| Some(m.0) == chosen).map(|m| m.1).collect()
                }
            };
            let layer = &self.layers[length - self.path.len() - 1];
            let mut moves: Vec<_> = states
                .iter()
                .flat_map(|&state| nfa.moves(state))
                .filter(|m| layer.contains(m.1))
                .collect();
            moves.sort_unstable();
            moves.dedup();
            let classes = moves.chunk_by(|a, b| a.0 == b.0).map(|same| same[0].0);
            let choices = classes
                .rev()
                .map(|class| (nfa.alphabet().least(class).to_owned(), class))
                .collect();
            meter.tick(32 * moves.len())?;
            self.path.push(Place { moves, choices });
        }
        Ok(Word::over(
            nfa.alphabet(),
            self.path.iter().filter_map(|place| Some(&place.choices.last()?.0)),
        ))
    }
}

impl Iterator for Words {
    type Item = Result<Word, LimitError>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = self.advance().transpose();
        if matches!(next, Some(Err(_))) {
            self.path.clear();
            (self.layers, self.max_length) = (vec![Layer::Few(Vec::new())], 0);
        }
        next
    }
}
