//! The Myhill–Nerode classes of a language, which are the states of its minimal complete DFA.

use std::sync::OnceLock;

use fa_model::engine::{FirstWords, Lists, Meter, Table, TableBuilder, reachable_states};
use fa_model::{Dfa, LimitError, Limits, Machine, Origins, Stage, StateId, Word};

use crate::minimize::minimize_by_auto;
use crate::separating::{separating_input, separating_word};
use crate::{Minimizable, Trap};

/// The classes of words that no suffix tells apart, in the order of their first words.
///
/// ```
/// use fa_minimize::fa_model::generate::Family;
/// use fa_minimize::{Limits, NerodeClasses, StateId};
///
/// // The language {a}: the classes are those of ε, a and aa.
/// let dfa = Family::Chain.generate(2, 1, 0, &Limits::none())?.to_dfa().unwrap();
/// let classes = NerodeClasses::new(&dfa, &Limits::none())?;
/// assert!(classes.classes().map(|class| classes.is_accepting(class)).eq([false, true, false]));
/// let [first, _, last] = [0, 1, 2].map(StateId::new);
/// assert_eq!(classes.first_word(last).to_string(), "aa");
/// assert_eq!(classes.distinguishing_word(first, last).unwrap().to_string(), "a");
/// # Ok::<(), fa_minimize::LimitError>(())
/// ```
#[derive(Clone, Debug)]
pub struct NerodeClasses {
    /// The minimal DFA. Of the moves into its trap it has only the first, which fixes the trap's
    /// number and word; all of them could be n times as many as the others.
    sparse: Dfa,
    trap: Option<StateId>,
    /// The minimal machine, if it has output.
    printer: Option<Machine>,
    complete: OnceLock<Dfa>,
    origins: Origins,
    words: FirstWords,
}

impl NerodeClasses {
    /// Finds the classes by minimizing. O(m log n).
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn new(dfa: &Dfa, limits: &Limits) -> Result<Self, LimitError> {
        let minimized = minimize_by_auto(dfa, Trap::Partial, limits)?;
        let (live, partial) = (minimized.origins(), minimized.into_machine());
        let (sparse, order, trap) = if partial.accepting_states().next().is_none() {
            let start = partial.start();
            (partial, vec![start], Some(start))
        } else {
            let (sparse, order) = with_first_move_to_trap(&partial).canonical(limits)?;
            let trap = order.iter().position(|old| old.index() == partial.state_count());
            (sparse, order, trap.map(StateId::new))
        };
        Meter::new(limits, Stage::Minimization).states(sparse.state_count())?;
        let mut dead = reachable_states(dfa);
        live.iter().flatten().for_each(|state| dead.remove(state.index()));
        let dead: Vec<_> = dead.ones().map(StateId::new).collect();
        let blocks: Vec<_> = live.iter().chain([&*dead]).collect();
        let origins: Lists<_> =
            order.iter().map(|old| blocks[old.index()].iter().copied()).collect();
        let (words, origins) = (FirstWords::new(&sparse), Origins::new(origins));
        Ok(Self { sparse, trap, printer: None, complete: OnceLock::new(), origins, words })
    }

    /// The classes of a DFA, or of a Moore or Mealy machine. With output, two words are in one class if
    /// the machine goes on to print the same after both. A word that it cannot read is in none, and
    /// [`dfa`](Self::dfa) accepts all the others.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    ///
    /// ```
    /// use fa_minimize::{Limits, Mealy, NerodeClasses, StateId};
    ///
    /// let mut builder = Mealy::builder();
    /// let [p, q, r] = [(); 3].map(|()| builder.add_state());
    /// builder.start(p).add_move(p, 'x', "0", q).add_move(q, 'x', "0", r).add_move(r, 'x', "1", p);
    /// let classes = NerodeClasses::of_machine(&builder.build()?, &Limits::none())?;
    /// assert_eq!(classes.distinguishing_word(StateId::new(0), StateId::new(1)).unwrap().to_string(), "xx");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn of_machine<M: Minimizable>(machine: &M, limits: &Limits) -> Result<Self, LimitError> {
        if M::IS_ACCEPTOR {
            return Self::new(machine.graph(), limits);
        }
        let minimized = minimize_by_auto(machine, Trap::Partial, limits)?;
        let (origins, minimal) = (minimized.origins(), minimized.into_machine());
        let sparse = minimal.graph().clone();
        let (words, printer) = (FirstWords::new(&sparse), Some(minimal.into()));
        Ok(Self { sparse, trap: None, printer, complete: OnceLock::new(), origins, words })
    }

    /// The classes, which are the states of [`dfa`](Self::dfa).
    pub fn classes(&self) -> impl ExactSizeIterator<Item = StateId> + Clone + use<> {
        self.sparse.states()
    }

    /// Whether the words of a class are accepted.
    pub fn is_accepting(&self, class: StateId) -> bool {
        self.sparse.is_accepting(class)
    }

    /// The minimal complete DFA. Each of its states is a class. The first call takes O(nk).
    pub fn dfa(&self) -> &Dfa {
        let (sparse, Some(trap)) = (&self.sparse, self.trap) else { return &self.sparse };
        self.complete.get_or_init(|| {
            let alphabet = sparse.alphabet();
            let row =
                |from| alphabet.classes().map(move |on| sparse.next(from, on).unwrap_or(trap));
            let targets = sparse.states().flat_map(row).collect();
            let table = Table::full(sparse.state_count(), alphabet.class_count(), targets);
            Dfa::from_table(
                alphabet.clone(),
                table,
                sparse.start(),
                sparse.accepting_bits().clone(),
            )
        })
    }

    /// The states of the given DFA in each class.
    pub fn origins(&self) -> &Origins {
        &self.origins
    }

    /// The first word of a class, shortest first and then in symbol order.
    ///
    /// # Panics
    ///
    /// It may, if there is no such class.
    pub fn first_word(&self, class: StateId) -> Word {
        self.words.get(class)
    }

    /// The first of the shortest suffixes that tell two classes apart, unless they are one.
    /// O(kn²) at worst.
    ///
    /// # Panics
    ///
    /// It may, if there is no such class.
    pub fn distinguishing_word(&self, p: StateId, q: StateId) -> Option<Word> {
        match &self.printer {
            Some(machine) => separating_input(machine, &self.sparse, (p, q)),
            None => separating_word(&self.sparse, self.trap, (p, q), |x, y| x != y),
        }
    }
}

/// Adds a last state without moves, and to it the first move that is missing, if one is.
fn with_first_move_to_trap(dfa: &Dfa) -> Dfa {
    let (alphabet, trap) = (dfa.alphabet(), StateId::new(dfa.state_count()));
    let gap_in = |from| Some((from, alphabet.classes().find(|&on| dfa.next(from, on).is_none())?));
    let gap = dfa.states().find_map(gap_in);
    let (mut rows, mut scratch) = (TableBuilder::new(alphabet.class_count()), Vec::new());
    for state in dfa.states() {
        let added = gap.filter(|gap| gap.0 == state).map(|(_, class)| (class, trap));
        rows.push_moves(dfa.moves(state).into_iter().chain(added), &mut scratch);
    }
    rows.end_row();
    let mut accepting = dfa.accepting_bits().clone();
    accepting.grow(rows.state_count());
    Dfa::from_table(alphabet.clone(), rows.finish(), dfa.start(), accepting)
}
