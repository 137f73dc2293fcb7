//! Reads a graph as a machine.

use std::borrow::Cow;

use fa_model::engine::fault::{Note, Parsed, Place, refuse};
use fa_model::engine::{LabelId, Meter};
use fa_model::{BitVectors, Kind, Stage, StateId};
use hashbrown::HashMap;

use super::graph::{self, Edge, Graph, Node};
use super::lexer::Form;
use crate::parsing::context::Context;
use crate::parsing::draft::{Draft, Named};
use crate::parsing::state_table::StateTable;
use crate::syntax::label::{self, Dialect};
use crate::syntax::scan;

pub(crate) fn read(text: &str, context: &mut Context<'_>) -> Parsed<Named> {
    let graph = graph::parse(text, Meter::new(context.limits, Stage::Reading))?;
    let declared = graph.attributes.get("fa_type");
    let is_marker = markers(&graph, declared.is_some());
    let states = || {
        graph
            .nodes
            .iter()
            .zip(&is_marker)
            .filter(|(_, is_marker)| !**is_marker)
            .map(|(node, _)| node)
    };
    let is_move = |edge: &&Edge<'_>| {
        !is_marker[edge.from]
            && !is_marker[edge.to]
            && !edge.attributes.text("style").contains("invis")
    };
    let has_accepting = states().any(is_accepting);
    let moves: Vec<_> = graph
        .edges
        .iter()
        .filter(is_move)
        .map(|edge| (edge, edge_label(edge, has_accepting)))
        .collect();

    let prints = |(_, label): &&(&Edge<'_>, String)| {
        !label.is_empty() && label.lines().all(|line| scan::split_once(line, '/').is_some())
    };
    let printing = moves.iter().filter(prints).count();
    let is_moore = states().next().is_some() && states().all(|node| state_output(node).is_some());
    let kind = match declared.map(|token| (token.place, &*token.text)) {
        Some((_, "dfa" | "nfa")) => Kind::Nfa,
        Some((_, "moore")) => Kind::Moore,
        Some((_, "mealy")) => Kind::Mealy,
        Some((place, other)) => refuse!(
            place,
            "this is a picture of a {other} machine, which Graphviz files cannot hold"
        ),
        None if printing > 0 && is_moore => refuse!(
            Place::FILE,
            "both states and edges have outputs, so this is neither a Moore nor a Mealy machine"
        ),
        None if is_moore => Kind::Moore,
        None if printing > 0 && (printing == moves.len() || !has_accepting) => Kind::Mealy,
        None => Kind::Nfa,
    };
    if kind != Kind::Nfa
        && let Some(node) = states().find(|node| is_accepting(node))
    {
        context.warnings.add(Note::new(
            node.place,
            "a machine with output has no accepting states, so the double circle is ignored",
        ));
    } else if kind == Kind::Nfa && !has_accepting && declared.is_none() {
        context.warnings.add(
            Note::new(Place::FILE, "no state accepts")
                .hint("give accepting states `shape=doublecircle`"),
        );
    }

    let mut draft = Draft::new(text, StateTable::sorting(text), context.limits);
    let dialect = dialect(&graph, &mut draft)?;
    let mut ids = vec![StateId::default(); graph.nodes.len()];
    for (at, node) in graph.nodes.iter().enumerate().filter(|&(at, _)| !is_marker[at]) {
        ids[at] = draft.states.add(node.id.as_str());
        if is_accepting(node) {
            draft.accepting.push(ids[at]);
        }
        if let Some(output) = state_output(node).filter(|_| kind == Kind::Moore) {
            let output = label::output(&output).map_err(|fault| fault.at(node.place))?;
            draft.state_outputs.push((ids[at], output.into_owned().into(), node.place.into()));
        }
    }
    let starts = graph.edges.iter().filter(|edge| is_marker[edge.from] && !is_marker[edge.to]);
    draft.starts = starts.map(|edge| (ids[edge.to], edge.place.into())).collect();
    let mut reader = Reader { draft, dialect, kind, labels: HashMap::new() };
    for (edge, label) in &moves {
        if label.is_empty() && kind == Kind::Nfa {
            context
                .warnings
                .add(Note::new(edge.place, "an edge without a label is read as an ε-move"));
        }
        reader
            .edge(edge, label, (ids[edge.from], ids[edge.to]))
            .map_err(|fault| fault.at(edge.place))?;
    }
    reader.draft.finish(kind, "add an edge to it from a marker node, like `__start0 -> q0`")
}

/// For each node, whether it only marks a start. In our own files only a point does.
fn markers(graph: &Graph<'_>, is_own: bool) -> Vec<bool> {
    let mut has_moves = vec![false; graph.nodes.len()];
    for edge in &graph.edges {
        has_moves[edge.to] = true;
        has_moves[edge.from] |=
            !matches!(edge.attributes.text("label").trim(), "" | "start" | "Start");
    }
    let is_marker = |(node, has_moves): (&Node<'_>, bool)| {
        let shape = node.attributes.text("shape");
        let is_blank = matches!(shape, "none" | "plain" | "plaintext") && !has_moves;
        shape == "point"
            || !is_own
                && (node.id.is_empty()
                    || node.id.starts_with("__start")
                    || node.attributes.text("style").contains("invis")
                    || is_blank)
    };
    graph.nodes.iter().zip(has_moves).map(is_marker).collect()
}

fn is_accepting(node: &Node<'_>) -> bool {
    node.attributes.text("shape").starts_with("double")
        || node.attributes.text("peripheries") == "2"
}

/// The output in `name|out`, `{ name | out }` or `name / out`.
fn state_output(node: &Node<'_>) -> Option<String> {
    let label = node.attributes.get("label")?.shown(true);
    let label = scan::inside(label.trim(), '{')
        .filter(|inside| scan::split_once(inside, '|').is_some())
        .unwrap_or(&label);
    scan::split_once(label, '|')
        .or_else(|| scan::split_once(label, '/'))
        .map(|parts| parts.1.to_owned())
}

/// An edge's label, with one choice on each line.
fn edge_label(edge: &Edge<'_>, has_accepting: bool) -> String {
    let Some(token) = edge.attributes.get("label") else { return String::new() };
    let text = token.shown(true);
    match text.split_once('\n') {
        // Some learners put the inputs above the output, split by bars.
        Some((inputs, output))
            if token.form == Form::Html && !has_accepting && !inputs.contains('/') =>
        {
            inputs
                .split('|')
                .map(|input| format!("{input}/{}", output.trim()))
                .collect::<Vec<_>>()
                .join("\n")
        }
        _ => text
            .lines()
            .map(str::trim)
            .filter(|line| !line.is_empty())
            .collect::<Vec<_>>()
            .join("\n"),
    }
}

fn dialect(graph: &Graph<'_>, draft: &mut Draft<'_>) -> Parsed<Dialect> {
    let variables: Vec<_> = graph.attributes.text("fa_variables").split_whitespace().collect();
    let space = (!variables.is_empty()).then(|| BitVectors::all(variables)).transpose()?;
    let mut dialect = Dialect { space, ..Dialect::default() };
    if let Some(token) = graph.attributes.get("fa_alphabet") {
        draft.alphabet =
            Some(dialect.alphabet(&token.shown(false)).map_err(|fault| fault.at(token.place))?);
    }
    dialect.is_informal = true;
    Ok(dialect)
}

struct Reader<'t> {
    draft: Draft<'t>,
    dialect: Dialect,
    kind: Kind,
    /// The symbols of each label, and whether it has ε.
    labels: HashMap<&'t str, (Option<LabelId>, bool)>,
}

impl<'t> Reader<'t> {
    fn label(&mut self, text: &'t str) -> Parsed<(Option<LabelId>, bool)> {
        if !self.labels.contains_key(text) {
            // A list may be broken over lines after a comma.
            let choice = self
                .dialect
                .label(text.strip_suffix(',').filter(|rest| !rest.is_empty()).unwrap_or(text))?;
            let label = (!choice.symbols.is_empty()).then(|| self.draft.label(choice.symbols));
            self.labels.insert(text, (label, choice.has_empty_word));
        }
        Ok(self.labels[text])
    }

    fn edge(
        &mut self,
        edge: &Edge<'_>,
        text: &'t str,
        (from, to): (StateId, StateId),
    ) -> Parsed<()> {
        if text.is_empty() || edge.attributes.get("fa_word").is_some() {
            let places = scan::split(text, char::is_whitespace).filter(|place| !place.is_empty());
            let word: Vec<_> = places.map(|place| self.label(place)).collect::<Parsed<_>>()?;
            if self.kind == Kind::Mealy {
                refuse!(edge.place, "this edge needs a label like `in/out`");
            }
            self.draft.add_word(
                from,
                word.into_iter().filter_map(|label| label.0).collect(),
                to,
                edge.place,
            );
            return self.draft.tick();
        }
        for line in text.lines() {
            for (input, output) in
                if self.kind == Kind::Mealy { pairs(line)? } else { vec![(line, None)] }
            {
                let (label, has_empty_word) = self.label(input)?;
                if let Some(label) = label {
                    self.draft.move_outputs.extend(output);
                    self.draft.add_move(from, label, to, edge.place);
                }
                if has_empty_word {
                    self.draft.add_word(from, Vec::new(), to, edge.place);
                }
            }
        }
        self.draft.tick()
    }
}

type Pair<'t> = (&'t str, Option<Cow<'t, str>>);

/// The inputs and outputs in `a,b/x` or `a/x, b/y`.
fn pairs(line: &str) -> Parsed<Vec<Pair<'_>>> {
    let each: Option<Vec<_>> =
        scan::split(line, |c| c == ',').map(|item| scan::split_once(item, '/')).collect();
    let Some(pairs) = each.or_else(|| Some(vec![scan::split_once(line, '/')?])) else {
        refuse!(line, "the label `{line}` has no output, though others have"; "write `in/out` on every edge, or mark the accepting states of an acceptor");
    };
    pairs.into_iter().map(|(input, output)| Ok((input, Some(label::output(output)?)))).collect()
}
