//! Reads JFLAP's acceptors, Moore machines and Mealy machines.

use fa_model::engine::LabelId;
use fa_model::engine::fault::{Note, Parsed, Place, refuse};
use fa_model::{Kind, Position, StateId, StateNames, SymbolSet};
use hashbrown::HashMap;
use roxmltree::Node;

use super::elements::{child, is_typed_empty_word, part, place, text_of};
use crate::parsing::context::Context;
use crate::parsing::draft::{Draft, Named};
use crate::parsing::state_table::StateTable;
use crate::syntax::label::Dialect;
use crate::syntax::scan;

pub(super) fn read(
    structure: Node<'_, '_>,
    kind: Kind,
    context: &mut Context<'_>,
) -> Parsed<Named> {
    let automaton = child(structure, "automaton").unwrap_or(structure);
    let states_in = |set: Option<_>| {
        set.into_iter()
            .flat_map(|set: Node<'_, '_>| set.children())
            .filter(|node| node.has_tag_name("state") || node.has_tag_name("block"))
    };
    let states: Vec<_> = states_in(part(structure, "state_set").or(Some(automaton))).collect();
    let names: Vec<String> = states.iter().map(|&state| name_of(state)).collect();
    // Names may repeat, and ids tell the states apart.
    let names = StateNames::from_iter(names);
    let text = structure.document().input_text();
    let mut draft = Draft::new(text, StateTable::sorting(text), context.limits);
    let mut by_id = HashMap::new();
    for (index, &node) in states.iter().enumerate() {
        let state = draft.states.add(names.get(StateId::new(index)));
        let Some(id) = id_of(node) else { refuse!(place(node), "this state has no id") };
        if by_id.insert(id, state).is_some() {
            refuse!(place(node), "two states have the id {id}");
        }
        if child(node, "initial").is_some() {
            draft.starts.push((state, place(node)));
        }
        if kind == Kind::Nfa && child(node, "final").is_some() {
            draft.accepting.push(state);
        }
        if let Some(position) = position_of(node) {
            draft.positions.push((state, position));
        }
        if kind == Kind::Moore {
            draft.state_outputs.push((
                state,
                text_of(node, "output").unwrap_or_default().into(),
                place(node),
            ));
        }
    }
    let state = |node: Node<'_, '_>| -> Parsed<StateId> {
        let id = id_of(node).or(node.text().map(str::trim)).unwrap_or_default();
        by_id
            .get(id)
            .copied()
            .ok_or_else(|| Note::new(place(node), format!("no state has the id `{id}`")).into())
    };
    // JFLAP 8 keeps the positions outside the machine, with its editor.
    for node in structure.document().descendants().filter(|node| node.has_tag_name("state_point")) {
        let state = text_of(node, "state").and_then(|id| by_id.get(id.trim()).copied());
        draft.positions.extend(state.zip(child(node, "point").and_then(position_of)));
    }
    for node in states_in(part(structure, "start_state")) {
        draft.starts.push((state(node)?, place(node)));
    }
    for node in states_in(part(structure, "final_states")) {
        draft.accepting.push(state(node)?);
    }
    if kind != Kind::Nfa
        && let Some(outputs) = part(structure, "output_set")
    {
        refuse!(place(outputs), "JFLAP 8's machines with output are not supported"; "save the machine from JFLAP 7");
    }
    for symbol in part(structure, "input_alph")
        .into_iter()
        .flat_map(|alphabet| alphabet.children())
        .filter(Node::is_element)
    {
        draft.label(SymbolSet::from_iter(symbol.text().unwrap_or_default().chars()));
    }
    if let Some(declared) = child(structure, "alphabet") {
        let symbols = Dialect::default()
            .alphabet(declared.text().unwrap_or_default())
            .map_err(|fault| fault.at(place(declared)))?;
        draft.label(symbols);
    }

    let mut labels = HashMap::new();
    let transitions = part(structure, "transition_set").unwrap_or(automaton).children();
    for node in transitions.filter(|node| {
        node.has_tag_name("transition") || node.tag_name().name().ends_with("_trans")
    }) {
        let Some((from, to)) = child(node, "from").zip(child(node, "to")) else {
            refuse!(place(node), "a transition needs `<from>` and `<to>`")
        };
        let (from, to) = (state(from)?, state(to)?);
        let text = text_of(node, "read").or(text_of(node, "input")).unwrap_or_default();
        if !labels.contains_key(text) {
            let words = words_of(text, child(node, "read").unwrap_or(node), kind, context)?;
            let words: Vec<Vec<LabelId>> = words
                .into_iter()
                .map(|word| word.into_iter().map(|set| draft.label(set)).collect())
                .collect();
            labels.insert(text, words);
        }
        for word in &labels[text] {
            if kind == Kind::Mealy {
                draft.move_outputs.push(text_of(node, "transout").unwrap_or_default().into());
            }
            draft.add_word(from, word.clone(), to, place(node));
            draft.tick()?;
        }
    }
    if kind == Kind::Nfa && draft.starts.len() > 1 {
        context.warnings.add(Note::new(
            Place::FILE,
            "several states are initial, and all are taken as starts; JFLAP keeps one",
        ));
    }
    draft.finish(kind, "in JFLAP, right-click a state and choose Initial")
}

fn id_of<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    node.attribute("id").or_else(|| text_of(node, "id")).map(str::trim)
}

fn position_of(node: Node<'_, '_>) -> Option<Position> {
    let coordinate = |name| text_of(node, name)?.trim().parse().ok();
    Some(Position::new(coordinate("x")?, coordinate("y")?))
}

fn name_of(state: Node<'_, '_>) -> String {
    let given =
        state.attribute("name").or_else(|| text_of(state, "name")).filter(|name| !name.is_empty());
    given.map_or_else(|| format!("q{}", id_of(state).unwrap_or_default()), String::from)
}

/// The words that a label lets a transition read.
fn words_of(
    text: &str,
    node: Node<'_, '_>,
    kind: Kind,
    context: &mut Context<'_>,
) -> Parsed<Vec<Vec<SymbolSet>>> {
    let items: Vec<_> = scan::split(text, |c| c == ',').collect();
    let is_list = items.len() > 1 && !items.contains(&"");
    if is_list && context.comma_lists {
        return items.into_iter().map(|item| word_of(item, node, kind, context)).collect();
    }
    if is_list {
        let note = Note::new(
            place(node),
            format!(
                "the label `{text}` is read as JFLAP reads it: as one word with its commas, not as a choice"
            ),
        );
        context.warnings.add(note.hint(
            "if a choice was meant, pass --comma-lists, or draw one transition for each symbol",
        ));
    }
    Ok(vec![word_of(text, node, kind, context)?])
}

fn word_of(
    text: &str,
    node: Node<'_, '_>,
    kind: Kind,
    context: &mut Context<'_>,
) -> Parsed<Vec<SymbolSet>> {
    if text.is_empty() || is_typed_empty_word(text, node, context) {
        return Ok(Vec::new());
    }
    let mut warn = |cause: String| context.warnings.add(Note::new(place(node), cause));
    let chars: Vec<char> = text.chars().collect();
    if let ['[', first, '-', last, ']'] = *chars
        && first <= last
    {
        return Ok(vec![(first..=last).into()]);
    }
    if kind != Kind::Nfa {
        // A machine with output reads one symbol at a step, so a longer label is a name.
        return Ok(vec![text.into()]);
    }
    if let Some(set) = scan::inside(text, '[')
        .filter(|inside| !inside.is_empty())
        .and_then(|inside| Dialect::default().class(inside).ok())
    {
        warn(format!(
            "JFLAP misreads the label `{text}`, since it knows only ranges like `[0-9]`; here it is a class"
        ));
        return Ok(vec![set]);
    }
    if text.contains('[') {
        warn(format!(
            "JFLAP misreads the label `{text}`, taking it for a range; here its characters are symbols"
        ));
    } else if chars.len() > 1 && text.trim() != text {
        warn(format!("the blanks in the label `{text}` are symbols, as they are to JFLAP"));
    }
    Ok(chars.into_iter().map(SymbolSet::from).collect())
}
