//! What a batch adds to a file's record for a teacher.

use fa_io::batch::Record;
use fa_io::draw::{DrawOptions, Engine, Picture, draw};
use fa_minimize::{Options, Trap, minimize_with};
use fa_model::{Limits, Machine};

use crate::operand::Operand;

/// The minimum is worked out only where that is cheap, so that it never costs a file its verdict.
const MAX_GRADED_STATES: usize = 10_000;

pub const FIELDS: [&str; 5] = ["holds", "witness", "mistake", "states", "minimal_states"];

/// Adds to the record of `equiv` what the file does with the witness, and its size against the least.
pub fn grade(record: &mut Record, subject: &Operand, is_first: bool, limits: &Limits) {
    if let Some(side) = record.fields.get("accepted_by") {
        let mistake = if (*side == 1) == is_first { "wrongly accepts" } else { "wrongly rejects" };
        record.message = format!("{mistake} {}", record.printed_words["witness"]);
        record.fields.insert("mistake".into(), mistake.into());
    }
    record.fields.insert("states".into(), subject.graph().outer_state_count().into());
    let limits = limits.clone().max_states(MAX_GRADED_STATES);
    let options = Options::new().limits(&limits).trap(if subject.is_complete_dfa {
        Trap::Complete
    } else {
        Trap::Partial
    });
    let least = || match &subject.machine {
        _ if subject.graph().state_count() > MAX_GRADED_STATES => None,
        Machine::Acceptor(nfa) => Some(
            minimize_with(&fa_convert::determinize(nfa, &limits).ok()?, &options)
                .ok()?
                .machine()
                .state_count(),
        ),
        Machine::Moore(moore) => {
            Some(minimize_with(moore, &options).ok()?.machine().domain().state_count())
        }
        Machine::Mealy(mealy) => {
            Some(minimize_with(mealy, &options).ok()?.machine().domain().state_count())
        }
        _ => None,
    };
    record.fields.insert("minimal_states".into(), least().into());
}

/// The file's diagram, unless it is too large to draw. Starting `dot` for each file would be slow.
pub fn diagram(subject: &Operand, picture: Picture) -> Option<String> {
    draw(&subject.machine, &subject.names, picture, &DrawOptions::new().engine(Engine::Builtin))
        .ok()
}
