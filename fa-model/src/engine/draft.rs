//! A machine as a parser collects it: by name, in any order, with the place of each move.

use std::borrow::Cow;

use super::fault::{Fault, Note, Parsed, Place, refuse};
use super::{LabelId, Meter, RawMove};
use crate::{
    BuildError, Builder, Dfa, Direction, Kind, Limits, Machine, Mealy, Moore, Nfa, Position, Stage,
    StateId, StateNames, SymbolSet, TapeEnd, TwoWay,
};

/// A small set of symbols.
const BYTES_PER_LABEL: usize = 128;

/// What every parser returns.
pub type Named = (Machine, StateNames);

/// The names that a parser has met, each with a provisional id.
pub trait States {
    fn count(&self) -> usize;

    fn bytes(&self) -> usize;

    /// Replaces provisional ids by the final ones, and gives the names in the order of those.
    fn settle<'a>(&self, ids: impl Iterator<Item = &'a mut StateId>) -> StateNames;
}

/// State ids here are the provisional ones of its [`States`].
#[derive(Debug)]
pub struct Draft<'t, S> {
    pub states: S,
    pub starts: Vec<(StateId, Place)>,
    pub accepting: Vec<StateId>,
    pub alphabet: Option<SymbolSet>,
    pub labels: Vec<SymbolSet>,
    pub moves: Vec<RawMove>,
    /// One for each move, or none if the format's moves cannot be at fault.
    pub places: Vec<Place>,
    /// One for each move of a Mealy machine.
    pub move_outputs: Vec<Cow<'t, str>>,
    /// One for each move of a two-way machine.
    pub directions: Vec<Direction>,
    /// Moves that read no symbol, or several.
    pub words: Vec<(StateId, Vec<LabelId>, StateId, Place)>,
    pub state_outputs: Vec<(StateId, Cow<'t, str>, Place)>,
    pub end_moves: Vec<(StateId, TapeEnd, StateId, Place)>,
    pub positions: Vec<(StateId, Position)>,
    meter: Meter<'t>,
    text_bytes: usize,
    /// The length of all `words` together.
    word_labels: usize,
}

impl<'t, S: States> Draft<'t, S> {
    pub fn new(text: &str, states: S, limits: &'t Limits) -> Self {
        Self {
            states,
            starts: Vec::new(),
            accepting: Vec::new(),
            alphabet: None,
            labels: Vec::new(),
            moves: Vec::new(),
            places: Vec::new(),
            move_outputs: Vec::new(),
            directions: Vec::new(),
            words: Vec::new(),
            state_outputs: Vec::new(),
            end_moves: Vec::new(),
            positions: Vec::new(),
            meter: Meter::new(limits, Stage::Reading),
            text_bytes: text.len(),
            word_labels: 0,
        }
    }

    pub fn label(&mut self, symbols: impl Into<SymbolSet>) -> LabelId {
        self.labels.push(symbols.into());
        LabelId::nth(self.labels.len() - 1)
    }

    #[inline]
    pub fn add_move(
        &mut self,
        from: StateId,
        label: LabelId,
        to: StateId,
        place: impl Into<Place>,
    ) {
        self.moves.push(RawMove { from, label, to });
        self.places.push(place.into());
    }

    /// Adds a move that reads any number of labels in a row.
    pub fn add_word(
        &mut self,
        from: StateId,
        word: Vec<LabelId>,
        to: StateId,
        place: impl Into<Place>,
    ) {
        match *word {
            [label] => self.add_move(from, label, to, place),
            _ => {
                self.word_labels += word.len();
                self.words.push((from, word, to, place.into()));
            }
        }
    }

    /// Checks that there is room to make this many labels at once, as for a long word.
    pub fn expect_labels(&self, count: usize) -> Parsed<()> {
        Ok(self.meter.reserve(count.saturating_mul(2 * BYTES_PER_LABEL))?)
    }

    /// Checks the limits. Parsers call it once for each line or so.
    #[inline]
    pub fn tick(&mut self) -> Parsed<()> {
        self.tick_lines(1)
    }

    #[inline]
    pub fn tick_lines(&mut self, lines: usize) -> Parsed<()> {
        let words = size_of_val(&*self.words) + size_of::<LabelId>() * self.word_labels;
        let moves = size_of_val(&*self.moves) + size_of_val(&*self.places) + words;
        let bytes =
            self.text_bytes + moves + self.states.bytes() + BYTES_PER_LABEL * self.labels.len();
        Ok(self.meter.grown(self.states.count(), bytes, 16 * lines)?)
    }

    /// Builds the machine. `start_hint` says how this format marks the start.
    pub fn finish(mut self, kind: Kind, start_hint: &str) -> Parsed<Named> {
        self.tick()?;
        if self.starts.is_empty() {
            return Err(no_start(start_hint).into());
        }
        if kind != Kind::Nfa
            && let Some((_, word, _, place)) = self.words.first()
        {
            let what =
                if word.is_empty() { "an ε-move" } else { "a move that reads several symbols" };
            refuse!(*place, "a {} cannot have {what}", noun(kind));
        }
        self.meter.reserve(2 * self.states.bytes())?;
        let names = self.settle_states();
        let built = match kind {
            Kind::Dfa => self.build_dfa(),
            Kind::Moore => self.build_moore(&names)?,
            Kind::Mealy => self.build_mealy(),
            Kind::TwoWay => self.build_two_way(),
            _ => self.build_nfa(),
        };
        let machine = built.map_err(|error| self.explain(error, kind, &names))?;
        let states = machine.graph().state_count();
        let names =
            if states > self.states.count() { names.covering(states).into_owned() } else { names };
        Ok((machine, self.placed(names)))
    }

    fn placed(&self, names: StateNames) -> StateNames {
        if self.positions.is_empty() {
            return names;
        }
        let mut positions = vec![None; self.states.count()];
        for &(state, position) in &self.positions {
            positions[state.index()] = Some(position);
        }
        names.with_positions(positions)
    }

    fn settle_states(&mut self) -> StateNames {
        let ends = (self.moves.iter_mut().flat_map(|m| [&mut m.from, &mut m.to]))
            .chain(self.words.iter_mut().flat_map(|word| [&mut word.0, &mut word.2]))
            .chain(self.end_moves.iter_mut().flat_map(|m| [&mut m.0, &mut m.2]))
            .chain(self.starts.iter_mut().map(|start| &mut start.0))
            .chain(self.state_outputs.iter_mut().map(|output| &mut output.0))
            .chain(self.positions.iter_mut().map(|placed| &mut placed.0))
            .chain(&mut self.accepting);
        self.states.settle(ends)
    }

    /// A builder with what all kinds share. The labels of moves and words become the builder's.
    fn builder<M>(&mut self) -> Builder<M> {
        let mut builder = Builder::default();
        builder.limits(self.meter.limits()).add_states(self.states.count());
        if let Some(alphabet) = self.alphabet.take() {
            builder.alphabet(alphabet);
        }
        for &(start, _) in &self.starts {
            builder.start(start);
        }
        let labels: Vec<_> = self.labels.drain(..).map(|set| builder.label(set).id()).collect();
        if labels.iter().enumerate().any(|(at, label)| label.index() != at) {
            let used = self
                .moves
                .iter_mut()
                .map(|m| &mut m.label)
                .chain(self.words.iter_mut().flat_map(|word| &mut word.1));
            used.for_each(|label| *label = labels[label.index()]);
        }
        builder
    }

    fn build_nfa(&mut self) -> Result<Machine, BuildError> {
        let mut builder = self.builder::<Nfa>();
        self.places.resize(
            if self.places.is_empty() && self.words.is_empty() { 0 } else { self.moves.len() },
            Place::FILE,
        );
        builder.set_moves(std::mem::take(&mut self.moves));
        for (from, word, to, place) in self.words.drain(..) {
            self.places.extend(word.iter().map(|_| place));
            builder.add_word(from, word, to);
        }
        builder.accept_all(self.accepting.iter().copied());
        builder.build().map(Machine::from)
    }

    fn build_dfa(&mut self) -> Result<Machine, BuildError> {
        let mut builder = self.builder::<Dfa>();
        builder.set_moves(std::mem::take(&mut self.moves));
        builder.accept_all(self.accepting.iter().copied());
        builder.build().map(Machine::from)
    }

    fn build_moore(&mut self, names: &StateNames) -> Parsed<Result<Machine, BuildError>> {
        let mut builder = self.builder::<Moore>();
        builder.set_moves(std::mem::take(&mut self.moves));
        self.state_outputs.sort_by_key(|output| output.0);
        if let Some([_, (state, _, place)]) =
            self.state_outputs.windows(2).find(|two| two[0].0 == two[1].0 && two[0].1 != two[1].1)
        {
            refuse!(*place, "state `{}` has two different outputs", names.get(*state));
        }
        for (state, text, _) in &self.state_outputs {
            builder.output(*state, text);
        }
        Ok(builder.build().map(Machine::from))
    }

    fn build_mealy(&mut self) -> Result<Machine, BuildError> {
        let mut builder = self.builder::<Mealy>();
        for (m, output) in self.moves.iter().zip(&self.move_outputs) {
            builder.add_move(m.from, m.label, output, m.to);
        }
        builder.build().map(Machine::from)
    }

    fn build_two_way(&mut self) -> Result<Machine, BuildError> {
        let mut builder = self.builder::<TwoWay>();
        for (m, &direction) in self.moves.iter().zip(&self.directions) {
            builder.add_move(m.from, m.label, m.to, direction);
        }
        for &(from, end, to, _) in &self.end_moves {
            builder.add_end_move(from, end, to);
        }
        builder.accept_all(self.accepting.iter().copied());
        builder.build().map(Machine::from)
    }

    /// Puts a builder's error in the file's terms.
    fn explain(&self, error: BuildError, kind: Kind, names: &StateNames) -> Fault {
        let place = |index: usize| self.places.get(index).copied().unwrap_or_default();
        let conflict = |place, state, symbol: String| {
            let note = Note::new(
                place,
                format!("state `{}` has two different moves on `{symbol}`", names.get(state)),
            );
            note.hint(format!("a {} must be deterministic", noun(kind)))
        };
        Fault::from(match error {
            BuildError::Limit(limit) => return limit.into(),
            BuildError::Conflict { state, symbol, move_index, .. } => {
                conflict(place(move_index), state, symbol)
            }
            BuildError::EndConflict(state, end) => {
                let last = self.end_moves.iter().rfind(|m| (m.0, m.1) == (state, end));
                conflict(last.map_or(Place::FILE, |m| m.3), state, end.to_string())
            }
            BuildError::OutsideAlphabet { move_index, .. } => {
                Note::new(place(move_index), error.to_string())
                    .hint("add it to the alphabet, or mend the label")
            }
            BuildError::SeveralStarts(count) => {
                let last = self.starts.last().map_or(Place::FILE, |start| start.1);
                Note::new(last, format!("a {} has one start state, not {count}", noun(kind)))
            }
            BuildError::MissingOutput(state) => {
                Note::new(Place::FILE, format!("state `{}` has no output", names.get(state)))
            }
            other => Note::new(Place::FILE, other.to_string()),
        })
    }
}

/// The error for a machine without a start. `hint` says how its format marks one.
pub fn no_start(hint: &str) -> Note {
    Note::new(Place::FILE, "the machine has no start state").hint(hint)
}

/// A kind as a noun that can follow "a".
pub fn noun(kind: Kind) -> &'static str {
    match kind {
        Kind::Dfa => "DFA",
        Kind::Moore => "Moore machine",
        Kind::Mealy => "Mealy machine",
        Kind::TwoWay => "two-way machine",
        _ => "nondeterministic acceptor",
    }
}
