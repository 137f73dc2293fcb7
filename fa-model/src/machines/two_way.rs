//! Two-way DFAs.

use std::fmt;
use std::sync::Arc;

use super::equality::same_graph;
use crate::engine::Meter;
use crate::{Builder, ClassId, Dfa, Input, LimitError, Limits, Stage, StateId};

/// Where the head goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Direction {
    /// Towards `⊢`. Prints as `L`.
    Left,
    /// Towards `⊣`. Prints as `R`.
    Right,
}

impl fmt::Display for Direction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Left { "L" } else { "R" })
    }
}

/// A marker at one end of the tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum TapeEnd {
    /// `⊢`
    Left,
    /// `⊣`
    Right,
}

impl TapeEnd {
    /// The only way to go from this end.
    pub fn inward(self) -> Direction {
        if self == Self::Left { Direction::Right } else { Direction::Left }
    }
}

impl fmt::Display for TapeEnd {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Left { "⊢" } else { "⊣" })
    }
}

/// A state and the place of the head: 0 is `⊢`, and 1 the first symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Configuration {
    /// The state.
    pub state: StateId,
    /// The cell under the head.
    pub position: usize,
}

impl Configuration {
    /// The tape for a word, with the cell under the head in brackets: `⊢ a [b] ⊣`.
    pub fn tape(&self, word: &crate::Word) -> String {
        let symbols = (0..word.len()).map(|at| word.slice(at..at + 1).to_string());
        let cells = ["⊢".to_owned()].into_iter().chain(symbols).chain(["⊣".to_owned()]);
        let shown = cells
            .enumerate()
            .map(|(at, cell)| if at == self.position { format!("[{cell}]") } else { cell });
        shown.collect::<Vec<_>>().join(" ")
    }
}

/// How a two-way run ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TwoWayOutcome {
    /// It reached `⊣` in an accepting state.
    Accepted,
    /// A move was missing.
    Stuck,
    /// A configuration came round again.
    Looped,
}

/// The result of [`TwoWay::run`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TwoWayRun {
    /// How it ended.
    pub outcome: TwoWayOutcome,
    /// The moves made up to the end, or up to the first repeated configuration.
    pub steps: usize,
}

/// A deterministic acceptor whose head moves both ways over `⊢word⊣`.
///
/// The head starts just right of `⊢`. The machine accepts on reaching `⊣` in an accepting state;
/// a missing move or a loop rejects.
///
/// ```
/// use fa_model::{Direction::Right, Limits, TapeEnd, TwoWay, TwoWayOutcome};
///
/// // Goes to the end, and steps back to see whether the last symbol is `a`.
/// let mut builder = TwoWay::builder();
/// let (scan, look, yes) = (builder.add_state(), builder.add_state(), builder.add_state());
/// builder.start(scan).accept(yes).add_move(scan, 'a'..='b', scan, Right);
/// builder.add_end_move(scan, TapeEnd::Right, look).add_move(look, 'a', yes, Right);
/// let machine = builder.build()?;
///
/// assert!(machine.accepts("ba"));
/// assert_eq!(machine.run("ab", &Limits::none())?.outcome, TwoWayOutcome::Stuck);
/// # Ok::<(), fa_model::BuildError>(())
/// ```
#[derive(Clone)]
pub struct TwoWay {
    pub(crate) control: Dfa,
    /// One for each move, in the order of the table.
    pub(crate) directions: Arc<[Direction]>,
    pub(crate) end_moves: Arc<[[Option<StateId>; 2]]>,
}

impl PartialEq for TwoWay {
    fn eq(&self, other: &Self) -> bool {
        let same_direction = |a: usize, b: usize| self.directions[a] == other.directions[b];
        self.end_moves == other.end_moves
            && same_graph(&self.control, &other.control, same_direction)
    }
}

impl Eq for TwoWay {}

impl TwoWay {
    /// An empty builder.
    pub fn builder() -> Builder<Self> {
        Builder::default()
    }

    /// The states and the moves on symbols, without directions. Its language means nothing.
    pub fn control(&self) -> &Dfa {
        &self.control
    }

    /// The move on a class of symbols.
    ///
    /// # Panics
    ///
    /// It may, if the machine has no such state.
    pub fn next(&self, state: StateId, class: ClassId) -> Option<(StateId, Direction)> {
        let table = self.control.table();
        table.position(state.index(), class).map(|at| (table.targets()[at], self.directions[at]))
    }

    /// The move on an end marker, which goes [inward](TapeEnd::inward).
    ///
    /// # Panics
    ///
    /// It may, if the machine has no such state.
    pub fn next_at_end(&self, state: StateId, end: TapeEnd) -> Option<StateId> {
        self.end_moves[state.index()][end as usize]
    }

    /// Whether the machine accepts a word. O(n) for each symbol.
    pub fn accepts(&self, word: impl Input) -> bool {
        self.run(word, &Limits::none()).is_ok_and(|run| run.outcome == TwoWayOutcome::Accepted)
    }

    /// Runs the machine to its end, finding a loop by Brent's method. O(n) for each symbol, and no
    /// memory beyond the tape.
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn run(&self, word: impl Input, limits: &Limits) -> Result<TwoWayRun, LimitError> {
        let mut meter = Meter::new(limits, Stage::Running);
        let tape = self.tape(word);
        let (mut last, mut mark, mut marked_at) = (self.first(), self.first(), 0);
        let mut steps = 0;
        for at in self.configurations(&tape).skip(1) {
            (last, steps) = (at, steps + 1);
            if at == mark {
                let ahead = self.configurations(&tape).skip(steps - marked_at);
                let lead_in =
                    self.configurations(&tape).zip(ahead).take_while(|(a, b)| a != b).count();
                return Ok(TwoWayRun {
                    outcome: TwoWayOutcome::Looped,
                    steps: lead_in + steps - marked_at,
                });
            }
            if steps.is_power_of_two() {
                (mark, marked_at) = (at, steps);
            }
            meter.tick(1)?;
        }
        let accepted = self.is_final(last, &tape);
        Ok(TwoWayRun {
            outcome: if accepted { TwoWayOutcome::Accepted } else { TwoWayOutcome::Stuck },
            steps,
        })
    }

    /// The configurations of a run, lazily. If the run loops they never end: take
    /// [`steps`](TwoWayRun::steps) + 1 of them.
    pub fn trace(&self, word: impl Input) -> impl Iterator<Item = Configuration> {
        self.configurations(self.tape(word))
    }

    fn tape(&self, word: impl Input) -> Vec<Option<ClassId>> {
        let alphabet = self.control.alphabet();
        word.split_over(alphabet).map(|symbol| alphabet.class_of(symbol)).collect()
    }

    fn first(&self) -> Configuration {
        Configuration { state: self.control.start(), position: 1 }
    }

    fn is_final(&self, at: Configuration, tape: &[Option<ClassId>]) -> bool {
        at.position > tape.len() && self.control.is_accepting(at.state)
    }

    fn configurations(
        &self,
        tape: impl AsRef<[Option<ClassId>]>,
    ) -> impl Iterator<Item = Configuration> {
        std::iter::successors(Some(self.first()), move |&at| {
            let tape = tape.as_ref();
            let at_end = |end| Some((self.next_at_end(at.state, end)?, end.inward()));
            let (state, direction) = match at.position {
                _ if self.is_final(at, tape) => None,
                0 => at_end(TapeEnd::Left),
                cell if cell > tape.len() => at_end(TapeEnd::Right),
                cell => self.next(at.state, tape[cell - 1]?),
            }?;
            let position =
                if direction == Direction::Left { at.position - 1 } else { at.position + 1 };
            Some(Configuration { state, position })
        })
    }
}
