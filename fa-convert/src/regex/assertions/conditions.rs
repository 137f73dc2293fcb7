//! Conditions on the rest of a text, as reduced decision diagrams, so that equal ones have one id.
//!
//! There can be a question for each state of each look-ahead, so nothing here recurses.

use fa_model::engine::Meter;
use fa_model::{LimitError, Limits, Stage, StateId};
use hashbrown::HashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Condition(u32);

impl Condition {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);
}

/// Asks whether a state reads the next symbol and goes on to accept. Lower states are asked first.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Test {
    pub state: StateId,
    pub if_no: Condition,
    pub if_yes: Condition,
}

pub(super) struct Conditions<'a> {
    /// Those of all conditions but the two constants.
    tests: Vec<Test>,
    ids: HashMap<Test, Condition>,
    chosen: HashMap<[Condition; 3], Condition>,
    pub meter: Meter<'a>,
}

impl<'a> Conditions<'a> {
    pub fn new(limits: &'a Limits) -> Self {
        let meter = Meter::new(limits, Stage::RegexExpansion);
        Self { tests: Vec::new(), ids: HashMap::new(), chosen: HashMap::new(), meter }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.tests) + self.ids.allocation_size() + self.chosen.allocation_size()
    }

    /// The first test of a condition that is no constant.
    pub fn test(&self, condition: Condition) -> Option<Test> {
        Some(self.tests[condition.0.checked_sub(2)? as usize])
    }

    /// The question about one state.
    pub fn question(&mut self, state: StateId) -> Condition {
        self.of_test(Test { state, if_no: Condition::FALSE, if_yes: Condition::TRUE })
    }

    fn of_test(&mut self, test: Test) -> Condition {
        if test.if_no == test.if_yes {
            return test.if_no;
        }
        *self.ids.entry(test).or_insert_with(|| {
            self.tests.push(test);
            Condition(self.tests.len() as u32 + 1)
        })
    }

    /// Whether a condition holds of the empty rest, of which no state reads a symbol.
    pub fn holds_at_the_end(&self, mut condition: Condition) -> bool {
        while let Some(test) = self.test(condition) {
            condition = test.if_no;
        }
        condition == Condition::TRUE
    }

    pub fn both(&mut self, a: Condition, b: Condition) -> Result<Condition, LimitError> {
        self.choose([a, b, Condition::FALSE])
    }

    pub fn either(&mut self, a: Condition, b: Condition) -> Result<Condition, LimitError> {
        self.choose([a, Condition::TRUE, b])
    }

    pub fn not(&mut self, condition: Condition) -> Result<Condition, LimitError> {
        self.choose([condition, Condition::FALSE, Condition::TRUE])
    }

    /// If the first, then the second, else the third.
    pub fn choose(&mut self, choice: [Condition; 3]) -> Result<Condition, LimitError> {
        let mut pending = Vec::new();
        loop {
            if let Some(result) = self.known(choice) {
                return Ok(result);
            }
            let top = pending.pop().unwrap_or(choice);
            let tests = top.map(|condition| self.test(condition));
            let Some(state) = tests.iter().flatten().map(|test| test.state).min() else { continue };
            let branch = |pick: fn(Test) -> Condition| -> [Condition; 3] {
                std::array::from_fn(|at| {
                    tests[at].filter(|test| test.state == state).map_or(top[at], pick)
                })
            };
            let (no, yes) = (branch(|test| test.if_no), branch(|test| test.if_yes));
            match (self.known(no), self.known(yes)) {
                (Some(if_no), Some(if_yes)) => {
                    let result = self.of_test(Test { state, if_no, if_yes });
                    self.chosen.insert(top, result);
                }
                (None, _) => pending.extend([top, no]),
                (_, None) => pending.extend([top, yes]),
            }
            self.meter.hold(self.bytes());
            self.meter.capacity(self.tests.len(), u32::MAX as usize / 2, "conditions")?;
            self.meter.tick(16)?;
        }
    }

    fn known(&self, choice: [Condition; 3]) -> Option<Condition> {
        match choice {
            [Condition::TRUE, result, _]
            | [Condition::FALSE, _, result]
            | [result, Condition::TRUE, Condition::FALSE] => Some(result),
            [_, result, other] if result == other => Some(result),
            _ => self.chosen.get(&choice).copied(),
        }
    }
}
