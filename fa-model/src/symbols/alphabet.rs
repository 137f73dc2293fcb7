//! Alphabets: symbols split into classes.

use std::sync::Arc;

use super::{SymbolSet, Word, natural_cmp, only_char};
use crate::{ClassId, LimitError};

/// A machine's symbols, split into classes that it cannot tell apart.
///
/// Classes are numbered in the natural order of their least symbols. Cloning is O(1).
///
/// ```
/// use fa_model::Nfa;
///
/// let mut builder = Nfa::builder();
/// let state = builder.add_state();
/// builder.start(state).add_move(state, 'a'..='z', state).alphabet('!'..='~');
/// let nfa = builder.build()?;
///
/// let alphabet = nfa.alphabet();
/// assert_eq!((alphabet.symbol_count(), alphabet.class_count()), (94, 2));
/// assert_eq!(alphabet.class_of("a"), alphabet.class_of("z"));
/// # Ok::<(), fa_model::BuildError>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Alphabet(Arc<Classes>);

#[derive(PartialEq, Eq)]
struct Classes {
    sets: Vec<SymbolSet>,
    least: Vec<String>,
    chars: Vec<(char, char, ClassId)>,
    /// In byte order, which is quicker to search than natural order.
    names: Vec<(String, ClassId)>,
    /// The lengths in bytes that names and bit vectors have, each once.
    long_lengths: Vec<usize>,
    variables: Vec<String>,
    /// The classes that have bit vectors, and more than one symbol.
    with_more_vectors: Vec<ClassId>,
}

impl Alphabet {
    /// The alphabet of disjoint, non-empty sets, and the class that each became.
    pub(crate) fn from_classes(sets: Vec<SymbolSet>) -> (Self, Vec<ClassId>) {
        let keyed = sets.into_iter().enumerate();
        let mut keyed: Vec<_> =
            keyed.map(|(i, set)| (set.first().unwrap_or_default(), i, set)).collect();
        keyed.sort_unstable_by(|a, b| natural_cmp(&a.0, &b.0));
        let mut ids = vec![ClassId::default(); keyed.len()];
        let (mut sets, mut least) = (Vec::new(), Vec::new());
        let (mut chars, mut names) = (Vec::new(), Vec::new());
        for (first, given, set) in keyed {
            let class = ClassId::new(sets.len());
            ids[given] = class;
            chars.extend(set.ranges().map(|range| (*range.start(), *range.end(), class)));
            names.extend(set.names().iter().map(|name| (name.clone(), class)));
            least.push(first);
            sets.push(set);
        }
        chars.sort_unstable();
        names.sort_unstable();
        let vectors = sets.iter().find_map(SymbolSet::vectors);
        let variables = vectors.map_or(Vec::new(), |set| set.variables().to_vec());
        let has_more = |class: &usize| sets[*class].vectors().is_some() && sets[*class].len() > 1;
        let with_more_vectors = (0..sets.len()).filter(has_more).map(ClassId::new).collect();
        let lengths = names.iter().map(|(name, _)| name.len()).chain([variables.len()]);
        let mut long_lengths: Vec<_> = lengths.filter(|&length| length > 0).collect();
        long_lengths.sort_unstable();
        long_lengths.dedup();
        let classes =
            Classes { sets, least, chars, names, long_lengths, variables, with_more_vectors };
        (Self(Arc::new(classes)), ids)
    }

    /// The number of classes.
    #[inline]
    pub fn class_count(&self) -> usize {
        self.0.sets.len()
    }

    /// The classes, in order.
    pub fn classes(&self) -> impl ExactSizeIterator<Item = ClassId> + Clone + use<> {
        (0..self.class_count()).map(ClassId::new)
    }

    /// The number of symbols.
    pub fn symbol_count(&self) -> u128 {
        self.0.sets.iter().map(SymbolSet::len).sum()
    }

    /// The symbols of a class.
    ///
    /// # Panics
    ///
    /// If the alphabet has no such class.
    pub fn symbols(&self, class: ClassId) -> &SymbolSet {
        &self.0.sets[class.index()]
    }

    /// The symbols of several classes.
    ///
    /// # Errors
    ///
    /// If a set of bit vectors gets too many variables or too intricate.
    ///
    /// # Panics
    ///
    /// If the alphabet lacks one of the classes.
    pub fn union(
        &self,
        classes: impl IntoIterator<Item = ClassId>,
    ) -> Result<SymbolSet, LimitError> {
        SymbolSet::union(classes.into_iter().map(|class| self.symbols(class)))
    }

    /// The characters and names that the machine singles out. That leaves out the bit vectors, and the
    /// characters of a class with more than 1,000, which stands for "any other" or "any letter".
    ///
    /// ```
    /// use fa_model::{Nfa, SymbolSet};
    ///
    /// let mut builder = Nfa::builder();
    /// let state = builder.add_state();
    /// builder.start(state).add_move(state, 'a', state).alphabet(SymbolSet::unicode());
    /// assert_eq!(builder.build()?.alphabet().listed_symbols(), SymbolSet::from('a'));
    /// # Ok::<(), fa_model::BuildError>(())
    /// ```
    pub fn listed_symbols(&self) -> SymbolSet {
        const MAX_LISTED: usize = 1000;
        let is_small =
            |set: &&SymbolSet| set.ranges().map(Iterator::count).sum::<usize>() <= MAX_LISTED;
        let ranges = self.0.sets.iter().filter(is_small).flat_map(SymbolSet::ranges);
        let names = self.0.names.iter().map(|(name, _)| name.clone());
        SymbolSet::from_parts(
            ranges.map(|range| range.into_inner()).collect(),
            names.collect(),
            None,
        )
    }

    /// The first symbol of a word that is not in the alphabet.
    pub fn first_unknown<'w>(&self, word: &'w Word) -> Option<&'w str> {
        word.iter().find(|symbol| self.class_of(symbol).is_none())
    }

    /// The least symbol of a class, which stands for it in witnesses.
    ///
    /// # Panics
    ///
    /// If the alphabet has no such class.
    pub fn least(&self, class: ClassId) -> &str {
        &self.0.least[class.index()]
    }

    /// The bit variables, if symbols are bit vectors.
    pub fn variables(&self) -> &[String] {
        &self.0.variables
    }

    /// Whether every symbol is one character.
    pub fn is_characters(&self) -> bool {
        self.0.names.is_empty() && self.0.variables.is_empty()
    }

    /// The class of the symbol with this text.
    #[inline]
    pub fn class_of(&self, symbol: &str) -> Option<ClassId> {
        let names = &self.0.names;
        let listed = match only_char(symbol) {
            Some(c) => self.class_of_char(c),
            None => {
                names.binary_search_by(|(name, _)| (**name).cmp(symbol)).ok().map(|i| names[i].1)
            }
        };
        if listed.is_some() || self.0.variables.is_empty() {
            return listed;
        }
        // Most labels in published files are single assignments, and so the least of their classes.
        match self.0.least.binary_search_by(|least| natural_cmp(least, symbol)) {
            Ok(class) => Some(ClassId::new(class)),
            Err(_) => {
                let mut classes = self.0.with_more_vectors.iter().copied();
                classes.find(|&class| self.symbols(class).contains(symbol))
            }
        }
    }

    /// The class of a character.
    #[inline]
    pub fn class_of_char(&self, c: char) -> Option<ClassId> {
        let chars = &self.0.chars;
        let &(first, _, class) = chars.get(chars.partition_point(|range| range.1 < c))?;
        (first <= c).then_some(class)
    }

    /// The word of each class's least symbol.
    ///
    /// # Panics
    ///
    /// If the alphabet lacks one of the classes.
    pub fn spell(&self, classes: impl IntoIterator<Item = ClassId>) -> Word {
        let mut word = Word::default();
        classes.into_iter().for_each(|class| word.push(self.least(class)));
        word.printing_over(self)
    }

    pub(super) fn long_lengths(&self) -> &[usize] {
        &self.0.long_lengths
    }

    pub(crate) fn sets(&self) -> &[SymbolSet] {
        &self.0.sets
    }
}
