//! The passes of table filling.

use std::collections::HashMap;

use fa_formats::Error;
use fa_minimize::Step;
use fa_model::{ClassId, Machine, StateId};

use super::teacher::Teacher;
use crate::draw::show_text;
use crate::explain::tables::{count, grid};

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
            let meaning = if pass == 0 { "accepting" } else { "in a newly marked pair" };
            let step = self
                .groups_step(&format!("Pass {pass}"), [(&in_play[..], meaning.into())])
                .say(text);
            step.tables.extend(
                (!rows.is_empty()).then(|| grid("Pair", ["Symbol", "Leads to", "Word"], rows)),
            );
        }
        let row = |p: StateId| {
            let cell = |q| {
                if q >= p {
                    String::new()
                } else {
                    marks
                        .get(&(q, p))
                        .map_or("=".into(), |(pass, word)| format!("{pass}: {}", spell(word)))
                }
            };
            [self.names.get(p).into()]
                .into_iter()
                .chain(graph.states().take(graph.state_count() - 1).map(cell))
                .collect()
        };
        let table = grid(
            "",
            graph.states().take(graph.state_count() - 1).map(|state| self.names.get(state)),
            graph.states().skip(1).map(row),
        );
        let step = self.explanation.step("The table").say("A cell gives the pass that marked its pair, and a shortest word that tells the two apart. Unmarked pairs show =.");
        step.tables.extend((graph.state_count() > 1).then_some(table));
        Ok(())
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
