//! Which nodes are states, which of those are starts or accept, and which edges are moves.

use fa_model::engine::fault::{Note, Remedy};

use super::graph::{Edge, Graph, Node};
use super::tool::Tool;
use crate::parsing::context::{Context, Warnings};

const START_WORDS: [&str; 5] = ["start", "init", "initial", "begin", "entry"];

pub(super) struct Roles<'g, 't> {
    /// For each node, whether it is no state, and only marks a start or bears a title.
    pub is_marker: Vec<bool>,
    /// A node and the place that makes it a start.
    pub starts: Vec<(usize, &'t str)>,
    pub moves: Vec<&'g Edge<'t>>,
}

/// What the visible edges at a node show.
#[derive(Clone, Copy, Default)]
struct Traffic {
    is_entered: bool,
    is_entered_by_label: bool,
    is_left: bool,
    is_left_by_label: bool,
}

pub(super) fn is_accepting(node: &Node<'_>) -> bool {
    let attributes = &node.attributes;
    attributes.text("shape").to_ascii_lowercase().starts_with("double")
        || attributes.text("peripheries") == "2"
        || attributes.is_true("is_final")
}

fn is_start_word(text: &str) -> bool {
    START_WORDS.iter().any(|word| text.trim_matches([' ', '_']).eq_ignore_ascii_case(word))
}

fn has_label(edge: &Edge<'_>) -> bool {
    !edge.attributes.text("label").trim().is_empty()
}

impl<'g, 't> Roles<'g, 't> {
    pub fn new(graph: &'g Graph<'t>, tool: Tool, context: &mut Context<'_>) -> Self {
        let visible = || graph.edges.iter().filter(|edge| !edge.attributes.is_invisible());
        let mut traffic = vec![Traffic::default(); graph.nodes.len()];
        for edge in visible() {
            traffic[edge.to].is_entered = true;
            traffic[edge.to].is_entered_by_label |= has_label(edge);
            traffic[edge.from].is_left = true;
            traffic[edge.from].is_left_by_label |=
                has_label(edge) && !is_start_word(edge.attributes.text("label"));
        }
        let nodes = || graph.nodes.iter().zip(&traffic);
        let is_marker =
            nodes().map(|(node, &traffic)| is_drawn_as_marker(node, traffic, tool)).collect();
        let mut roles = Self { is_marker, starts: Vec::new(), moves: Vec::new() };

        // From the surest mark to the least sure, the first that finds a start decides.
        roles.follow_markers(visible());
        roles.add_starts(graph, |node| node.attributes.is_true("is_start"));
        if roles.starts.is_empty() {
            for (is_marker, (node, &traffic)) in roles.is_marker.iter_mut().zip(nodes()) {
                *is_marker |= is_named_as_marker(node, traffic);
            }
            roles.follow_markers(visible());
        }
        if roles.starts.is_empty() {
            let root = graph.attributes.get("root").map(|root| root.shown(false));
            roles.add_starts(graph, |node| match tool {
                Tool::Foma => node.id == "0",
                Tool::Fstdraw => is_bold(node),
                _ => node.attributes.is_true("root") || root.as_deref() == Some(&node.id),
            });
        }
        if roles.starts.is_empty() {
            roles.take_given_or_guess(graph, context);
        }
        roles.moves = visible()
            .filter(|edge| !roles.is_marker[edge.from] && !roles.is_marker[edge.to])
            .collect();
        roles.warn_of_lost_edges(graph, &mut context.warnings);
        roles
    }

    fn follow_markers(&mut self, edges: impl Iterator<Item = &'g Edge<'t>>) {
        let marking = edges.filter(|edge| self.is_marker[edge.from] && !self.is_marker[edge.to]);
        self.starts.extend(marking.map(|edge| (edge.to, edge.place)));
    }

    fn add_starts(&mut self, graph: &Graph<'t>, is_start: impl Fn(&Node<'_>) -> bool) {
        let found = graph
            .nodes
            .iter()
            .enumerate()
            .filter(|&(at, node)| !self.is_marker[at] && is_start(node));
        self.starts.extend(found.map(|(at, node)| (at, node.place)));
    }

    /// A given start is left to the caller if it is an id, or no label either.
    fn take_given_or_guess(&mut self, graph: &'g Graph<'t>, context: &mut Context<'_>) {
        if let Some(name) = context.start {
            if graph.nodes.iter().all(|node| node.id != name) {
                self.add_starts(graph, |node| node.attributes.text("label") == name);
            }
            return;
        }
        self.follow_markers(graph.edges.iter());
        if self.starts.is_empty() && graph.nodes.iter().filter(|node| is_bold(node)).count() == 1 {
            self.add_starts(graph, is_bold);
            for &(_, place) in &self.starts {
                let note = Note::new(place, "no arrow marks a start, so the bold state is taken");
                context.warnings.add(note.remedy(Remedy::Start));
            }
        }
    }

    fn warn_of_lost_edges(&self, graph: &Graph<'t>, warnings: &mut Warnings) {
        for edge in &graph.edges {
            let cause = match (self.is_marker[edge.from], self.is_marker[edge.to]) {
                (false, false) if edge.attributes.is_invisible() && has_label(edge) => {
                    "an invisible edge is no move, though it has a label"
                }
                _ if edge.attributes.is_invisible() => continue,
                (false, true) => {
                    "an edge to a blank node is no move, and does not make its source accept"
                }
                (true, false)
                    if has_label(edge) && !is_start_word(edge.attributes.text("label")) =>
                {
                    "this edge only marks the start, so its label is dropped"
                }
                _ => continue,
            };
            warnings.add(Note::new(edge.place, cause));
        }
    }
}

fn is_bold(node: &Node<'_>) -> bool {
    node.attributes.text("style").contains("bold")
}

fn is_drawn_as_marker(node: &Node<'_>, traffic: Traffic, tool: Tool) -> bool {
    let shape = node.attributes.text("shape").to_ascii_lowercase();
    // Our own markers are points, but for AALpy they have no shape.
    if tool == Tool::Fa && shape != "none" {
        return shape == "point";
    }
    if shape == "point" || node.id.starts_with("__start") || node.attributes.is_invisible() {
        return !traffic.is_entered_by_label;
    }
    let has_no_outline = matches!(&*shape, "none" | "plain" | "plaintext") && !is_accepting(node);
    !traffic.is_entered && (node.id.is_empty() || has_no_outline && !traffic.is_left_by_label)
}

/// The first node of `start -> p`.
fn is_named_as_marker(node: &Node<'_>, traffic: Traffic) -> bool {
    let label = node.attributes.get("label").map(|label| label.text.trim());
    (is_start_word(&node.id) || label.is_some_and(|label| label.is_empty() || is_start_word(label)))
        && traffic.is_left
        && !(traffic.is_entered || traffic.is_left_by_label || is_accepting(node))
}
