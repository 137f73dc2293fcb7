//! Worked solutions, as text, Markdown, LaTeX or an HTML page.
//!
//! Each function runs the library's own algorithm, and puts the steps that it reports into words.
//! They take machines of up to 500 states.
//!
//! ```
//! use fa_io::explain::{self, View};
//! use fa_io::{Limits, ReadOptions, read};
//!
//! let loaded = read("start: p\naccept: q\np a p\np a q\n".as_bytes(), &ReadOptions::new())?;
//! let steps = explain::subset_construction(loaded.machine.graph(), &loaded.names, &Limits::none())?;
//! assert!(steps.render(View::Markdown).contains("{p,q}"));
//! # Ok::<(), fa_io::Error>(())
//! ```

mod chart;
mod elimination;
mod epsilon;
mod html;
mod minimization;
mod moore_mealy;
mod product;
mod run;
mod subsets;
mod views;

pub use chart::{Bar, Chart, chart_page};
pub use elimination::state_elimination;
pub use epsilon::{closure, epsilon_removal};
use fa_model::engine::Meter;
use fa_model::{ClassId, LimitError, Limits, Machine, Nfa, Stage, StateId, StateNames};
pub use minimization::{minimization, row_merging};
pub use moore_mealy::{to_mealy, to_moore};
pub use product::product;
pub use run::{decision, run};
pub use subsets::subset_construction;
pub use views::View;

use crate::Error;
use crate::draw::{show_set, show_text};
use crate::grid::Grid;

const MAX_STATES: usize = 500;
const MAX_CLASSES: usize = 100;

/// A worked solution: some machines, and steps that refer to their states.
#[derive(Clone, Debug)]
pub struct Explanation {
    title: String,
    figures: Vec<Figure>,
    steps: Vec<Step>,
}

#[derive(Clone, Debug)]
struct Figure {
    caption: String,
    machine: Machine,
    names: StateNames,
}

#[derive(Clone, Debug, Default)]
struct Step {
    heading: String,
    paragraphs: Vec<String>,
    table: Option<Grid>,
    /// The states in play: a figure, a state of it, and a group that shares a colour.
    marks: Vec<(usize, StateId, usize)>,
}

impl Step {
    fn say(&mut self, text: impl Into<String>) -> &mut Self {
        self.paragraphs.push(text.into());
        self
    }

    fn show(&mut self, table: Grid) -> &mut Self {
        self.table = Some(table);
        self
    }

    fn mark(
        &mut self,
        figure: usize,
        states: impl IntoIterator<Item = StateId>,
        group: usize,
    ) -> &mut Self {
        self.marks.extend(states.into_iter().map(|state| (figure, state, group)));
        self
    }
}

impl Explanation {
    fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), figures: Vec::new(), steps: Vec::new() }
    }

    /// Adds a machine, unless it is already there, and returns its number.
    fn figure(&mut self, caption: &str, machine: impl Into<Machine>, names: &StateNames) -> usize {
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
                });
                self.figures.len() - 1
            })
    }

    fn step(&mut self, heading: impl Into<String>) -> &mut Step {
        self.steps.push(Step { heading: heading.into(), ..Step::default() });
        let last = self.steps.len() - 1;
        &mut self.steps[last]
    }

    /// Adds the machine that results, with its table.
    fn result(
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
        let numbers: Vec<_> = next
            .figures
            .into_iter()
            .map(|figure| self.figure(&figure.caption, figure.machine, &figure.names))
            .collect();
        for mut step in next.steps {
            step.marks.iter_mut().for_each(|mark| mark.0 = numbers[mark.0]);
            self.steps.push(step);
        }
        Self { title: next.title, ..self }
    }
}

const BEFORE: &str = "Before";
const AFTER: &str = "After";

/// Refuses a machine too large to explain, and gives every state of it a name.
fn admit(nfa: &Nfa, names: &StateNames, limits: &Limits) -> Result<StateNames, LimitError> {
    let meter = Meter::new(limits, Stage::Explaining);
    meter.capacity(nfa.state_count(), MAX_STATES, "states")?;
    meter.capacity(nfa.alphabet().class_count(), MAX_CLASSES, "classes of symbols")?;
    Ok(names.covering(nfa.state_count()).into_owned())
}

/// A heading and a class for each column: a symbol each if they are few, as in a textbook.
fn columns(nfa: &Nfa) -> Result<Vec<(String, ClassId)>, Error> {
    let alphabet = nfa.alphabet();
    if alphabet.symbol_count() > 4 {
        return alphabet
            .classes()
            .map(|class| Ok((show_set(alphabet, &[class])?, class)))
            .collect();
    }
    let symbols = alphabet.union(alphabet.classes())?;
    Ok(symbols
        .iter()
        .filter_map(|symbol| Some((show_text(&symbol), alphabet.class_of(&symbol)?)))
        .collect())
}

/// A table from the first heading, the others, and the rows.
fn grid(
    corner: &str,
    headings: impl IntoIterator<Item = impl Into<String>>,
    rows: impl IntoIterator<Item = Vec<String>>,
) -> Grid {
    Grid(
        [[corner.to_owned()].into_iter().chain(headings.into_iter().map(Into::into)).collect()]
            .into_iter()
            .chain(rows)
            .collect(),
    )
}

fn transition_table(machine: &Machine, names: &StateNames) -> Result<Grid, Error> {
    let graph = machine.graph();
    let columns = columns(graph)?;
    let cell = |targets: &[StateId]| match targets {
        [] if graph.is_deterministic() => "-".into(),
        &[only] if graph.is_deterministic() => names.get(only).into_owned(),
        _ => names.set(targets),
    };
    let row = |state: StateId| {
        let start = if graph.starts().contains(&state) { "→" } else { "" };
        let mut row = vec![format!(
            "{start}{}{}",
            if machine.is_accepting(state) { "*" } else { "" },
            names.get(state)
        )];
        for &(_, class) in &columns {
            let output =
                if let Machine::Mealy(mealy) = machine { mealy.output(state, class) } else { None };
            row.push(
                cell(graph.moves(state).on(class))
                    + &output.map_or(String::new(), |text| format!("/{}", show_text(text))),
            );
        }
        row.extend(if let Machine::Moore(moore) = machine {
            Some(show_text(moore.output(state)))
        } else {
            None
        });
        row
    };
    let headings = columns
        .iter()
        .map(|column| column.0.as_str())
        .chain(matches!(machine, Machine::Moore(_)).then_some("Output"));
    Ok(grid("State", headings, graph.states().map(row)))
}

/// `1 state`, `2 states`.
fn count(number: usize, noun: &str) -> String {
    format!(
        "{number} {noun}{}",
        if number == 1 {
            ""
        } else if noun.ends_with('s') {
            "es"
        } else {
            "s"
        }
    )
}
