//! The tables and counts that many explanations have.

use fa_formats::Error;
use fa_formats::internal::Grid;
use fa_model::{ClassId, Machine, Nfa, StateId, StateNames};

use crate::draw::{show_set, show_text};

/// A heading and a class for each column: a symbol each if they are few, as in a textbook.
pub(super) fn columns(nfa: &Nfa) -> Result<Vec<(String, ClassId)>, Error> {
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
pub(super) fn grid(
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

pub(super) fn transition_table(machine: &Machine, names: &StateNames) -> Result<Grid, Error> {
    let graph = machine.graph();
    let columns = columns(graph)?;
    let cell = |targets: &[StateId]| match targets {
        [] if graph.is_deterministic() => "-".into(),
        _ => names.in_run(graph, targets),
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
        row.extend(graph.has_epsilon_moves().then(|| cell(graph.epsilon_moves(state))));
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
        .chain(graph.has_epsilon_moves().then_some("ε"))
        .chain(matches!(machine, Machine::Moore(_)).then_some("Output"));
    Ok(grid("State", headings, graph.states().map(row)))
}

/// `1 state`, `2 states`.
pub(super) fn count(number: usize, noun: &str) -> String {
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
