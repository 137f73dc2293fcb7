//! What a teacher wants to know of a submission beside yes or no.

use std::fmt;

use fa_formats::fa_convert::determinize;
use fa_minimize::{Options, Trap, minimize_with};
use fa_model::{Kind, LimitError, Limits, Machine, Word};
use fa_ops::{Side, Verdict};

use crate::Record;

/// The minimum is worked out only where that is cheap, so that it never costs a file its verdict.
const MAX_GRADED_STATES: usize = 10_000;

/// What a wrong acceptor does with the witness. It prints as `wrongly accepts` or `wrongly rejects`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mistake {
    /// The solution rejects the word.
    WronglyAccepts,
    /// The solution accepts the word.
    WronglyRejects,
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::WronglyAccepts => "wrongly accepts",
            Self::WronglyRejects => "wrongly rejects",
        })
    }
}

/// How a submission compares with the solution.
///
/// ```
/// use fa_batch::fa_formats::{Limits, ReadOptions, read};
/// use fa_batch::fa_show::fa_minimize::Trap;
/// use fa_batch::fa_show::fa_ops::{Side, are_equivalent};
/// use fa_batch::{Grade, Mistake};
///
/// let load = |text: &str| read(text.as_bytes(), &ReadOptions::new()).map(|file| file.machine);
/// let submission = load("start: p\naccept: p q\np a q\nq a q\n")?;
/// let solution = load("start: p\naccept: q\np a q\nq a q\n")?;
///
/// let limits = Limits::none();
/// let verdict = are_equivalent(submission.graph(), solution.graph(), &limits)?;
/// let grade = Grade::new(&submission, Side::First, &verdict, Trap::AsInput, &limits);
/// assert_eq!(grade.mistake, Some(Mistake::WronglyAccepts));
/// assert_eq!((grade.states, grade.minimal_states), (2, Some(1)));
/// # Ok::<(), fa_batch::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Grade {
    /// A shortest word on which it differs, if there is one.
    pub witness: Option<Word>,
    /// What it does with that word, unless the machines have output.
    pub mistake: Option<Mistake>,
    /// Its kind, by its moves and not by what its file says.
    pub kind: Kind,
    /// Whether every state has a move on every symbol of its own alphabet.
    pub is_complete: bool,
    /// Its states, as its author would count them.
    pub states: usize,
    /// Those of the minimal machine that behaves like it. `None` for a two-way machine, past a limit,
    /// and where it or its subset construction has more than 10,000.
    pub minimal_states: Option<usize>,
}

impl Grade {
    /// The fields of a graded record that are worth a column each.
    pub const COLUMNS: &[&str] =
        &["holds", "witness", "mistake", "states", "minimal_states", "kind", "complete"];

    /// Grades the machine that stood on one `side` of a test for equivalence. `trap` says whether its
    /// minimum counts a trap.
    pub fn new(
        submission: &Machine,
        side: Side,
        verdict: &Verdict,
        trap: Trap,
        limits: &Limits,
    ) -> Self {
        let mistake = |accepting_side| {
            if accepting_side == side { Mistake::WronglyAccepts } else { Mistake::WronglyRejects }
        };
        let is_small = submission.graph().state_count() <= MAX_GRADED_STATES;
        let small = limits.clone().max_states(MAX_GRADED_STATES);
        Self {
            witness: verdict.witness().cloned(),
            mistake: verdict.accepted_by().map(mistake),
            kind: submission.kind(),
            is_complete: submission.graph().is_complete(),
            states: submission.graph().outer_state_count(),
            minimal_states: is_small
                .then(|| minimal_states(submission, trap, &small).ok())
                .flatten()
                .flatten(),
        }
    }

    /// Adds `mistake`, `states`, `minimal_states`, `kind` and `complete` to a record, and words
    /// its message as the mistake.
    pub fn add_to(&self, record: &mut Record) {
        if let (Some(mistake), Some(witness)) = (self.mistake, &self.witness) {
            record.message = format!("{mistake} {witness:#}");
            record.fields.insert("mistake".into(), mistake.to_string().into());
        }
        record.fields.insert("states".into(), self.states.into());
        record.fields.insert("minimal_states".into(), self.minimal_states.into());
        record.fields.insert("kind".into(), self.kind.name().into());
        record.fields.insert("complete".into(), self.is_complete.into());
    }
}

/// `None` for a kind that is not minimized.
pub(crate) fn minimal_states(
    machine: &Machine,
    trap: Trap,
    limits: &Limits,
) -> Result<Option<usize>, LimitError> {
    let options = &Options::new().limits(limits).trap(trap);
    let minimal = match machine {
        Machine::Acceptor(nfa) => minimize_with(&determinize(nfa, limits)?, options)
            .map(|found| found.into_machine().into()),
        Machine::Moore(moore) => {
            minimize_with(moore, options).map(|found| found.into_machine().into())
        }
        Machine::Mealy(mealy) => {
            minimize_with(mealy, options).map(|found| found.into_machine().into())
        }
        _ => return Ok(None),
    };
    match minimal {
        Err(fa_minimize::Error::Limit(limit)) => Err(limit),
        other => Ok(other.ok().map(|minimal: Machine| minimal.graph().state_count())),
    }
}
