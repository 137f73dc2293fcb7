//! One step of a worked solution: its words, its tables, and what it does to the pictures.

use fa_formats::Error;
use fa_formats::internal::Grid;
use fa_model::{LimitError, Machine, Resource, StateId, StateNames};

use crate::draw::{DrawOptions, Picture, draw};

#[derive(Clone, Debug)]
pub(super) struct Figure {
    pub caption: String,
    pub machine: Machine,
    pub names: StateNames,
    /// The first step at which it shows.
    pub since: usize,
}

impl Figure {
    /// The picture, or the bound that the machine is past.
    pub fn draw(
        &self,
        picture: Picture,
        options: &DrawOptions,
    ) -> Result<Result<String, LimitError>, Error> {
        match draw(&self.machine, &self.names, picture, options) {
            Err(Error::Limit(limit)) if matches!(limit.resource(), Resource::Capacity(..)) => {
                Ok(Err(limit))
            }
            other => other.map(Ok),
        }
    }
}

/// A state, or the arrow from it to another.
pub(super) type Part = (StateId, Option<StateId>);

#[derive(Clone, Debug, Default)]
pub(super) struct Step {
    pub heading: String,
    pub paragraphs: Vec<String>,
    /// A calculation, whose line breaks matter.
    pub lines: Vec<String>,
    pub tables: Vec<Grid>,
    /// A machine that belongs to this step alone.
    pub picture: Option<Figure>,
    /// What each colour means.
    pub legend: Vec<String>,
    /// The states in play: a figure, a state of it, and a colour. A later mark covers an earlier one.
    pub marks: Vec<(usize, StateId, usize)>,
    /// The parts of figures that are hidden until the first step that adds them.
    pub additions: Vec<(usize, Part)>,
}

impl Step {
    pub fn say(&mut self, text: impl Into<String>) -> &mut Self {
        self.paragraphs.push(text.into());
        self
    }

    pub fn calculate(&mut self, lines: impl IntoIterator<Item = String>) -> &mut Self {
        self.lines.extend(lines);
        self
    }

    pub fn show(&mut self, table: Grid) -> &mut Self {
        self.tables.push(table);
        self
    }

    /// Gives states the colour that has this meaning in the step's legend.
    pub fn mark(
        &mut self,
        figure: usize,
        states: impl IntoIterator<Item = StateId>,
        meaning: &str,
    ) -> &mut Self {
        let colour = self.legend.iter().position(|known| known == meaning).unwrap_or_else(|| {
            self.legend.push(meaning.into());
            self.legend.len() - 1
        });
        self.marks.extend(states.into_iter().map(|state| (figure, state, colour)));
        self
    }

    pub fn add_states(
        &mut self,
        figure: usize,
        states: impl IntoIterator<Item = StateId>,
    ) -> &mut Self {
        self.additions.extend(states.into_iter().map(|state| (figure, (state, None))));
        self
    }

    /// Adds arrows, and the states at their ends.
    pub fn add_arrows(
        &mut self,
        figure: usize,
        arrows: impl IntoIterator<Item = (StateId, StateId)>,
    ) -> &mut Self {
        for (from, to) in arrows {
            self.additions.push((figure, (from, Some(to))));
            self.add_states(figure, [from, to]);
        }
        self
    }

    /// Adds the row of a machine that is being built, and marks where it leads.
    pub fn add_row(&mut self, figure: usize, state: StateId, targets: &[StateId]) -> &mut Self {
        let others = targets.iter().copied().filter(|&target| target != state);
        self.mark(figure, [state], THIS_ROW).mark(figure, others, "where it leads");
        self.add_arrows(figure, targets.iter().map(|&target| (state, target)))
    }
}

pub(super) const THIS_ROW: &str = "this row";
