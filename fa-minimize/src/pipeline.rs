//! What all algorithms share: dropping useless states before, and building the quotient after.
//!
//! The states are first numbered breadth-first. A block is first reached by the first word of its
//! first state, so numbering blocks by their first states makes the quotient breadth-first too.

use fa_model::engine::{
    Lists, Meter, SliceInterner, Table, TableBuilder, bits_where, breadth_first, live_states,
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
    let shortcut = match options.algorithm {
        Algorithm::Auto => quotient_if_acyclic(machine, &mut meter)?,
        _ => None,
    };
    let (mut minimal, models) = match shortcut {
        Some(found) => found,
        None => quotient_of_useful_part(machine, options.algorithm, &mut meter)?,
    };
    let is_complete = options.trap == Trap::Complete
        || options.trap == Trap::AsInput && machine.graph().is_complete();
    if M::IS_ACCEPTOR && is_complete && !minimal.is_complete() {
        minimal = if minimal.accepting_states().next().is_none() {
            only_trap(&minimal)
        } else {
            minimal.completed(&options.limits)?.canonical(&options.limits)?.0
        };
    }
    meter.states(minimal.state_count())?;
    Ok(Minimized { machine: machine.with_graph(minimal, &models), input: machine.graph().clone() })
}

/// A minimal graph without a trap, and one of the input's states for each of its own.
type Quotient = (Dfa, Vec<StateId>);

fn quotient_of_useful_part<M: Minimizable>(
    machine: &M,
    algorithm: Algorithm,
    meter: &mut Meter<'_>,
) -> Result<Quotient, Error> {
    let (mut dfa, mut kept) = breadth_first(machine.graph(), meter)?;
    if M::IS_ACCEPTOR {
        meter.reserve(dfa.table().bytes() + 12 * dfa.state_count())?;
        let live = live_states(&dfa);
        if !live.is_full() {
            let (useful, order) = dfa.restricted(&live);
            kept = order.iter().map(|state| kept[state.index()]).collect();
            dfa = useful.to_dfa().expect("a part of a DFA is deterministic");
        }
    }
    let colours = machine.colours(kept.iter().copied(), meter)?;
    let blocks = refine(&dfa, &colours, algorithm, meter, &mut Recorder::off())?;
    drop(colours);
    let partition = Partition::new(blocks);
    let models = partition.firsts.iter().map(|first| kept[first.index()]).collect();
    Ok((quotient(&dfa, &partition, meter)?, models))
}

/// A machine without cycles or dead states is best taken as it comes, and only its quotient
/// renumbered. A trie's own order has each state near its successors, which breadth-first has not.
fn quotient_if_acyclic<M: Minimizable>(
    machine: &M,
    meter: &mut Meter<'_>,
) -> Result<Option<Quotient>, LimitError> {
    let dfa = machine.graph();
    let is_end = |state: &StateId| dfa.moves(*state).is_empty();
    let mut ends = dfa.states().rev().filter(is_end).peekable();
    if dfa.is_complete() || ends.peek().is_none() || !ends.all(|end| dfa.is_accepting(end)) {
        return Ok(None);
    }
    let colours = machine.colours(dfa.states(), meter)?;
    let blocks = acyclic::refine(Coloured { table: dfa.table(), colours: &colours }, meter)?;
    drop(colours);
    let Some(partition) = blocks.map(Partition::new) else { return Ok(None) };
    let (minimal, order) = breadth_first(&quotient(dfa, &partition, meter)?, meter)?;
    Ok(Some((minimal, order.iter().map(|block| partition.firsts[block.index()]).collect())))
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
    let (alphabet, trap) = (empty.alphabet(), empty.start());
    let table = Table::full(1, alphabet.class_count(), vec![trap; alphabet.class_count()]);
    Dfa::from_table(alphabet.clone(), table, trap, empty.accepting_bits().clone())
}

/// The result of [`minimize_with`].
#[derive(Clone, Debug)]
pub struct Minimized<M> {
    machine: M,
    input: Dfa,
}

impl<M: Minimizable> Minimized<M> {
    /// The minimal machine.
    pub fn machine(&self) -> &M {
        &self.machine
    }

    /// The minimal machine, without the hold on the input.
    pub fn into_machine(self) -> M {
        self.machine
    }

    /// The input states that each state stands for. Unreachable states are in no block, nor are
    /// dead ones unless there is a trap. O(m log k).
    pub fn origins(&self) -> Origins {
        let (input, minimal) = (&self.input, self.machine.graph());
        // Of the empty language, the start stands for all the dead states.
        let if_missing = minimal.accepting_states().next().is_none().then(|| minimal.start());
        // A word leads the input to a state, and the result to that state's block.
        let mut block_of = vec![None; input.state_count()];
        block_of[input.start().index()] = Some(minimal.start());
        let mut pending = vec![(input.start(), minimal.start())];
        while let Some((state, block)) = pending.pop() {
            for (class, next) in input.moves(state) {
                if block_of[next.index()].is_none() {
                    block_of[next.index()] = minimal.next(block, class).or(if_missing);
                    pending.extend(block_of[next.index()].map(|block| (next, block)));
                }
            }
        }
        let members =
            input.states().filter_map(|state| Some((block_of[state.index()]?.index(), state)));
        Origins::new(Lists::grouped(minimal.state_count(), members))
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
        fn colours(
            &self,
            states: impl Iterator<Item = StateId>,
            meter: &Meter<'_>,
        ) -> Result<Vec<u32>, LimitError>;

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

        fn colours(
            &self,
            states: impl Iterator<Item = StateId>,
            _: &Meter<'_>,
        ) -> Result<Vec<u32>, LimitError> {
            Ok(states.map(|state| self.is_accepting(state).into()).collect())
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

        fn colours(
            &self,
            states: impl Iterator<Item = StateId>,
            _: &Meter<'_>,
        ) -> Result<Vec<u32>, LimitError> {
            Ok(outputs(self, states))
        }

        fn with_graph(&self, graph: Dfa, models: &[StateId]) -> Self {
            Self::from_parts(
                graph,
                self.output_texts().clone(),
                outputs(self, models.iter().copied()),
            )
        }
    }

    fn outputs(moore: &Moore, states: impl Iterator<Item = StateId>) -> Vec<u32> {
        states.map(|state| moore.output_ids()[state.index()]).collect()
    }

    impl Kind for Mealy {
        fn graph(&self) -> &Dfa {
            self.domain()
        }

        fn colours(
            &self,
            states: impl Iterator<Item = StateId>,
            meter: &Meter<'_>,
        ) -> Result<Vec<u32>, LimitError> {
            let mut rows = SliceInterner::default();
            states.map(|state| rows.intern(output_row(self, state), meter)).collect()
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
