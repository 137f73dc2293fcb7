//! Table filling, Moore's rounds, Hopcroft's splits and row merging.

use std::collections::HashMap;

use fa_formats::Error;
use fa_minimize::{
    Algorithm, Minimizable, Options, Step, Worked, merge_rows, minimize_in_steps, minimize_with,
};
use fa_model::{ClassId, Limits, Machine, Origins, StateId, StateNames};

use super::explanation::{BEFORE, Explanation, admit};
use super::tables::{columns, count, grid, transition_table};
use crate::draw::{show_set, show_text};

/// Minimization by the algorithm of `options`, which must be one that
/// [`minimize_in_steps`] takes.
///
/// # Errors
///
/// [`Error::Minimize`] if the algorithm has no steps, and [`Error::Limit`] if the machine is too large
/// to explain or a limit is reached.
pub fn minimization<M>(
    machine: &M,
    names: &StateNames,
    options: &Options,
) -> Result<Explanation, Error>
where
    M: Minimizable + Into<Machine>,
{
    let given: Machine = machine.clone().into();
    let names = &admit(given.graph(), names, &Limits::none())?;
    let (worked, minimized) =
        (minimize_in_steps(machine, options)?, minimize_with(machine, options)?);
    let method = match worked.algorithm {
        Algorithm::Table => "table filling",
        Algorithm::Hopcroft => "Hopcroft's algorithm",
        _ => "Moore's algorithm",
    };
    let mut explanation = Explanation::new(format!("Minimization by {method}"));
    explanation.figure(BEFORE, given.clone(), names);
    add_unreachable(&mut explanation, &given, names, &worked.reachable);
    let mut teacher = Teacher::new(explanation, &worked, names)?;
    match worked.algorithm {
        Algorithm::Table => teacher.table_filling(&worked.steps)?,
        Algorithm::Hopcroft => teacher.splitters(&worked.initial, &worked.steps)?,
        _ => teacher.rounds(&worked.initial, &worked.steps)?,
    }
    let classes = teacher.partition(&worked.classes);
    teacher
        .blocks_step("The classes", &worked.classes)
        .say(format!("The states that nothing tells apart are merged: {classes}."));

    let result: Machine = minimized.machine().clone().into();
    let states = result.graph().state_count();
    let mut explanation = teacher.explanation;
    let step = explanation.result(
        "The minimal machine",
        result,
        &names.of_blocks(&minimized.origins()),
    )?;
    step.say(format!(
        "Each class is one state, with the moves of any of its members. That makes {}.",
        count(states, "state")
    ));
    if states < worked.classes.iter().len() {
        step.say("The class that cannot reach acceptance is left out, with the moves into it.");
    }
    for (block, members) in minimized.origins().iter().enumerate() {
        let meaning = names.set(members);
        step.mark(0, members.to_vec(), &meaning).mark(1, [StateId::new(block)], &meaning);
    }
    Ok(explanation)
}

fn add_unreachable(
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
struct Teacher<'a> {
    explanation: Explanation,
    machine: Machine,
    names: StateNames,
    /// The figure's state for each state of `machine` but the trap.
    shown: &'a [StateId],
}

impl<'a> Teacher<'a> {
    fn new<M: Minimizable + Into<Machine>>(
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

    fn partition(&self, blocks: &Origins) -> String {
        blocks.iter().map(|block| self.names.set(block)).collect::<Vec<_>>().join(" ")
    }

    /// A step that gives each group of states a colour, with its meaning.
    fn groups_step<'g>(
        &mut self,
        heading: &str,
        groups: impl IntoIterator<Item = (&'g [StateId], String)>,
    ) -> &mut super::step::Step {
        let step = self.explanation.step(heading);
        for (states, meaning) in groups {
            let shown = states.iter().filter_map(|state| self.shown.get(state.index()));
            step.mark(0, shown.copied(), &meaning);
        }
        step
    }

    fn blocks_step(&mut self, heading: &str, blocks: &Origins) -> &mut super::step::Step {
        let groups: Vec<_> = blocks.iter().map(|block| (block, self.names.set(block))).collect();
        self.groups_step(heading, groups)
    }

    fn first_partition(&mut self, heading: &str, initial: &Origins) {
        let reason = if self.machine.has_output() {
            "by what they print"
        } else {
            "into those that accept and those that do not"
        };
        let blocks = self.partition(initial);
        self.blocks_step(heading, initial).say(format!("The states are split {reason}: {blocks}."));
    }

    fn rounds(&mut self, initial: &Origins, steps: &[Step]) -> Result<(), Error> {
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
            self.blocks_step(&format!("Round {round}"), before).say(text).show(table);
        }
        Ok(())
    }

    fn splitters(&mut self, initial: &Origins, steps: &[Step]) -> Result<(), Error> {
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

    fn table_filling(&mut self, steps: &[Step]) -> Result<(), Error> {
        let graph = self.machine.graph().clone();
        let alphabet = graph.alphabet();
        let mut marks = HashMap::<(StateId, StateId), (usize, Vec<ClassId>)>::new();
        let spell = |word: &[ClassId]| alphabet.spell(word.iter().copied()).to_string();
        for (pass, step) in steps.iter().enumerate() {
            let Step::Pass { marked, .. } = step else { continue };
            let mut rows = Vec::new();
            for &(p, q, class) in marked {
                let pair = |p, q| format!("({},{})", self.names.get(p), self.names.get(q));
                let targets = class.and_then(|class| {
                    graph
                        .moves(p)
                        .on(class)
                        .first()
                        .copied()
                        .zip(graph.moves(q).on(class).first().copied())
                });
                let rest = targets
                    .and_then(|(x, y)| marks.get(&(x.min(y), x.max(y))))
                    .map_or(&[][..], |mark| &mark.1);
                let word =
                    [class.or_else(|| self.differing_output(p, q)).as_slice(), rest].concat();
                let reason =
                    targets.map_or("only one state has the move".into(), |(x, y)| pair(x, y));
                rows.extend(class.map(|class| {
                    vec![pair(p, q), show_text(alphabet.least(class)), reason, spell(&word)]
                }));
                marks.insert((p, q), (pass, word));
            }
            let text = match (pass, marked.len()) {
                (0, n) if self.machine.has_output() => format!(
                    "Mark each pair of states that print differently: {}.",
                    count(n, "pair")
                ),
                (0, n) => format!(
                    "Mark each pair in which just one state accepts: {}. The empty word tells them apart.",
                    count(n, "pair")
                ),
                (_, 0) => "No unmarked pair leads to a marked one, so the table is full.".into(),
                (_, n) => format!(
                    "Mark each pair that some symbol leads to a pair marked before: {}.",
                    count(n, "pair")
                ),
            };
            let in_play: Vec<_> = match pass {
                0 => graph.states().filter(|&state| self.machine.is_accepting(state)).collect(),
                _ => marked.iter().flat_map(|mark| [mark.0, mark.1]).collect(),
            };
            let meaning = if pass == 0 { "accepting" } else { "in a newly marked pair" };
            let step = self
                .groups_step(&format!("Pass {pass}"), [(&in_play[..], meaning.into())])
                .say(text);
            step.tables.extend(
                (!rows.is_empty()).then(|| grid("Pair", ["Symbol", "Leads to", "Word"], rows)),
            );
        }
        let row = |p: StateId| {
            let cell = |q| {
                if q >= p {
                    String::new()
                } else {
                    marks
                        .get(&(q, p))
                        .map_or("=".into(), |(pass, word)| format!("{pass}: {}", spell(word)))
                }
            };
            [self.names.get(p).into()]
                .into_iter()
                .chain(graph.states().take(graph.state_count() - 1).map(cell))
                .collect()
        };
        let table = grid(
            "",
            graph.states().take(graph.state_count() - 1).map(|state| self.names.get(state)),
            graph.states().skip(1).map(row),
        );
        let step = self.explanation.step("The table").say("A cell gives the pass that marked its pair, and a shortest word that tells the two apart. Unmarked pairs show =.");
        step.tables.extend((graph.state_count() > 1).then_some(table));
        Ok(())
    }

    /// The first class on which two states of a Mealy machine print differently.
    fn differing_output(&self, p: StateId, q: StateId) -> Option<ClassId> {
        let Machine::Mealy(mealy) = &self.machine else { return None };
        mealy
            .domain()
            .alphabet()
            .classes()
            .find(|&class| mealy.output(p, class) != mealy.output(q, class))
    }
}

/// The classroom shortcut of merging identical rows, round by round.
///
/// # Errors
///
/// [`Error::Limit`] if a machine is too large to explain, or a limit is reached.
pub fn row_merging<M: Minimizable + Into<Machine>>(
    machine: &M,
    names: &StateNames,
    limits: &Limits,
) -> Result<Explanation, Error> {
    let given: Machine = machine.clone().into();
    let names = &admit(given.graph(), names, limits)?;
    let merged = merge_rows(machine, limits)?;
    let mut explanation = Explanation::new("Merging identical rows");
    explanation.figure(BEFORE, given.clone(), names);
    let mut remaining: Vec<_> = merged.origins.iter().flatten().copied().collect();
    remaining.sort_unstable();
    add_unreachable(&mut explanation, &given, names, &remaining);
    let mut heirs: Vec<_> = given.graph().states().collect();
    for (merges, round) in merged.rounds.iter().zip(1..) {
        let mut table = transition_table(
            &given,
            &StateNames::distinct(heirs.iter().map(|&heir| names.get(heir))),
        )?;
        table.0 = [0]
            .into_iter()
            .chain(remaining.iter().map(|state| state.index() + 1))
            .map(|row| table.0[row].clone())
            .collect();
        let step = explanation.step(format!("Round {round}")).show(table);
        for &(stays, goes) in merges {
            step.say(format!(
                "The rows of {0} and {1} are identical, so {1} is replaced by {0} everywhere.",
                names.get(stays),
                names.get(goes)
            ));
            step.mark(0, [stays, goes], &format!("merged into {}", names.get(stays)));
            heirs.iter_mut().filter(|heir| **heir == goes).for_each(|heir| *heir = stays);
            remaining.retain(|&state| state != goes);
        }
    }
    let step = explanation.result(
        "No two rows are identical",
        merged.machine,
        &names.of_blocks(&merged.origins),
    )?;
    step.say(match merged.minimal_states {
        least if least < remaining.len() => {
            format!("The result is not minimal: it has {}, and {least} would do. The shortcut misses states that are alike only by way of each other.", count(remaining.len(), "state"))
        }
        _ => "This time the result is minimal, though the shortcut does not promise it.".into(),
    });
    Ok(explanation)
}
