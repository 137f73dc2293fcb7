//! What the text so far tells about each assertion, and how a symbol changes that.

use std::collections::BTreeMap;
use std::rc::Rc;

use fa_model::{ClassId, LimitError, Limits, StateId};
use hashbrown::HashMap;

use super::conditions::{Condition, Conditions};
use super::parts::Parts;
use crate::regex::terms::Side;

/// An entry of a table, with the room that a table keeps free.
const BYTES_PER_ENTRY: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct PositionId(usize);

impl PositionId {
    /// Before the first symbol.
    pub const FIRST: Self = Self(0);
}

/// States, each with the condition under which it is reached.
type Reached = Vec<(StateId, Condition)>;

#[derive(Default, PartialEq, Eq, Hash)]
struct Position {
    /// For each assertion, when it holds here.
    holds: Vec<Condition>,
    /// For each look-behind, the states that its body is in, having begun anywhere. They too have
    /// conditions, since a look-behind may have a look-ahead inside it.
    behind: Vec<Reached>,
}

/// The reading of one symbol at one position.
struct Step {
    next: PositionId,
    advanced: Advanced,
}

/// What some conditions have become after the symbol.
type Advanced = HashMap<Condition, Condition>;

pub(super) struct Positions<'a> {
    pub conditions: Conditions<'a>,
    parts: &'a Parts,
    all: Vec<Rc<Position>>,
    ids: HashMap<Rc<Position>, PositionId>,
    steps: HashMap<(PositionId, ClassId), Step>,
    entries: usize,
}

impl<'a> Positions<'a> {
    pub fn new(parts: &'a Parts, limits: &'a Limits) -> Result<Self, LimitError> {
        let conditions = Conditions::new(limits);
        let mut positions = Self {
            conditions,
            parts,
            all: Vec::new(),
            ids: HashMap::new(),
            steps: HashMap::new(),
            entries: 0,
        };
        positions.arrive(None)?;
        Ok(positions)
    }

    pub fn bytes(&self) -> usize {
        self.conditions.bytes() + self.steps.allocation_size() + BYTES_PER_ENTRY * self.entries
    }

    pub fn holds(&self, position: PositionId, look: usize) -> Condition {
        self.all[position.0].holds[look]
    }

    /// The position after a symbol, and what a condition from before it is there.
    pub fn step(
        &mut self,
        from: PositionId,
        class: ClassId,
        owed: Condition,
    ) -> Result<(PositionId, Condition), LimitError> {
        if !self.steps.contains_key(&(from, class)) {
            let step = self.arrive(Some((Rc::clone(&self.all[from.0]), class)))?;
            self.steps.insert((from, class), step);
        }
        let Step { next, advanced } =
            self.steps.get_mut(&(from, class)).expect("it was just added");
        let before = advanced.len();
        let mut here = Here {
            parts: self.parts,
            holds: &self.all[next.0].holds,
            conditions: &mut self.conditions,
        };
        let owed = here.advance(owed, class, advanced)?;
        self.entries += advanced.len() - before;
        Ok((*next, owed))
    }

    /// Works out the position after a symbol, or the first one. An assertion needs only those inside
    /// it, and they come before it.
    fn arrive(&mut self, from: Option<(Rc<Position>, ClassId)>) -> Result<Step, LimitError> {
        let (mut position, mut advanced) = (Position::default(), Advanced::new());
        for look in &self.parts.looks {
            let mut here = Here {
                parts: self.parts,
                holds: &position.holds,
                conditions: &mut self.conditions,
            };
            let mut seeds = vec![(look.body.start, Condition::TRUE)];
            let matches = if look.side == Side::Ahead {
                here.accepts_from(seeds)?
            } else {
                if let Some((before, class)) = &from {
                    for &(state, condition) in &before.behind[position.behind.len()] {
                        for &to in self.parts.nfa.moves(state).on(*class) {
                            seeds.push((to, here.advance(condition, *class, &mut advanced)?));
                        }
                    }
                }
                let mut reached = here.close(seeds)?;
                let at_end =
                    reached.iter().find(|found| found.0 == look.body.end).map(|found| found.1);
                reached.retain(|found| !self.parts.nfa.moves(found.0).is_empty());
                position.behind.push(reached);
                at_end.unwrap_or(Condition::FALSE)
            };
            position.holds.push(if look.is_negated {
                self.conditions.not(matches)?
            } else {
                matches
            });
        }
        self.entries += advanced.len();
        let next = *self.ids.entry(Rc::new(position)).or_insert_with_key(|position| {
            self.entries +=
                position.holds.len() + position.behind.iter().map(Vec::len).sum::<usize>();
            self.all.push(Rc::clone(position));
            PositionId(self.all.len() - 1)
        });
        Ok(Step { next, advanced })
    }
}

/// A position, as far as it is known when the assertions hold there.
struct Here<'h, 'a> {
    parts: &'a Parts,
    holds: &'h [Condition],
    conditions: &'h mut Conditions<'a>,
}

impl Here<'_, '_> {
    /// The states that some states lead to without reading, in order.
    fn close(&mut self, mut pending: Reached) -> Result<Reached, LimitError> {
        let mut reached = BTreeMap::new();
        while let Some((state, condition)) = pending.pop() {
            let before = reached.get(&state).copied().unwrap_or(Condition::FALSE);
            let after = self.conditions.either(before, condition)?;
            if after != before {
                reached.insert(state, after);
                for (look, to) in self.parts.free_moves(state) {
                    let holds = look.map_or(Condition::TRUE, |look| self.holds[look]);
                    pending.push((to, self.conditions.both(after, holds)?));
                }
            }
            self.conditions.meter.tick(16)?;
        }
        Ok(reached.into_iter().collect())
    }

    /// When some beginning of the rest leads from these states of a look-ahead to its end.
    fn accepts_from(&mut self, seeds: Reached) -> Result<Condition, LimitError> {
        let (nfa, mut any) = (&self.parts.nfa, Condition::FALSE);
        // From the last state on, each question goes on top of the diagram, and costs one test.
        for (state, reached) in self.close(seeds)?.into_iter().rev() {
            let accepts = if nfa.is_accepting(state) {
                reached
            } else if nfa.moves(state).is_empty() {
                continue;
            } else {
                let question = self.conditions.question(state);
                self.conditions.both(question, reached)?
            };
            any = self.conditions.either(accepts, any)?;
        }
        Ok(any)
    }

    /// What a condition from before a symbol is here: each question becomes one about the state's targets.
    fn advance(
        &mut self,
        condition: Condition,
        class: ClassId,
        advanced: &mut Advanced,
    ) -> Result<Condition, LimitError> {
        let known = |advanced: &Advanced, condition| match condition {
            Condition::FALSE | Condition::TRUE => Some(condition),
            _ => advanced.get(&condition).copied(),
        };
        let mut pending = Vec::new();
        loop {
            if let Some(result) = known(advanced, condition) {
                return Ok(result);
            }
            let top = pending.pop().unwrap_or(condition);
            let Some(test) = self.conditions.test(top) else { continue };
            match (known(advanced, test.if_no), known(advanced, test.if_yes)) {
                (None, _) => pending.extend([top, test.if_no]),
                (_, None) => pending.extend([top, test.if_yes]),
                (Some(if_no), Some(if_yes)) => {
                    let answer = self.answer(test.state, class, advanced)?;
                    advanced.insert(top, self.conditions.choose([answer, if_yes, if_no])?);
                }
            }
            self.conditions.meter.tick(16)?;
        }
    }

    fn answer(
        &mut self,
        state: StateId,
        class: ClassId,
        advanced: &mut Advanced,
    ) -> Result<Condition, LimitError> {
        let question = self.conditions.question(state);
        if let Some(&answer) = advanced.get(&question) {
            return Ok(answer);
        }
        let targets = self.parts.nfa.moves(state).on(class);
        let answer =
            self.accepts_from(targets.iter().map(|&to| (to, Condition::TRUE)).collect())?;
        advanced.insert(question, answer);
        Ok(answer)
    }
}
