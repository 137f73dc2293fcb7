//! Hopcroft's splitters.

use fa_formats::Error;
use fa_minimize::Step;
use fa_model::Origins;

use super::teacher::Teacher;
use crate::draw::show_set;

impl Teacher<'_> {
    pub fn splitters(&mut self, initial: &Origins, steps: &[Step]) -> Result<(), Error> {
        self.first_partition("The first partition", initial);
        let waits = if self.machine.graph().is_complete() {
            "Every block but the largest"
        } else {
            "Every block"
        };
        let intro = format!(
            "{waits} waits to be a splitter. The states that a symbol leads into a splitter are parted from the rest of their blocks."
        );
        self.explanation.steps.iter_mut().last().map(|step| step.say(intro));
        for step in steps {
            let Step::Splitter { splitter, class, splits, .. } = step else { continue };
            let graph = self.machine.graph();
            let symbol = show_set(graph.alphabet(), &[*class])?;
            let sources: Vec<_> = graph
                .states()
                .filter(|&state| {
                    graph.moves(state).on(*class).iter().any(|to| splitter.contains(to))
                })
                .collect();
            let mut texts =
                vec![format!("On {symbol}, the states {} move into it.", self.names.set(&sources))];
            texts.extend(splits.iter().map(|split| {
                let [inside, outside, whole] = [&split.inside, &split.outside, &[&split.inside[..], &split.outside[..]].concat()].map(|set| self.names.set(set));
                let smaller = if split.inside.len() <= split.outside.len() { &inside } else { &outside };
                format!("So {whole} splits into {inside} and {outside}, and the smaller part, {smaller}, waits.")
            }));
            if splits.is_empty() {
                texts.push("That divides no block.".into());
            }
            let heading = format!("The splitter {} on {symbol}", self.names.set(splitter));
            let groups = [&splitter[..]]
                .into_iter()
                .chain(splits.iter().flat_map(|split| [&split.inside[..], &split.outside[..]]));
            let groups: Vec<_> = groups.map(|set| (set, self.names.set(set))).collect();
            self.groups_step(&heading, groups).say(texts.join(" "));
        }
        Ok(())
    }
}
