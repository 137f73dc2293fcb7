//! The steps of a worked solution, before they have a view.

use fa_formats::Error;
use fa_model::engine::Meter;
use fa_model::{LimitError, Limits, Machine, Nfa, Resource, Stage, StateNames};

use super::step::{Figure, Step};
use super::tables::transition_table;

pub(super) const MAX_STATES: usize = 500;
pub(super) const MAX_CLASSES: usize = 100;

/// A worked solution: some machines, and steps that refer to their states.
#[derive(Clone, Debug)]
pub struct Explanation {
    pub(super) title: String,
    pub(super) figures: Vec<Figure>,
    pub(super) steps: Vec<Step>,
}

impl Explanation {
    pub(super) fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), figures: Vec::new(), steps: Vec::new() }
    }

    /// Adds a machine from the next step on, unless it is already there, and returns its number.
    pub(super) fn figure(
        &mut self,
        caption: &str,
        machine: impl Into<Machine>,
        names: &StateNames,
    ) -> usize {
        let machine = machine.into();
        self.figures
            .iter()
            .position(|known| {
                known.machine == machine
                    && known.names == *names
                    && (known.caption == caption || caption == BEFORE)
            })
            .unwrap_or_else(|| {
                self.figures.push(Figure {
                    caption: caption.to_owned(),
                    machine,
                    names: names.clone(),
                    since: self.steps.len(),
                });
                self.figures.len() - 1
            })
    }

    pub(super) fn step(&mut self, heading: impl Into<String>) -> &mut Step {
        self.steps.push(Step { heading: heading.into(), ..Step::default() });
        let last = self.steps.len() - 1;
        &mut self.steps[last]
    }

    /// Adds the machine that results, with its table.
    pub(super) fn result(
        &mut self,
        heading: &str,
        machine: impl Into<Machine>,
        names: &StateNames,
    ) -> Result<&mut Step, Error> {
        let machine = machine.into();
        let table = transition_table(&machine, names)?;
        self.figure(AFTER, machine, names);
        Ok(self.step(heading).show(table))
    }

    /// These steps and then those of `next`, under its title.
    #[must_use]
    pub fn then(mut self, next: Self) -> Self {
        self.figures
            .iter_mut()
            .filter(|figure| figure.caption == AFTER)
            .for_each(|figure| figure.caption = "On the way".into());
        let mut numbers = Vec::new();
        for Figure { caption, machine, names, since } in next.figures {
            let count = self.figures.len();
            numbers.push(self.figure(&caption, machine, &names));
            if let Some(added) = self.figures.get_mut(count) {
                added.since += since;
            }
        }
        for mut step in next.steps {
            step.marks.iter_mut().for_each(|mark| mark.0 = numbers[mark.0]);
            step.additions.iter_mut().for_each(|addition| addition.0 = numbers[addition.0]);
            self.steps.push(step);
        }
        Self { title: next.title, ..self }
    }
}

pub(super) const BEFORE: &str = "Before";
pub(super) const AFTER: &str = "After";

/// Refuses a machine too large to explain, and gives every state of it a name.
pub(super) fn admit(
    nfa: &Nfa,
    names: &StateNames,
    limits: &Limits,
) -> Result<StateNames, LimitError> {
    let meter = Meter::new(limits, Stage::Explaining);
    meter.capacity(nfa.state_count(), MAX_STATES, "states")?;
    meter.capacity(nfa.alphabet().class_count(), MAX_CLASSES, "classes of symbols")?;
    Ok(names.covering(nfa.state_count()).into_owned())
}

/// Runs a construction, but only until its result is too large to explain.
pub(super) fn while_small<T>(
    limits: &Limits,
    construct: impl FnOnce(&Limits) -> Result<T, LimitError>,
) -> Result<T, LimitError> {
    let built = construct(&limits.clone().lower_max_states(MAX_STATES));
    if built.as_ref().is_err_and(|limit| limit.resource() == Resource::States(MAX_STATES)) {
        Meter::new(limits, Stage::Explaining).capacity(MAX_STATES + 1, MAX_STATES, "states")?;
    }
    built
}
