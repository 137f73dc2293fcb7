//! The steps of the textbook algorithms, as data.

use fa_model::engine::{Meter, reachable_states};
use fa_model::{ClassId, LimitError, Origins, Stage, StateId};

use crate::partition::Partition;
use crate::pipeline::refine;
use crate::{Algorithm, Error, Minimizable, Options};

/// Steps are for people to read, and table filling records one entry for each pair.
const MAX_STATES: usize = 500;

/// One step of a minimizer. Its states are those of [`Worked::machine`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// A round of Moore's algorithm that split a block.
    #[non_exhaustive]
    Round {
        /// The partition after it.
        blocks: Origins,
    },
    /// Hopcroft's algorithm tried a splitter on a class that leads into it.
    #[non_exhaustive]
    Splitter {
        /// The splitter's states.
        splitter: Vec<StateId>,
        /// The class.
        class: ClassId,
        /// The blocks that it split.
        splits: Vec<Split>,
    },
    /// A pass of table filling. The first is pass 0, and the last marks nothing.
    #[non_exhaustive]
    Pass {
        /// The pairs that it marked, lower state first. After pass 0, each comes with the first
        /// class that leads to a pair marked earlier, or on which only one of the states moves.
        marked: Vec<(StateId, StateId, Option<ClassId>)>,
    },
}

/// The two parts of a block.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Split {
    /// The states that move into the splitter.
    pub inside: Vec<StateId>,
    /// The others.
    pub outside: Vec<StateId>,
}

/// The result of [`minimize_in_steps`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Worked<M> {
    /// The algorithm that ran.
    pub algorithm: Algorithm,
    /// The machine that it ran on: the reachable states in their order, then any trap.
    pub machine: M,
    /// The input's state for each of those but the trap.
    pub reachable: Vec<StateId>,
    /// The partition by acceptance or output.
    pub initial: Origins,
    /// The steps.
    pub steps: Vec<Step>,
    /// The classes of equivalent states.
    pub classes: Origins,
}

/// Finds the equivalent states as a textbook would, recording each step.
///
/// Unreachable states are dropped, but dead ones stay, and a partial DFA gets a trap.
/// [`Algorithm::Auto`] means Moore's. Takes machines of up to 500 states.
///
/// ```
/// use fa_minimize::fa_model::generate::Family;
/// use fa_minimize::{Algorithm, Limits, Options, minimize_in_steps};
///
/// let chain = Family::Chain.generate(3, 1, 0, &Limits::none())?.to_dfa().unwrap();
/// let worked = minimize_in_steps(&chain, &Options::new().algorithm(Algorithm::Moore))?;
/// assert_eq!((worked.steps.len(), worked.classes.iter().len()), (2, 4));
/// # Ok::<(), fa_minimize::Error>(())
/// ```
pub fn minimize_in_steps<M: Minimizable>(
    machine: &M,
    options: &Options,
) -> Result<Worked<M>, Error> {
    let algorithm = match options.algorithm {
        Algorithm::Auto => Algorithm::Moore,
        chosen @ (Algorithm::Moore | Algorithm::Hopcroft | Algorithm::Table) => chosen,
        other => return Err(Error::NoSteps(other)),
    };
    let mut meter = Meter::new(&options.limits, Stage::Explaining);
    let (graph, reachable) = machine.graph().restricted(&reachable_states(machine.graph()));
    meter.capacity(reachable.len(), MAX_STATES, "states")?;
    let machine =
        machine.with_graph(graph.to_dfa().expect("a part of a DFA is deterministic"), &reachable);
    let machine = machine.with_trap(&options.limits)?.unwrap_or(machine);
    let colours = machine.colours(machine.graph().states(), &meter)?;
    let mut recorder = Recorder(Some(Vec::new()));
    let classes = refine(machine.graph(), &colours, algorithm, &mut meter, &mut recorder)?;
    Ok(Worked {
        algorithm,
        machine,
        reachable,
        initial: Partition::new(colours).blocks(),
        steps: recorder.0.unwrap_or_default(),
        classes: Partition::new(classes).blocks(),
    })
}

/// Where an algorithm puts its steps, if they are wanted.
pub(crate) struct Recorder(Option<Vec<Step>>);

impl Recorder {
    pub fn off() -> Self {
        Self(None)
    }

    #[inline]
    pub fn is_on(&self) -> bool {
        self.0.is_some()
    }

    pub fn push(&mut self, step: Step, meter: &Meter<'_>) -> Result<(), LimitError> {
        self.0.iter_mut().zip([step]).for_each(|(steps, step)| steps.push(step));
        meter.poll()
    }

    pub fn round(&mut self, blocks: &[u32], meter: &Meter<'_>) -> Result<(), LimitError> {
        if !self.is_on() {
            return Ok(());
        }
        self.push(Step::Round { blocks: Partition::new(blocks.to_vec()).blocks() }, meter)
    }
}
