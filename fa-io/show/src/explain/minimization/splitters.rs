//! Hopcroft's splitters, with the blocks and the waiting list after each.

use fa_formats::Error;
use fa_formats::internal::Grid;
use fa_minimize::{Split, Step};
use fa_model::{Origins, StateId};

use super::teacher::Teacher;
use crate::draw::show_set;
use crate::explain::tables::grid;

impl Teacher<'_> {
    pub fn splitters(&mut self, initial: &Origins, steps: &[Step]) -> Result<(), Error> {
        let graph = self.machine.graph().clone();
        let waits = if graph.is_complete() { "Every block but the largest" } else { "Every block" };
        self.first_partition("The first partition", initial).say(format!(
            "{waits} waits to be a splitter. The states that a symbol leads into a splitter are parted from the rest of their blocks."
        ));
        let mut blocks: Vec<_> = initial.iter().collect();
        let mut last_splitter = None;
        for step in steps {
            let Step::Splitter { splitter, class, splits, waiting, .. } = step else { continue };
            let symbol = show_set(graph.alphabet(), &[*class])?;
            let enters = |&state: &StateId| {
                graph.moves(state).on(*class).iter().any(|to| splitter.contains(to))
            };
            let sources = self.names.set(&Vec::from_iter(graph.states().filter(enters)));
            let mut texts = vec![format!("On {symbol}, the states {sources} move into it.")];
            texts.extend(splits.iter().map(|split| self.split(&mut blocks, split)));
            texts.extend(splits.is_empty().then(|| "That divides no block.".into()));

            let is_new = last_splitter.replace(splitter) != Some(splitter);
            let table = (is_new || !splits.is_empty()).then(|| self.waiting_list(&blocks, waiting));
            let heading = format!("The splitter {} on {symbol}", self.names.set(splitter));
            self.blocks_step(&heading, blocks.iter().copied())
                .say(texts.join(" "))
                .tables
                .extend(table);
        }
        Ok(())
    }

    /// The larger part keeps the block's place, and so its colour.
    fn split<'s>(&self, blocks: &mut Vec<&'s [StateId]>, split: &'s Split) -> String {
        let mut parts = [&split.inside[..], &split.outside[..]];
        let [whole, inside, outside] =
            [&parts.concat()[..], parts[0], parts[1]].map(|set| self.names.set(set));
        parts.sort_by_key(|part| part.len());
        blocks
            .iter_mut()
            .filter(|block| block.contains(&parts[1][0]))
            .for_each(|block| *block = parts[1]);
        blocks.push(parts[0]);
        format!(
            "So {whole} splits into {inside} and {outside}, and the smaller part, {}, waits.",
            self.names.set(parts[0])
        )
    }

    fn waiting_list(&self, blocks: &[&[StateId]], waiting: &[StateId]) -> Grid {
        let row = |block: &&[StateId]| {
            let place = waiting.iter().position(|state| block.contains(state));
            vec![self.names.set(block), place.map_or("-".into(), |at| (at + 1).to_string())]
        };
        grid("Block", ["Place on the waiting list"], blocks.iter().map(row))
    }
}
