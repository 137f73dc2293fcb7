//! What each kind of machine adds to the builder.

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;

use super::{BuildError, Builder, IntoLabel};
use crate::engine::{NONE, Parts};
use crate::{Dfa, Direction, Mealy, Moore, Nfa, StateId, TapeEnd, TwoWay};

macro_rules! with_accepting_states {
    ($($kind:ty),*) => {$(
        impl Builder<$kind> {
            /// Makes a state accept.
            pub fn accept(&mut self, state: StateId) -> &mut Self {
                self.accepting.push(state);
                self
            }
        }
    )*};
}

macro_rules! with_plain_moves {
    ($($kind:ty),*) => {$(
        impl Builder<$kind> {
            /// Adds a move on each symbol of `label`.
            pub fn add_move(&mut self, from: StateId, label: impl IntoLabel, to: StateId) -> &mut Self {
                self.push_move(from, label, to)
            }
        }
    )*};
}

with_accepting_states!(Nfa, Dfa, TwoWay);
with_plain_moves!(Nfa, Dfa, Moore);

impl Builder<Nfa> {
    /// Adds a move that reads nothing.
    pub fn add_epsilon(&mut self, from: StateId, to: StateId) -> &mut Self {
        self.epsilon.push((from, to));
        self
    }

    /// Adds a move that reads one symbol of each label in a row. With no label it is an ε-move.
    pub fn add_word<L: IntoLabel>(
        &mut self,
        from: StateId,
        word: impl IntoIterator<Item = L>,
        to: StateId,
    ) -> &mut Self {
        let first = self.moves.len();
        for label in word {
            self.push_move(from, label, to);
        }
        match self.moves.len() - first {
            0 => self.epsilon.push((from, to)),
            1 => {}
            steps => self.words.push((first, steps)),
        }
        self
    }

    /// Checks and builds the machine.
    ///
    /// # Errors
    ///
    /// A [`BuildError`] for the first fault, such as a missing start or a state that was never added.
    pub fn build(mut self) -> Result<Nfa, BuildError> {
        self.check()?;
        let outer_states = self.states;
        for (first, steps) in std::mem::take(&mut self.words) {
            for step in first..first + steps - 1 {
                let inner = self.add_state();
                (self.moves[step].to, self.moves[step + 1].from) = (inner, inner);
            }
        }
        let (alphabet, table) = self.lay_out(false)?;
        let accepting = self.accepting_bits();
        let parts =
            Parts { alphabet, table, epsilon: self.epsilon, starts: self.starts, accepting };
        Ok(Nfa::from(parts).with_outer_states(outer_states))
    }
}

impl Builder<Dfa> {
    /// Checks and builds the machine. Moves may be missing, but must not conflict.
    ///
    /// # Errors
    ///
    /// A [`BuildError`] for the first fault, such as two starts or two moves that conflict.
    pub fn build(mut self) -> Result<Dfa, BuildError> {
        Ok(self.build_deterministic()?.0)
    }
}

impl Builder<Moore> {
    /// Sets what a state prints. Every state needs an output, which may be empty.
    pub fn output(&mut self, state: StateId, text: &str) -> &mut Self {
        let id = self.output_id(text);
        self.state_outputs.push((state, id));
        self
    }

    /// Checks and builds the machine.
    ///
    /// # Errors
    ///
    /// A [`BuildError`] for the first fault, such as two starts or two moves that conflict.
    pub fn build(mut self) -> Result<Moore, BuildError> {
        let (dfa, _) = self.build_deterministic()?;
        let mut ids = vec![NONE; self.states];
        self.state_outputs.iter().for_each(|&(state, id)| ids[state.index()] = id);
        match ids.iter().position(|&id| id == NONE) {
            Some(state) => Err(BuildError::MissingOutput(StateId::new(state))),
            None => Ok(Moore::from_parts(dfa, self.output_texts(), ids)),
        }
    }
}

impl Builder<Mealy> {
    /// Adds a move on each symbol of `label`, which prints `output`.
    pub fn add_move(
        &mut self,
        from: StateId,
        label: impl IntoLabel,
        output: &str,
        to: StateId,
    ) -> &mut Self {
        let id = self.output_id(output);
        self.effects.push(id);
        self.push_move(from, label, to)
    }

    /// Checks and builds the machine.
    ///
    /// # Errors
    ///
    /// A [`BuildError`] for the first fault, such as two starts or two moves that conflict.
    pub fn build(mut self) -> Result<Mealy, BuildError> {
        let (dfa, ids) = self.build_deterministic()?;
        Ok(Mealy::from_parts(dfa, self.output_texts(), ids))
    }
}

impl Builder<TwoWay> {
    /// Adds a move on each symbol of `label`.
    pub fn add_move(
        &mut self,
        from: StateId,
        label: impl IntoLabel,
        to: StateId,
        direction: Direction,
    ) -> &mut Self {
        self.effects.push(direction as u32);
        self.push_move(from, label, to)
    }

    /// Adds a move on an end marker, which goes back onto the tape.
    pub fn add_end_move(&mut self, from: StateId, end: TapeEnd, to: StateId) -> &mut Self {
        self.end_moves.push((from, end, to));
        self
    }

    /// Checks and builds the machine.
    ///
    /// # Errors
    ///
    /// A [`BuildError`] for the first fault, such as two starts or two moves that conflict.
    pub fn build(mut self) -> Result<TwoWay, BuildError> {
        let (control, effects) = self.build_deterministic()?;
        let mut end_moves = vec![[None; 2]; self.states];
        for &(from, end, to) in &self.end_moves {
            if *end_moves[from.index()][end as usize].get_or_insert(to) != to {
                return Err(BuildError::EndConflict(from, end));
            }
        }
        let direction = |effect: u32| [Direction::Left, Direction::Right][effect as usize];
        let directions = effects.into_iter().map(direction).collect();
        Ok(TwoWay { control, directions, end_moves: end_moves.into() })
    }
}

impl<M> Builder<M> {
    fn check(&mut self) -> Result<(), BuildError> {
        let ends = self.moves.iter().map(|m| m.from.max(m.to));
        let highest = (ends.chain(self.starts.iter().chain(&self.accepting).copied()))
            .chain(self.epsilon.iter().map(|&(from, to)| from.max(to)))
            .chain(self.state_outputs.iter().map(|&(state, _)| state))
            .chain(self.end_moves.iter().map(|&(from, _, to)| from.max(to)))
            .max();
        if let Some(state) = highest.filter(|state| state.index() >= self.states) {
            return Err(BuildError::UnknownState(state));
        }
        if self.moves.iter().any(|m| m.label.index() >= self.labels.len()) {
            return Err(BuildError::UnknownLabel);
        }
        if self
            .labels
            .keys()
            .chain(&self.declared)
            .any(|set| set.names().first().is_some_and(String::is_empty))
        {
            return Err(BuildError::EmptySymbol);
        }
        self.starts.sort_unstable();
        self.starts.dedup();
        if self.starts.is_empty() { Err(BuildError::NoStart) } else { Ok(()) }
    }

    /// The moves as a DFA, and the effect of each in the order of its table.
    fn build_deterministic(&mut self) -> Result<(Dfa, Vec<u32>), BuildError> {
        self.check()?;
        if self.starts.len() > 1 {
            return Err(BuildError::SeveralStarts(self.starts.len()));
        }
        // A target with its effect counts as one target, so that layout need not know of effects.
        let (mut actions, mut ids) = (Vec::new(), HashMap::new());
        for (m, &effect) in self.moves.iter_mut().zip(&self.effects) {
            m.to = *ids.entry((m.to, effect)).or_insert_with_key(|&action| {
                actions.push(action);
                StateId::new(actions.len() - 1)
            });
        }
        let (alphabet, mut table) = self.lay_out(true)?;
        let mut effects = Vec::new();
        if !actions.is_empty() {
            let targets;
            (targets, effects) =
                table.targets().iter().map(|action| actions[action.index()]).unzip();
            table = table.with_targets(targets);
        }
        Ok((Dfa::from_table(alphabet, table, self.starts[0], self.accepting_bits()), effects))
    }

    fn accepting_bits(&self) -> FixedBitSet {
        let mut bits = FixedBitSet::with_capacity(self.states);
        bits.extend(self.accepting.iter().map(|state| state.index()));
        bits
    }

    fn output_texts(&mut self) -> Arc<[String]> {
        let mut texts = vec![String::new(); self.outputs.len()];
        self.outputs.drain().for_each(|(text, id)| texts[id as usize] = text);
        texts.into()
    }
}
