//! A machine from the caller's own states, by breadth-first search.

use std::hash::{BuildHasher, Hash};

use hashbrown::hash_table::Entry;
use hashbrown::{DefaultHashBuilder, HashTable};

use crate::engine::Meter;
use crate::{
    BuildError, Builder, Dfa, LimitError, Limits, Nfa, Stage, StateId, Symbol, natural_cmp,
};

impl Dfa {
    /// The DFA of all that `next` reaches from `start`, and your state for each of its own.
    ///
    /// `next` gives `None` for a missing move. It is called once for each state and symbol, and states
    /// are numbered breadth-first in symbol order. Memory that a state owns on the heap is seen only by
    /// a [gauge](Limits::memory_gauge).
    ///
    /// # Errors
    ///
    /// [`BuildError::Limit`] if a limit is reached, which is all that ends an infinite search.
    /// [`BuildError::EmptySymbol`] or [`BuildError::Conflict`] if a symbol has no text, or two with one
    /// text lead to different states.
    ///
    /// ```
    /// use fa_model::{Dfa, Limits};
    ///
    /// // Binary numbers that three divides. A state is the remainder so far.
    /// let next = |&rest: &u32, bit: &char| Some((2 * rest + bit.to_digit(2)?) % 3);
    /// let (dfa, rests) = Dfa::explore(0, ['0', '1'], next, |&rest| rest == 0, &Limits::none())?;
    /// assert!(dfa.accepts("110"));
    /// assert_eq!(rests[dfa.follow(dfa.start(), "101").unwrap().index()], 2);
    /// # Ok::<(), fa_model::BuildError>(())
    /// ```
    pub fn explore<S: Eq + Hash, T: Symbol>(
        start: S,
        symbols: impl IntoIterator<Item = T>,
        next: impl FnMut(&S, &T) -> Option<S>,
        accepts: impl FnMut(&S) -> bool,
        limits: &Limits,
    ) -> Result<(Self, Vec<S>), BuildError> {
        let mut builder = Self::builder();
        let states = search(&mut builder, [start], symbols, next, accepts, limits)?;
        Ok((builder.build()?, states))
    }
}

impl Nfa {
    /// [`Dfa::explore`] with any number of starts, and of targets for each state and symbol.
    ///
    /// # Errors
    ///
    /// [`BuildError::Limit`] if a limit is reached, [`BuildError::NoStart`] if `starts` is empty, and
    /// [`BuildError::EmptySymbol`] if a symbol has no text.
    ///
    /// ```
    /// use fa_model::{Limits, Nfa};
    ///
    /// // Guesses where "aba" begins. A state is how much of it has been read.
    /// let next = |&read: &usize, &c: &char| {
    ///     let waits = (read == 0).then_some(0);
    ///     waits.into_iter().chain("aba"[read..].starts_with(c).then_some(read + 1))
    /// };
    /// let (nfa, states) = Nfa::explore([0], ['a', 'b'], next, |&read| read == 3, &Limits::none())?;
    /// assert!(nfa.accepts("baaba") && states == [0, 1, 2, 3]);
    /// # Ok::<(), fa_model::BuildError>(())
    /// ```
    pub fn explore<S: Eq + Hash, T: Symbol, Targets: IntoIterator<Item = S>>(
        starts: impl IntoIterator<Item = S>,
        symbols: impl IntoIterator<Item = T>,
        next: impl FnMut(&S, &T) -> Targets,
        accepts: impl FnMut(&S) -> bool,
        limits: &Limits,
    ) -> Result<(Self, Vec<S>), BuildError> {
        let mut builder = Self::builder();
        let states = search(&mut builder, starts, symbols, next, accepts, limits)?;
        Ok((builder.build()?, states))
    }
}

/// Gives `builder` all but the accepting states.
fn search<M, S: Eq + Hash, T: Symbol, Targets: IntoIterator<Item = S>>(
    builder: &mut Builder<M>,
    starts: impl IntoIterator<Item = S>,
    symbols: impl IntoIterator<Item = T>,
    mut next: impl FnMut(&S, &T) -> Targets,
    mut accepts: impl FnMut(&S) -> bool,
    limits: &Limits,
) -> Result<Vec<S>, LimitError> {
    let mut symbols: Vec<T> = symbols.into_iter().collect();
    symbols.sort_by(|a, b| natural_cmp(a.text(), b.text()));
    let labels: Vec<_> = symbols.iter().map(|symbol| builder.label(symbol.text())).collect();
    let mut found = Found::new(limits);
    for start in starts {
        let id = found.number(start, builder.bytes())?;
        builder.start(id);
    }
    // The states that have no moves yet are the queue.
    let mut from = 0;
    while from < found.states.len() {
        for (symbol, &label) in symbols.iter().zip(&labels) {
            for target in next(&found.states[from], symbol) {
                let to = found.number(target, builder.bytes())?;
                builder.push_move(StateId::new(from), label, to);
            }
            found.meter.tick(WORK_PER_CALL)?;
        }
        from += 1;
    }
    let states = found.states;
    builder.add_states(states.len()).limits(limits);
    builder.accept_all((0..states.len()).filter(|&id| accepts(&states[id])).map(StateId::new));
    Ok(states)
}

/// What the caller's code costs is not known, so the clock is read every few hundred calls.
const WORK_PER_CALL: usize = 128;

/// The caller's states in the order of their discovery. Each is stored once, so none is cloned.
struct Found<'a, S> {
    states: Vec<S>,
    ids: HashTable<StateId>,
    hasher: DefaultHashBuilder,
    meter: Meter<'a>,
}

impl<'a, S: Eq + Hash> Found<'a, S> {
    fn new(limits: &'a Limits) -> Self {
        let meter = Meter::new(limits, Stage::Building);
        Self { states: Vec::new(), ids: HashTable::new(), hasher: Default::default(), meter }
    }

    fn number(&mut self, state: S, other_bytes: usize) -> Result<StateId, LimitError> {
        let Self { states, ids, hasher, meter } = self;
        let is_it = |id: &StateId| states[id.index()] == state;
        let hash_of = |id: &StateId| hasher.hash_one(&states[id.index()]);
        let id = match ids.entry(hasher.hash_one(&state), is_it, hash_of) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(place) => {
                let fresh = StateId::new(states.len());
                place.insert(fresh);
                states.push(state);
                fresh
            }
        };
        let bytes = size_of_val(states.as_slice()) + ids.allocation_size() + other_bytes;
        meter.grown(states.len(), bytes, WORK_PER_CALL)?;
        Ok(id)
    }
}
