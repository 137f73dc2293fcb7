//! The Myhill–Nerode classes of a language, which are the states of its minimal complete DFA.

use std::collections::HashSet;

use fa_model::engine::FirstWords;
use fa_model::{ClassId, Dfa, LimitError, Limits, Origins, StateId, Word};

use crate::Trap;
use crate::pipeline::minimize_by_auto;

/// The classes of words that no suffix tells apart, in the order of their first words.
///
/// ```
/// use fa_minimize::fa_model::generate::Family;
/// use fa_minimize::{Limits, NerodeClasses, StateId};
///
/// // The language {a}: the classes are those of ε, a and aa.
/// let dfa = Family::Chain.generate(2, 1, 0, &Limits::none())?.to_dfa().unwrap();
/// let classes = NerodeClasses::new(&dfa, &Limits::none())?;
/// let [first, _, last] = [0, 1, 2].map(StateId::new);
/// assert_eq!(classes.first_word(last).to_string(), "aa");
/// assert_eq!(classes.distinguishing_word(first, last).unwrap().to_string(), "a");
/// # Ok::<(), fa_minimize::LimitError>(())
/// ```
#[derive(Clone, Debug)]
pub struct NerodeClasses {
    minimal: Dfa,
    origins: Origins,
    words: FirstWords,
}

impl NerodeClasses {
    /// Finds the classes by minimizing. O(nk log n).
    pub fn new(dfa: &Dfa, limits: &Limits) -> Result<Self, LimitError> {
        let minimized = minimize_by_auto(dfa, Trap::Complete, limits)?;
        let (origins, minimal) = (minimized.origins(), minimized.into_machine());
        Ok(Self { words: FirstWords::new(&minimal), minimal, origins })
    }

    /// The minimal complete DFA. Each of its states is a class.
    pub fn dfa(&self) -> &Dfa {
        &self.minimal
    }

    /// The states of the given DFA in each class.
    pub fn origins(&self) -> &Origins {
        &self.origins
    }

    /// The first word of a class, shortest first and then in symbol order.
    pub fn first_word(&self, class: StateId) -> Word {
        self.words.get(class)
    }

    /// The first of the shortest suffixes that tell two classes apart, unless they are one.
    /// O(kn²) at worst.
    pub fn distinguishing_word(&self, p: StateId, q: StateId) -> Option<Word> {
        separating_word(&self.minimal, p, q, |x, y| x != y)
    }
}

/// Searches breadth-first, through the pairs of a complete DFA that `differ`, for one of which
/// just one state accepts.
pub(crate) fn separating_word(
    dfa: &Dfa,
    p: StateId,
    q: StateId,
    differ: impl Fn(StateId, StateId) -> bool,
) -> Option<Word> {
    let mut seen = HashSet::from([(p, q)]);
    let mut queue = vec![(p, q, 0, ClassId::default())];
    for at in 0.. {
        let &(x, y, ..) = queue.get(at)?;
        if dfa.is_accepting(x) != dfa.is_accepting(y) {
            let path = std::iter::successors(Some(at), |&step| Some(queue[step].2))
                .take_while(|&step| step > 0);
            let classes: Vec<_> = path.map(|step| queue[step].3).collect();
            return Some(dfa.alphabet().spell(classes.into_iter().rev()));
        }
        for ((class, x), &y) in dfa.moves(x).into_iter().zip(dfa.moves(y).targets()) {
            if differ(x, y) && seen.insert((x, y)) {
                queue.push((x, y, at, class));
            }
        }
    }
    None
}
