//! Moore's rounds.

use fa_formats::Error;
use fa_minimize::Step;
use fa_model::{Origins, StateId};

use super::teacher::Teacher;
use crate::explain::tables::{columns, grid};

impl Teacher<'_> {
    pub fn rounds(&mut self, initial: &Origins, steps: &[Step]) -> Result<(), Error> {
        self.first_partition("Round 0", initial);
        let graph = self.machine.graph().clone();
        let columns = columns(&graph)?;
        let rounds = steps.iter().filter_map(|step| {
            if let Step::Round { blocks, .. } = step { Some(Some(blocks)) } else { None }
        });
        let mut before = initial;
        for (after, round) in rounds.chain([None]).zip(1..) {
            let mut numbers = vec![String::new(); graph.state_count()];
            before.iter().zip(1..).for_each(|(block, number)| {
                block.iter().for_each(|state| numbers[state.index()] = format!("B{number}"))
            });
            let row = |&state: &StateId| {
                let targets = columns.iter().map(|&(_, class)| {
                    graph
                        .moves(state)
                        .on(class)
                        .first()
                        .map_or("-".into(), |to| numbers[to.index()].clone())
                });
                [self.names.get(state).into(), numbers[state.index()].clone()]
                    .into_iter()
                    .chain(targets)
                    .collect()
            };
            let headings = ["Block".to_owned()]
                .into_iter()
                .chain(columns.iter().map(|column| format!("On {}", column.0)));
            let table = grid("State", headings, before.iter().flatten().map(row));
            let text = match after {
                Some(after) => format!(
                    "States stay together only if each symbol leads them into the same block. That gives {}.",
                    self.partition(after)
                ),
                None => "Within each block the rows agree, so nothing splits.".into(),
            };
            before = after.unwrap_or(before);
            self.blocks_step(&format!("Round {round}"), before.iter()).say(text).show(table);
        }
        Ok(())
    }
}
