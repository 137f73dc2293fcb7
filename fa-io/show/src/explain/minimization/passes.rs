//! The passes of table filling.

use std::collections::HashMap;

use fa_formats::Error;
use fa_formats::internal::Grid;
use fa_minimize::Step;
use fa_model::{ClassId, Machine, StateId};

use super::teacher::Teacher;
use crate::draw::show_text;
use crate::explain::tables::{count, grid};

/// With more states, only the full triangle is shown.
const MAX_REPEATED_TRIANGLE: usize = 30;

impl Teacher<'_> {
    pub fn table_filling(&mut self, steps: &[Step]) -> Result<(), Error> {
        let graph = self.machine.graph().clone();
        let alphabet = graph.alphabet();
        let mut marks = HashMap::<(StateId, StateId), (usize, Vec<ClassId>)>::new();
        let spell = |word: &[ClassId]| alphabet.spell(word.iter().copied()).to_string();
        for (pass, step) in steps.iter().enumerate() {
            let Step::Pass { marked, .. } = step else { continue };
            let mut rows = Vec::new();
            for &(p, q, class) in marked {
                let pair = |p, q| format!("({},{})", self.names.get(p), self.names.get(q));
                let targets = class.and_then(|class| {
                    graph
                        .moves(p)
                        .on(class)
                        .first()
                        .copied()
                        .zip(graph.moves(q).on(class).first().copied())
                });
                let rest = targets
                    .and_then(|(x, y)| marks.get(&(x.min(y), x.max(y))))
                    .map_or(&[][..], |mark| &mark.1);
                let word =
                    [class.or_else(|| self.differing_output(p, q)).as_slice(), rest].concat();
                let reason =
                    targets.map_or("only one state has the move".into(), |(x, y)| pair(x, y));
                rows.extend(class.map(|class| {
                    vec![pair(p, q), show_text(alphabet.least(class)), reason, spell(&word)]
                }));
                marks.insert((p, q), (pass, word));
            }
            let text = match (pass, marked.len()) {
                (0, n) if self.machine.has_output() => format!(
                    "Mark each pair of states that print differently: {}.",
                    count(n, "pair")
                ),
                (0, n) => format!(
                    "Mark each pair in which just one state accepts: {}. The empty word tells them apart.",
                    count(n, "pair")
                ),
                (_, 0) => "No unmarked pair leads to a marked one, so the table is full.".into(),
                (_, n) => format!(
                    "Mark each pair that some symbol leads to a pair marked before: {}.",
                    count(n, "pair")
                ),
            };
            let in_play: Vec<_> = match pass {
                0 => graph.states().filter(|&state| self.machine.is_accepting(state)).collect(),
                _ => marked.iter().flat_map(|mark| [mark.0, mark.1]).collect(),
            };
            let so_far =
                (graph.state_count() <= MAX_REPEATED_TRIANGLE && !marked.is_empty()).then(|| {
                    self.triangle(|pair| {
                        marks.get(&pair).map_or("·".into(), |mark| mark.0.to_string())
                    })
                });
            let meaning = if pass == 0 { "accepting" } else { "in a newly marked pair" };
            let step = self
                .groups_step(&format!("Pass {pass}"), [(&in_play[..], meaning.into())])
                .say(text);
            step.tables.extend(
                (!rows.is_empty()).then(|| grid("Pair", ["Symbol", "Leads to", "Word"], rows)),
            );
            if let Some(triangle) = so_far.flatten() {
                if pass == 0 {
                    step.say("The triangle has the pass that marked each pair, or a dot.");
                }
                step.show(triangle);
            }
        }
        let full = self.triangle(|pair| {
            marks.get(&pair).map_or("=".into(), |(pass, word)| format!("{pass}: {}", spell(word)))
        });
        let step = self.explanation.step("The table").say("A cell gives the pass that marked its pair, and a shortest word that tells the two apart. Unmarked pairs show =.");
        step.tables.extend(full);
        Ok(())
    }

    /// A cell for each pair, lower state first.
    fn triangle(&self, cell: impl Fn((StateId, StateId)) -> String) -> Option<Grid> {
        let states = self.machine.graph().states();
        let columns = states.clone().take(states.len() - 1);
        let row = |p: StateId| {
            let cells = columns.clone().map(|q| if q < p { cell((q, p)) } else { String::new() });
            [self.names.get(p).into()].into_iter().chain(cells).collect()
        };
        (states.len() > 1).then(|| {
            grid("", columns.clone().map(|state| self.names.get(state)), states.skip(1).map(row))
        })
    }

    /// The first class on which two states of a Mealy machine print differently.
    fn differing_output(&self, p: StateId, q: StateId) -> Option<ClassId> {
        let Machine::Mealy(mealy) = &self.machine else { return None };
        mealy
            .domain()
            .alphabet()
            .classes()
            .find(|&class| mealy.output(p, class) != mealy.output(q, class))
    }
}
