//! What all algorithms share: dropping useless states before, and building the quotient after.
//!
//! The states are first numbered breadth-first. A block is first reached by the first word of its
//! first state, so numbering blocks by their first states makes the quotient breadth-first too.

use fa_model::engine::{
    Lists, Meter, NONE, SliceInterner, TableBuilder, bits_where, breadth_first, live_states,
};
use fa_model::{Dfa, LimitError, Limits, Mealy, Moore, Origins, Stage, StateId};

use crate::partition::{Coloured, Partition};
use crate::steps::Recorder;
use crate::{Algorithm, Error, Options, Trap, acyclic, auto, hopcroft, moore, table_filling};

/// The minimal machine that behaves like this one. O(m log n).
///
/// A complete DFA gives a complete one, and a partial DFA one without a trap. In a Moore or Mealy
/// machine, a missing move differs from every move. See the [crate's front page](crate) for an example.
pub fn minimize<M: Minimizable>(machine: &M) -> M {
    minimize_with(machine, &Options::new()).expect("the default options cannot fail").into_machine()
}

/// [`minimize`] with options, keeping which states were merged. [`Limits::max_states`] bounds the
/// result.
///
/// ```
/// use fa_minimize::fa_model::generate::Family;
/// use fa_minimize::{Algorithm, Limits, Options, Trap, minimize_with};
///
/// let chain = Family::Chain.generate(4, 2, 0, &Limits::none())?.to_dfa().unwrap();
/// let options = Options::new().algorithm(Algorithm::Hopcroft).trap(Trap::Complete);
/// let minimized = minimize_with(&chain, &options)?;
/// assert_eq!(minimized.machine().state_count(), 5);
/// assert_eq!(minimized.origins().iter().filter(|block| block.is_empty()).count(), 1);
/// # Ok::<(), fa_minimize::Error>(())
/// ```
pub fn minimize_with<M: Minimizable>(
    machine: &M,
    options: &Options,
) -> Result<Minimized<M>, Error> {
    #[cfg(feature = "brzozowski")]
    if options.algorithm == Algorithm::Brzozowski && !M::IS_ACCEPTOR {
        return Err(Error::AcceptorsOnly(options.algorithm));
    }
    let mut meter = Meter::new(&options.limits, Stage::Minimization);
    let (mut dfa, mut kept) = breadth_first(machine.graph(), &mut meter)?;
    let mut dead = Vec::new();
    if M::IS_ACCEPTOR {
        meter.reserve(dfa.table().bytes() + 12 * dfa.state_count())?;
        let live = live_states(&dfa);
        if !live.is_full() {
            dead = live.zeroes().map(|state| kept[state]).collect();
            let (useful, order) = dfa.restricted(&live);
            kept = order.iter().map(|state| kept[state.index()]).collect();
            dfa = useful.to_dfa().expect("a part of a DFA is deterministic");
        }
    }
    let colours = machine.colours(&kept, &meter)?;
    let blocks = refine(&dfa, &colours, options.algorithm, &mut meter, &mut Recorder::off())?;
    drop(colours);
    let partition = Partition::new(blocks);
    let mut minimal = quotient(&dfa, &partition, &mut meter)?;
    let firsts: Vec<_> = partition.firsts.iter().map(|first| kept[first.index()]).collect();
    let mut block_of = partition.block_of;

    let is_complete = options.trap == Trap::Complete
        || options.trap == Trap::AsInput && machine.graph().is_complete();
    if M::IS_ACCEPTOR && minimal.accepting_states().next().is_none() {
        // The start stands for all the dead states.
        (block_of, kept) = (vec![0; dead.len()], dead);
        if is_complete {
            minimal = only_trap(&minimal);
        }
    } else if M::IS_ACCEPTOR && is_complete && !minimal.is_complete() {
        let order;
        (minimal, order) = minimal.completed(&options.limits)?.canonical(&options.limits)?;
        let mut ids = vec![NONE; order.len()];
        order.iter().zip(0..).for_each(|(old, new)| ids[old.index()] = new);
        block_of.resize(kept.len() + dead.len(), order.len() as u32 - 1);
        block_of.iter_mut().for_each(|block| *block = ids[*block as usize]);
        kept.extend(dead);
    }
    meter.states(minimal.state_count())?;
    Ok(Minimized { machine: machine.with_graph(minimal, &firsts), states: kept, block_of })
}

pub(crate) fn minimize_by_auto<M: Minimizable>(
    machine: &M,
    trap: Trap,
    limits: &Limits,
) -> Result<Minimized<M>, LimitError> {
    minimize_with(machine, &Options::new().trap(trap).limits(limits)).map_err(|error| match error {
        Error::Limit(limit) => limit,
        other => unreachable!("the default algorithm takes every machine: {other}"),
    })
}

pub(crate) fn refine(
    dfa: &Dfa,
    colours: &[u32],
    algorithm: Algorithm,
    meter: &mut Meter<'_>,
    steps: &mut Recorder,
) -> Result<Vec<u32>, Error> {
    let machine = Coloured { table: dfa.table(), colours };
    Ok(match algorithm {
        Algorithm::Auto => auto::refine(machine, meter)?,
        Algorithm::Hopcroft => hopcroft::refine(machine, meter, steps)?,
        Algorithm::Moore => moore::refine(machine, meter, steps)?,
        Algorithm::Table => table_filling::refine(machine, meter.limits(), steps)?,
        Algorithm::Acyclic => acyclic::refine(machine, meter)?.ok_or(Error::Cyclic)?,
        #[cfg(feature = "brzozowski")]
        Algorithm::Brzozowski => crate::brzozowski::refine(dfa, meter.limits())?,
    })
}

/// The machine of the blocks, each with the row of its first state.
pub(crate) fn quotient(
    dfa: &Dfa,
    partition: &Partition,
    meter: &mut Meter<'_>,
) -> Result<Dfa, LimitError> {
    let Partition { block_of, firsts } = partition;
    if firsts.len() == dfa.state_count() {
        return Ok(dfa.clone());
    }
    let moves = firsts.iter().map(|&first| dfa.moves(first).len()).sum();
    meter.reserve(if dfa.is_complete() { 4 * moves } else { 8 * (moves + firsts.len()) })?;
    let block = |state: &StateId| StateId::from(block_of[state.index()]);
    let mut rows = TableBuilder::with_capacity(dfa.alphabet().class_count(), moves);
    for row in firsts.iter().map(|&first| dfa.moves(first)) {
        rows.push_row(row.classes(), row.targets().iter().map(block));
    }
    let accepting = bits_where(firsts.len(), |id| dfa.is_accepting(firsts[id]));
    Ok(Dfa::from_table(dfa.alphabet().clone(), rows.finish(), block(&dfa.start()), accepting))
}

/// The complete DFA of the empty language.
fn only_trap(empty: &Dfa) -> Dfa {
    let mut rows = TableBuilder::new(empty.alphabet().class_count());
    rows.push_dense(&vec![0; empty.alphabet().class_count()]);
    Dfa::from_table(
        empty.alphabet().clone(),
        rows.finish(),
        empty.start(),
        empty.accepting_bits().clone(),
    )
}

/// The result of [`minimize_with`].
#[derive(Clone, Debug)]
pub struct Minimized<M> {
    machine: M,
    /// The input states that the result stands for, and the result's state for each.
    states: Vec<StateId>,
    block_of: Vec<u32>,
}

impl<M: Minimizable> Minimized<M> {
    /// The minimal machine.
    pub fn machine(&self) -> &M {
        &self.machine
    }

    /// The minimal machine, without the memory of its origins.
    pub fn into_machine(self) -> M {
        self.machine
    }

    /// The input states that each state stands for. Unreachable states are in no block, nor are
    /// dead ones unless there is a trap. O(n log n).
    pub fn origins(&self) -> Origins {
        let mut members: Vec<_> = self.states.iter().zip(&self.block_of).collect();
        members.sort_unstable();
        let members = members.iter().map(|&(&state, &block)| (block as usize, state));
        Origins::new(Lists::grouped(self.machine.graph().state_count(), members))
    }
}

/// A [`Dfa`], a [`Moore`] machine or a [`Mealy`] machine. This trait is sealed.
pub trait Minimizable: sealed::Kind + Clone {}

impl Minimizable for Dfa {}
impl Minimizable for Moore {}
impl Minimizable for Mealy {}

mod sealed {
    use super::{Dfa, LimitError, Limits, Mealy, Meter, Moore, SliceInterner, StateId};

    pub trait Kind: Sized {
        const IS_ACCEPTOR: bool = false;

        fn graph(&self) -> &Dfa;

        /// What can be seen of each of `states` without leaving it.
        fn colours(&self, states: &[StateId], meter: &Meter<'_>) -> Result<Vec<u32>, LimitError>;

        /// The machine on `graph`, whose states print like `models` do in this one.
        fn with_graph(&self, graph: Dfa, models: &[StateId]) -> Self;

        /// The machine with a trap added as its last state, if it is a partial DFA.
        fn with_trap(&self, _: &Limits) -> Result<Option<Self>, LimitError> {
            Ok(None)
        }
    }

    impl Kind for Dfa {
        const IS_ACCEPTOR: bool = true;

        fn graph(&self) -> &Dfa {
            self
        }

        fn colours(&self, states: &[StateId], _: &Meter<'_>) -> Result<Vec<u32>, LimitError> {
            Ok(states.iter().map(|&state| self.is_accepting(state).into()).collect())
        }

        fn with_graph(&self, graph: Dfa, _: &[StateId]) -> Self {
            graph
        }

        fn with_trap(&self, limits: &Limits) -> Result<Option<Self>, LimitError> {
            (!self.is_complete()).then(|| self.completed(limits)).transpose()
        }
    }

    impl Kind for Moore {
        fn graph(&self) -> &Dfa {
            self.domain()
        }

        fn colours(&self, states: &[StateId], _: &Meter<'_>) -> Result<Vec<u32>, LimitError> {
            Ok(outputs(self, states))
        }

        fn with_graph(&self, graph: Dfa, models: &[StateId]) -> Self {
            Self::from_parts(graph, self.output_texts().clone(), outputs(self, models))
        }
    }

    fn outputs(moore: &Moore, states: &[StateId]) -> Vec<u32> {
        states.iter().map(|state| moore.output_ids()[state.index()]).collect()
    }

    impl Kind for Mealy {
        fn graph(&self) -> &Dfa {
            self.domain()
        }

        fn colours(&self, states: &[StateId], meter: &Meter<'_>) -> Result<Vec<u32>, LimitError> {
            let mut rows = SliceInterner::default();
            states.iter().map(|&state| rows.intern(output_row(self, state), meter)).collect()
        }

        fn with_graph(&self, graph: Dfa, models: &[StateId]) -> Self {
            let ids = models.iter().flat_map(|&state| output_row(self, state)).copied().collect();
            Self::from_parts(graph, self.output_texts().clone(), ids)
        }
    }

    fn output_row(mealy: &Mealy, state: StateId) -> &[u32] {
        &mealy.output_ids()[mealy.domain().table().span(state.index())]
    }
}
