//! The finished table of table filling, for those who want to look pairs up.

use fa_model::{Dfa, LimitError, Limits, StateId, Word};

use crate::partition::Coloured;
use crate::separating::separating_word;
use crate::steps::Recorder;
use crate::table_filling::{Triangle, fill};

/// The filled table of a DFA: which of its states some word tells apart, and by which word.
///
/// ```
/// use fa_minimize::fa_model::generate::Family;
/// use fa_minimize::{Limits, PairTable, StateId};
///
/// let chain = Family::Chain.generate(4, 2, 0, &Limits::none())?.to_dfa().unwrap();
/// let table = PairTable::new(&chain, &Limits::none())?;
/// let word = table.distinguishing_word(StateId::new(0), StateId::new(1));
/// assert_eq!(word.unwrap().to_string(), "aa");
/// # Ok::<(), fa_minimize::LimitError>(())
/// ```
#[derive(Debug)]
pub struct PairTable {
    complete: Dfa,
    marks: Triangle,
}

impl PairTable {
    /// Fills the table for all states, reachable or not. O(kn²) time and n²/16 bytes.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn new(dfa: &Dfa, limits: &Limits) -> Result<Self, LimitError> {
        let complete = dfa.completed(limits)?;
        let colours: Vec<_> =
            complete.states().map(|state| complete.is_accepting(state).into()).collect();
        let marks = fill(
            Coloured { table: complete.table(), colours: &colours },
            limits,
            &mut Recorder::off(),
        )?;
        Ok(Self { complete, marks })
    }

    /// Whether no word tells two states apart. O(1).
    ///
    /// # Panics
    ///
    /// It may, if the machine lacks one of the states.
    pub fn are_equivalent(&self, p: StateId, q: StateId) -> bool {
        !self.marks.is_marked(p.index(), q.index())
    }

    /// The first in symbol order of the shortest words that are accepted from just one of two
    /// states. A breadth-first search over the marked pairs that they lead to.
    ///
    /// # Panics
    ///
    /// It may, if the machine lacks one of the states.
    pub fn distinguishing_word(&self, p: StateId, q: StateId) -> Option<Word> {
        separating_word(&self.complete, None, (p, q), |x, y| !self.are_equivalent(x, y))
    }
}
