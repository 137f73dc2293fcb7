//! The fewest edits that give a DFA the language of another.
//!
//! A repair must change the verdict on a word that the DFA gets wrong, and so one of its edits lies on
//! that word's run. The search tries those edits, and goes on from the next wrong word.

use std::collections::VecDeque;

use fa_model::engine::{Meter, TableBuilder, align, bits_where};
use fa_model::{Alphabet, ClassId, Dfa, LimitError, Limits, Nfa, Stage, StateId, SymbolSet};
use fixedbitset::FixedBitSet;

/// The moves that one search may follow, which is some tenths of a second.
const MAX_WORK: usize = 50_000_000;

/// One change to a DFA.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edit {
    /// An arrow is added, or redirected.
    #[non_exhaustive]
    Arrow {
        /// Where it begins.
        from: StateId,
        /// What it reads: a symbol, or some that neither machine tells apart.
        symbols: SymbolSet,
        /// Where it led, unless it is new.
        before: Option<StateId>,
        /// Where it leads.
        to: StateId,
    },
    /// A state begins to accept.
    Accept(StateId),
    /// A state ceases to accept.
    Reject(StateId),
    /// The start moves to this state.
    Start(StateId),
}

/// The result of [`repair`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Repair {
    /// The edits.
    pub edits: Vec<Edit>,
    /// The DFA after them, on the same states, and over the symbols of both machines.
    pub dfa: Dfa,
}

/// The fewest edits that make `dfa` accept the words of `target`, if `max_edits` are enough. No state is
/// added. With e edits and wrong words of length l, it compares the machines O((ln)ᵉ) times.
///
/// # Errors
///
/// If a limit is reached, or the search follows more than 50 million moves.
///
/// ```
/// use fa_ops::fa_convert::from_words;
/// use fa_ops::{Edit, Limits, repair};
///
/// let limits = Limits::none();
/// let (given, target) = (from_words(["ab"], &limits)?, from_words(["", "ab"], &limits)?);
/// assert_eq!(repair(&given, &target, 2, &limits)?.unwrap().edits, [Edit::Accept(given.start())]);
/// # Ok::<(), fa_ops::LimitError>(())
/// ```
pub fn repair(
    dfa: &Dfa,
    target: &Dfa,
    max_edits: usize,
    limits: &Limits,
) -> Result<Option<Repair>, LimitError> {
    let (own, target) = align(dfa, target, limits)?;
    let (mut meter, width) = (Meter::new(limits, Stage::Repairing), own.alphabet().class_count());
    let pairs = (own.state_count() + 1).saturating_mul(target.state_count() + 1);
    let cells = (own.state_count() + target.state_count()).saturating_mul(width);
    meter.capacity(pairs.max(cells), MAX_WORK, "steps")?;
    meter.reserve(pairs / 8 + size_of::<Option<StateId>>() * cells)?;
    meter.poll()?;
    let mut search = Search {
        alphabet: own.alphabet(),
        own: Draft::of(&own),
        target: Draft::of(&target),
        seen: FixedBitSet::with_capacity(pairs),
        telling: Vec::new(),
        edits: Vec::new(),
        meter: &mut meter,
    };
    for edits in 0..=max_edits {
        if search.succeeds_within(edits)? {
            return Ok(Some(Repair {
                dfa: search.own.to_dfa(search.alphabet),
                edits: search.edits,
            }));
        }
    }
    Ok(None)
}

/// A DFA that can be changed in place.
struct Draft {
    start: StateId,
    accepting: Vec<bool>,
    /// A row for each state.
    next: Vec<Option<StateId>>,
    width: usize,
}

impl Draft {
    fn of(dfa: &Nfa) -> Self {
        let row = |state| {
            dfa.alphabet().classes().map(move |class| dfa.moves(state).on(class).first().copied())
        };
        Self {
            start: dfa.starts()[0],
            accepting: dfa.states().map(|state| dfa.is_accepting(state)).collect(),
            next: dfa.states().flat_map(row).collect(),
            width: dfa.alphabet().class_count(),
        }
    }

    fn cell(&self, state: StateId, class: ClassId) -> usize {
        state.index() * self.width + class.index()
    }

    fn step(&self, state: Option<StateId>, class: ClassId) -> Option<StateId> {
        self.next[self.cell(state?, class)]
    }

    fn end_of(&self, word: &[ClassId]) -> Option<StateId> {
        word.iter().try_fold(self.start, |state, &class| self.step(Some(state), class))
    }

    fn accepts_at(&self, state: Option<StateId>) -> bool {
        state.is_some_and(|state| self.accepting[state.index()])
    }

    fn to_dfa(&self, alphabet: &Alphabet) -> Dfa {
        let (count, mut rows) = (self.accepting.len(), TableBuilder::new(self.width));
        for state in (0..count).map(StateId::new) {
            let moves = alphabet
                .classes()
                .filter_map(|class| Some((class, self.step(Some(state), class)?)));
            moves.for_each(|(class, to)| rows.push(class, to));
            rows.end_row();
        }
        Dfa::from_table(
            alphabet.clone(),
            rows.finish(),
            self.start,
            bits_where(count, |state| self.accepting[state]),
        )
    }
}

struct Search<'a, 'm> {
    alphabet: &'a Alphabet,
    own: Draft,
    target: Draft,
    /// Scratch space for the pairs of states, which is clear between comparisons.
    seen: FixedBitSet,
    /// The words that have been wrong, each with its right verdict. They rule out most edits at once.
    telling: Vec<(Vec<ClassId>, bool)>,
    edits: Vec<Edit>,
    meter: &'a mut Meter<'m>,
}

impl Search<'_, '_> {
    /// On success the edits stay in place.
    fn succeeds_within(&mut self, edits: usize) -> Result<bool, LimitError> {
        let Some(wrong) = self.wrong_word()? else { return Ok(true) };
        if edits == 0 {
            return Ok(false);
        }
        let word = self.telling[wrong].0.clone();
        if let Some(end) = self.own.end_of(&word) {
            let edit =
                if self.own.accepting[end.index()] { Edit::Reject(end) } else { Edit::Accept(end) };
            self.own.accepting[end.index()] ^= true;
            if self.succeeds_after(edit, edits)? {
                return Ok(true);
            }
            self.own.accepting[end.index()] ^= true;
        }
        let states = (0..self.own.accepting.len()).map(StateId::new);
        for read in (0..word.len()).rev() {
            let (Some(from), class) = (self.own.end_of(&word[..read]), word[read]) else {
                continue;
            };
            let cell = self.own.cell(from, class);
            let before = self.own.next[cell];
            for to in states.clone().filter(|&to| Some(to) != before) {
                self.own.next[cell] = Some(to);
                let symbols = self.alphabet.symbols(class).clone();
                if self.succeeds_after(Edit::Arrow { from, symbols, before, to }, edits)? {
                    return Ok(true);
                }
            }
            self.own.next[cell] = before;
        }
        let before = self.own.start;
        for start in states.filter(|&state| state != before) {
            self.own.start = start;
            if self.succeeds_after(Edit::Start(start), edits)? {
                return Ok(true);
            }
        }
        self.own.start = before;
        Ok(false)
    }

    fn succeeds_after(&mut self, edit: Edit, edits: usize) -> Result<bool, LimitError> {
        self.edits.push(edit);
        let succeeds = self.succeeds_within(edits - 1)?;
        self.edits.truncate(self.edits.len() - usize::from(!succeeds));
        Ok(succeeds)
    }

    /// The place in `telling` of a word that is wrong now.
    fn wrong_word(&mut self) -> Result<Option<usize>, LimitError> {
        let (own, mut work) = (&self.own, 16);
        let known = self.telling.iter().position(|(word, verdict)| {
            work += word.len() + 1;
            own.accepts_at(own.end_of(word)) != *verdict
        });
        let found = known.or_else(|| {
            let word = self.first_difference(&mut work)?;
            let verdict = self.target.accepts_at(self.target.end_of(&word));
            self.telling.push((word, verdict));
            Some(self.telling.len() - 1)
        });
        self.meter.tick(work)?;
        self.meter.capacity(self.meter.work() as usize, MAX_WORK, "steps")?;
        Ok(found)
    }

    fn first_difference(&mut self, work: &mut usize) -> Option<Vec<ClassId>> {
        let (own, target) = (&self.own, &self.target);
        let number = |state: Option<StateId>| state.map_or(0, |state| state.index() + 1);
        let bit = |(p, q)| number(p) * (target.accepting.len() + 1) + number(q);
        // Each pair, with the earlier one and the class that lead to it.
        let mut found = Vec::new();
        let mut queue = VecDeque::from([((Some(own.start), Some(target.start)), None)]);
        self.seen.insert(bit(queue[0].0));
        while let Some(((p, q), _)) =
            queue.front().copied().filter(|((p, q), _)| own.accepts_at(*p) == target.accepts_at(*q))
        {
            for class in self.alphabet.classes() {
                let next = (own.step(p, class), target.step(q, class));
                if !self.seen.put(bit(next)) {
                    queue.push_back((next, Some((found.len(), class))));
                }
            }
            found.extend(queue.pop_front());
        }
        *work += found.len() * own.width;
        found.iter().chain(&queue).for_each(|entry| self.seen.remove(bit(entry.0)));
        let way = std::iter::successors(queue.front()?.1, |&(before, _): &(usize, ClassId)| {
            found[before].1
        });
        let mut word: Vec<_> = way.map(|(_, class)| class).collect();
        word.reverse();
        Some(word)
    }
}
