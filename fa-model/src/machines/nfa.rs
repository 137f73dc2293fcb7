//! Nondeterministic acceptors.

use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::dfa::Dfa;
use super::equality::same_graph;
use crate::engine::{Lists, Meter, Table, TableBuilder};
use crate::{Alphabet, Builder, ClassId, LimitError, Limits, Moves, Stage, StateId};

/// For each move and each state: once among the incoming moves, and once in the new table.
const REVERSING_BYTES: usize = 16;

/// An acceptor that may have several starts, ε-moves, and moves that read a word.
///
/// A move that reads a word passes through *inner* states, which come last. Algorithms treat them
/// like any other state; [`word_moves`](Self::word_moves) puts the words together again.
///
/// ```
/// use fa_model::Nfa;
///
/// let mut builder = Nfa::builder();
/// let (p, q) = (builder.add_state(), builder.add_state());
/// builder.start(p).accept(q).add_word(p, ['a', 'b'], p).add_epsilon(p, q);
/// let nfa = builder.build()?;
///
/// assert!(nfa.accepts("abab") && !nfa.accepts("aba"));
/// assert_eq!(nfa.closure(&[p]), [p, q]);
/// assert_eq!((nfa.outer_state_count(), nfa.state_count()), (2, 3));
/// # Ok::<(), fa_model::BuildError>(())
/// ```
#[derive(Clone)]
pub struct Nfa {
    alphabet: Alphabet,
    table: Arc<Table>,
    epsilon: Option<Arc<Lists<StateId>>>,
    starts: Arc<[StateId]>,
    accepting: Arc<FixedBitSet>,
    outer_states: usize,
    deterministic: bool,
}

/// Equal machines have the same symbols and numbered states, and the same moves on each symbol,
/// however their alphabets are split into classes. So `==` holds between the minimal DFAs of one
/// language over the same symbols, if both have a trap or neither has.
impl PartialEq for Nfa {
    fn eq(&self, other: &Self) -> bool {
        same_graph(self, other, |_, _| true)
    }
}

impl Eq for Nfa {}

/// What an algorithm hands over to make an [`Nfa`]. All ids must be in range.
#[derive(Debug)]
#[allow(missing_docs)]
pub struct Parts {
    pub alphabet: Alphabet,
    pub table: Table,
    /// In any order, with repeats allowed.
    pub epsilon: Vec<(StateId, StateId)>,
    /// At least one.
    pub starts: Vec<StateId>,
    pub accepting: FixedBitSet,
}

/// A move that reads two or more symbols in a row.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WordMove {
    /// For each place in the word, the classes that may stand there.
    pub word: Vec<Vec<ClassId>>,
    /// Where the move ends.
    pub target: StateId,
}

impl From<Parts> for Nfa {
    fn from(Parts { alphabet, table, mut epsilon, mut starts, accepting }: Parts) -> Self {
        let states = table.state_count();
        assert!(!starts.is_empty() && accepting.len() == states);
        assert_eq!(table.width(), alphabet.class_count());
        debug_assert!(table.targets().iter().chain(&starts).all(|state| state.index() < states));
        starts.sort_unstable();
        starts.dedup();
        epsilon.sort_unstable();
        epsilon.dedup();
        let pairs = epsilon.iter().map(|&(from, to)| (from.index(), to));
        Self {
            deterministic: starts.len() == 1 && epsilon.is_empty() && table.is_deterministic(),
            epsilon: (!epsilon.is_empty()).then(|| Arc::new(Lists::grouped(states, pairs))),
            alphabet,
            table: Arc::new(table),
            starts: starts.into(),
            accepting: Arc::new(accepting),
            outer_states: states,
        }
    }
}

impl Nfa {
    /// An empty builder.
    pub fn builder() -> Builder<Self> {
        Builder::default()
    }

    /// The symbols, in classes.
    #[inline]
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The number of states.
    #[inline]
    pub fn state_count(&self) -> usize {
        self.table.state_count()
    }

    /// The number of states that are not inside a move that reads a word.
    pub fn outer_state_count(&self) -> usize {
        self.outer_states
    }

    /// All states, ascending.
    pub fn states(
        &self,
    ) -> impl DoubleEndedIterator<Item = StateId> + ExactSizeIterator + Clone + use<> {
        (0..self.state_count()).map(StateId::new)
    }

    /// The start states, ascending. There is at least one.
    #[inline]
    pub fn starts(&self) -> &[StateId] {
        &self.starts
    }

    /// Whether a state accepts.
    #[inline]
    pub fn is_accepting(&self, state: StateId) -> bool {
        self.accepting.contains(state.index())
    }

    /// The accepting states, ascending.
    pub fn accepting_states(&self) -> impl Iterator<Item = StateId> {
        self.accepting.ones().map(StateId::new)
    }

    /// The moves from a state that read a symbol.
    ///
    /// # Panics
    ///
    /// It may, if the machine has no such state.
    #[inline]
    pub fn moves(&self, state: StateId) -> Moves<'_> {
        self.table.row(state.index())
    }

    /// The targets of a state's ε-moves, ascending.
    ///
    /// # Panics
    ///
    /// It may, if the machine has no such state.
    #[inline]
    pub fn epsilon_moves(&self, state: StateId) -> &[StateId] {
        self.epsilon.as_ref().map_or(&[], |lists| &lists[state.index()])
    }

    /// The moves from a state that read a word. Their first steps are among its
    /// [`moves`](Self::moves), where they lead to inner states.
    ///
    /// # Panics
    ///
    /// It may, if the machine has no such state.
    pub fn word_moves(&self, state: StateId) -> Vec<WordMove> {
        let is_inner = |state: StateId| state.index() >= self.outer_states;
        let mut entries: Vec<_> = self.moves(state).into_iter().filter(|m| is_inner(m.1)).collect();
        entries.sort_by_key(|&(_, inner)| inner);
        let follow = |entry: &[(ClassId, StateId)]| {
            let (mut word, mut target) = (vec![entry.iter().map(|m| m.0).collect()], entry[0].1);
            while is_inner(target) {
                let moves = self.moves(target);
                word.push(moves.classes().to_vec());
                // A narrowed alphabet may have cut the word short.
                target = *moves.targets().first()?;
            }
            Some(WordMove { word, target })
        };
        entries.chunk_by(|a, b| a.1 == b.1).filter_map(follow).collect()
    }

    /// The number of moves, counting one for each class, and ε-moves.
    pub fn move_count(&self) -> usize {
        self.table.targets().len() + self.epsilon.as_ref().map_or(0, |lists| lists.items().len())
    }

    /// Whether there is an ε-move.
    #[inline]
    pub fn has_epsilon_moves(&self) -> bool {
        self.epsilon.is_some()
    }

    /// Whether there is one start, no ε-move, and at most one move for a state and symbol. O(1).
    pub fn is_deterministic(&self) -> bool {
        self.deterministic
    }

    /// Whether every state has a move on every symbol. O(1) if deterministic, else O(m).
    pub fn is_complete(&self) -> bool {
        let covers =
            |row: Moves<'_>| row.classes().chunk_by(|a, b| a == b).count() == self.table.width();
        self.table.is_full() || !self.deterministic && self.table.rows().all(covers)
    }

    /// The same machine as a [`Dfa`], if it is deterministic. O(1).
    pub fn to_dfa(&self) -> Option<Dfa> {
        self.deterministic.then(|| Dfa(self.clone().with_outer_states(self.state_count())))
    }

    #[doc(hidden)]
    #[inline]
    pub fn table(&self) -> &Table {
        &self.table
    }

    #[doc(hidden)]
    #[inline]
    pub fn accepting_bits(&self) -> &FixedBitSet {
        &self.accepting
    }

    /// Every ε-move, as `(from, to)`.
    #[doc(hidden)]
    pub fn epsilon_pairs(&self) -> impl Iterator<Item = (StateId, StateId)> + Clone {
        let lists = self.epsilon.iter().flat_map(|lists| lists.iter().enumerate());
        lists.flat_map(|(from, list)| list.iter().map(move |&to| (StateId::new(from), to)))
    }

    /// Marks the states from `count` on as inner. Each must have one target at most.
    #[doc(hidden)]
    #[must_use]
    pub fn with_outer_states(self, count: usize) -> Self {
        Self { outer_states: count, ..self }
    }

    #[doc(hidden)]
    #[must_use]
    pub fn with_accepting(self, accepting: FixedBitSet) -> Self {
        assert_eq!(accepting.len(), self.state_count());
        let states = accepting.len();
        Self { accepting: Arc::new(accepting), ..self.with_outer_states(states) }
    }

    /// Takes at least one start, ascending.
    #[doc(hidden)]
    #[must_use]
    pub fn with_starts(self, starts: Vec<StateId>) -> Self {
        let deterministic =
            starts.len() == 1 && self.epsilon.is_none() && self.table.is_deterministic();
        Self { starts: starts.into(), deterministic, outer_states: self.state_count(), ..self }
    }

    /// The same states with other moves, over an alphabet that keeps determinism as it is.
    pub(super) fn with_moves(&self, alphabet: Alphabet, table: Option<Table>) -> Self {
        let Some(table) = table else { return Self { alphabet, ..self.clone() } };
        let deterministic =
            self.starts.len() == 1 && self.epsilon.is_none() && table.is_deterministic();
        Self { alphabet, table: Arc::new(table), deterministic, ..self.clone() }
    }
}

/// The rows of incoming moves, still open to more rows.
///
/// # Errors
///
/// If a limit is reached.
pub fn reversed_rows(table: &Table, meter: &mut Meter<'_>) -> Result<TableBuilder, LimitError> {
    meter.reserve(REVERSING_BYTES * (table.targets().len() + table.state_count()))?;
    let mut rows = TableBuilder::with_capacity(table.width(), table.targets().len());
    let mut scratch = Vec::new();
    for row in table.incoming().iter() {
        rows.push_moves(row.iter().copied(), &mut scratch);
        meter.tick(row.len() + 1)?;
    }
    Ok(rows)
}

/// The machine with every move turned round, on the same states. If none accepts, one is added.
///
/// # Errors
///
/// If a limit is reached.
pub fn reverse(nfa: &Nfa, limits: &Limits) -> Result<Nfa, LimitError> {
    let mut table = reversed_rows(&nfa.table, &mut Meter::new(limits, Stage::Building))?;
    let mut starts: Vec<_> = nfa.accepting_states().collect();
    if starts.is_empty() {
        starts.push(StateId::new(table.state_count()));
        table.end_row();
    }
    let mut accepting = FixedBitSet::with_capacity(table.state_count());
    accepting.extend(nfa.starts.iter().map(|start| start.index()));
    let epsilon = nfa.epsilon_pairs().map(|(from, to)| (to, from)).collect();
    let alphabet = nfa.alphabet.clone();
    Ok(Parts { alphabet, table: table.finish(), epsilon, starts, accepting }.into())
}
