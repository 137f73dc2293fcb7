//! Machines with output.

use std::sync::Arc;

use super::dfa::Dfa;
use super::equality::same_graph;
use crate::{Builder, ClassId, Input, StateId, Word};

/// What a Moore or Mealy machine printed on a word.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transduction {
    /// The outputs in order, without the empty ones.
    pub output: Word,
    /// The states that the run passed, from the start on.
    pub states: Vec<StateId>,
    /// Whether the whole word was read. A missing move stops the run.
    pub finished: bool,
}

/// A list of texts with few distinct values.
#[derive(Clone, Debug)]
struct Outputs {
    /// Distinct.
    texts: Arc<[String]>,
    ids: Arc<[u32]>,
}

impl Outputs {
    fn get(&self, index: usize) -> &str {
        &self.texts[self.ids[index] as usize]
    }

    fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.ids.len()).map(|index| self.get(index))
    }

    /// Runs `domain`, printing the output that `index` picks from a move's position and target.
    fn run(
        &self,
        domain: &Dfa,
        word: impl Input,
        first: Option<usize>,
        index: impl Fn(usize, StateId) -> usize,
    ) -> Transduction {
        let (table, alphabet) = (domain.table(), domain.alphabet());
        let (mut state, mut states) = (domain.start(), vec![domain.start()]);
        let mut output = Word::default();
        let mut print = |index: usize| {
            if !self.get(index).is_empty() {
                output.push(self.get(index));
            }
        };
        first.into_iter().for_each(&mut print);
        let finished = word.split_over(alphabet).all(|symbol| {
            let position = alphabet.class_of(symbol).and_then(|c| table.position(state.index(), c));
            let Some(at) = position else { return false };
            state = table.targets()[at];
            states.push(state);
            print(index(at, state));
            true
        });
        Transduction { output, states, finished }
    }
}

impl PartialEq for Outputs {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl Eq for Outputs {}

/// The methods that both kinds share.
macro_rules! machine_with_output {
    ($kind:ident, $count:expr) => {
        impl $kind {
            /// An empty builder.
            pub fn builder() -> Builder<Self> {
                Builder::default()
            }

            /// The states and moves, as the acceptor of the words that the machine reads to the end.
            pub fn domain(&self) -> &Dfa {
                &self.domain
            }

            /// Takes an algorithm's result: the moves of `dfa`, and indices into distinct `texts`.
            #[doc(hidden)]
            pub fn from_parts(dfa: Dfa, texts: Arc<[String]>, ids: Vec<u32>) -> Self {
                assert_eq!(ids.len(), $count(&dfa));
                let mut all = dfa.accepting_bits().clone();
                all.insert_range(..);
                let domain = Dfa(dfa.0.with_accepting(all));
                Self { domain, outputs: Outputs { texts, ids: ids.into() } }
            }

            #[doc(hidden)]
            pub fn output_texts(&self) -> &Arc<[String]> {
                &self.outputs.texts
            }

            #[doc(hidden)]
            pub fn output_ids(&self) -> &[u32] {
                &self.outputs.ids
            }
        }
    };
}

/// A deterministic machine whose states print. It may be partial.
///
/// ```
/// use fa_model::Moore;
///
/// let mut builder = Moore::builder();
/// let (even, odd) = (builder.add_state(), builder.add_state());
/// builder.start(even).output(even, "0").output(odd, "1");
/// builder.add_move(even, 'a', odd).add_move(odd, 'a', even);
/// assert_eq!(builder.build()?.run("aaa").output.to_string(), "0101");
/// # Ok::<(), fa_model::BuildError>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Moore {
    domain: Dfa,
    /// One for each state.
    outputs: Outputs,
}

machine_with_output!(Moore, |dfa: &Dfa| dfa.state_count());

impl Moore {
    /// What a state prints. Empty text is no output.
    ///
    /// # Panics
    ///
    /// It may, if the machine has no such state.
    pub fn output(&self, state: StateId) -> &str {
        self.outputs.get(state.index())
    }

    /// Runs the machine. The start state prints first.
    pub fn run(&self, word: impl Input) -> Transduction {
        self.outputs.run(&self.domain, word, Some(self.domain.start().index()), |_, to| to.index())
    }
}

/// A deterministic machine whose moves print. It may be partial.
///
/// ```
/// use fa_model::Mealy;
///
/// let mut builder = Mealy::builder();
/// let state = builder.add_state();
/// builder.start(state).add_move(state, '0', "1", state).add_move(state, '1', "0", state);
/// assert_eq!(builder.build()?.run("0010").output.to_string(), "1101");
/// # Ok::<(), fa_model::BuildError>(())
/// ```
#[derive(Clone)]
pub struct Mealy {
    domain: Dfa,
    /// One for each move, in the order of the table.
    outputs: Outputs,
}

machine_with_output!(Mealy, |dfa: &Dfa| dfa.move_count());

impl PartialEq for Mealy {
    fn eq(&self, other: &Self) -> bool {
        same_graph(&self.domain, &other.domain, |a, b| self.outputs.get(a) == other.outputs.get(b))
    }
}

impl Eq for Mealy {}

impl Mealy {
    /// What a move prints, if it exists. Empty text is no output.
    ///
    /// # Panics
    ///
    /// It may, if the machine has no such state.
    pub fn output(&self, state: StateId, class: ClassId) -> Option<&str> {
        self.domain.table().position(state.index(), class).map(|at| self.outputs.get(at))
    }

    /// Runs the machine.
    pub fn run(&self, word: impl Input) -> Transduction {
        self.outputs.run(&self.domain, word, None, |position, _| position)
    }
}
