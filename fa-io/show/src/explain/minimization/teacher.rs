//! What the steps of all minimizers share.

use fa_formats::Error;
use fa_minimize::{Minimizable, Worked};
use fa_model::{Machine, Origins, StateId, StateNames};

use crate::explain::explanation::Explanation;
use crate::explain::step::Step;
use crate::explain::tables::transition_table;

pub(super) fn add_unreachable(
    explanation: &mut Explanation,
    machine: &Machine,
    names: &StateNames,
    reachable: &[StateId],
) {
    let lost: Vec<_> =
        machine.graph().states().filter(|state| !reachable.contains(state)).collect();
    let text = match lost.len() {
        0 => "No state is unreachable from the start.".into(),
        _ => format!(
            "No word leads from the start to {}. These unreachable states are removed.",
            names.set(&lost)
        ),
    };
    explanation.step("Remove unreachable states").say(text).mark(0, lost, "unreachable");
}

/// Puts the steps of one run into words.
pub(super) struct Teacher<'a> {
    pub explanation: Explanation,
    pub machine: Machine,
    pub names: StateNames,
    /// The figure's state for each state of `machine` but the trap.
    shown: &'a [StateId],
}

impl<'a> Teacher<'a> {
    pub fn new<M: Minimizable + Into<Machine>>(
        mut explanation: Explanation,
        worked: &'a Worked<M>,
        names: &StateNames,
    ) -> Result<Self, Error> {
        let machine: Machine = worked.machine.clone().into();
        let has_trap = machine.graph().state_count() > worked.reachable.len();
        let names: StateNames = worked
            .reachable
            .iter()
            .map(|&state| names.get(state))
            .chain(has_trap.then(|| "∅".into()))
            .collect();
        if has_trap {
            let step = explanation.step("Add a trap").say(
                "Every missing move is sent to a new state, ∅, which rejects and is never left.",
            );
            step.show(transition_table(&machine, &names)?);
        }
        Ok(Self { explanation, machine, names, shown: &worked.reachable })
    }

    pub fn partition(&self, blocks: &Origins) -> String {
        blocks.iter().map(|block| self.names.set(block)).collect::<Vec<_>>().join(" ")
    }

    /// A step that gives each group of states a colour, with its meaning.
    pub fn groups_step<'g>(
        &mut self,
        heading: &str,
        groups: impl IntoIterator<Item = (&'g [StateId], String)>,
    ) -> &mut Step {
        let step = self.explanation.step(heading);
        for (states, meaning) in groups {
            let shown = states.iter().filter_map(|state| self.shown.get(state.index()));
            step.mark(0, shown.copied(), &meaning);
        }
        step
    }

    pub fn blocks_step<'g>(
        &mut self,
        heading: &str,
        blocks: impl Iterator<Item = &'g [StateId]>,
    ) -> &mut Step {
        let groups: Vec<_> = blocks.map(|block| (block, self.names.set(block))).collect();
        self.groups_step(heading, groups)
    }

    pub fn first_partition(&mut self, heading: &str, initial: &Origins) -> &mut Step {
        let reason = if self.machine.has_output() {
            "by what they print"
        } else {
            "into those that accept and those that do not"
        };
        let blocks = self.partition(initial);
        self.blocks_step(heading, initial.iter())
            .say(format!("The states are split {reason}: {blocks}."))
    }
}
