//! Tells which program wrote a graph, where that changes what its marks and labels mean.

use super::graph::{Edge, Graph, Node};
use super::ranges;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tool {
    /// Our own.
    Fa,
    /// dk.brics.automaton, and Lucene, which began as a copy of it.
    Brics,
    Foma,
    /// OpenFst's.
    Fstdraw,
    /// Also LTLf2DFA, which keeps its frame.
    Mona,
    Pyformlang,
    Walnut,
    Unknown,
}

impl Tool {
    pub fn of(graph: &Graph<'_>) -> Self {
        let all = |holds: fn(&Node<'_>) -> bool| graph.nodes.iter().all(holds);
        let any = |holds: fn(&Node<'_>) -> bool| graph.nodes.iter().any(holds);
        let ends_in_blank =
            || graph.edges.iter().all(|edge| edge.attributes.text("label").ends_with([' ', 'n']));
        if graph.attributes.get("fa_type").is_some() {
            Self::Fa
        } else if graph.name == "MONA_DFA" {
            Self::Mona
        } else if graph.name == "Automaton"
            && any(|node| node.id == "initial")
            && all(|node| node.id == "initial" || is_numbered(node))
            && graph.edges.iter().all(has_range_or_no_label)
        {
            Self::Brics
        } else if graph.name == "FST" && all(is_numbered) {
            Self::Fstdraw
        } else if graph.name == "A"
            && all(is_numbered)
            && all(|node| node.attributes.text("style") == "filled")
            && ends_in_blank()
        {
            Self::Foma
        } else if any(|node| node.attributes.get("is_start").is_some()) {
            Self::Pyformlang
        } else if graph.name == "G"
            && any(|node| node.id == "qi")
            && all(|node| node.id == "qi" || is_numbered(node))
        {
            Self::Walnut
        } else {
            Self::Unknown
        }
    }

    /// Whether a `/` in a label never marks an output.
    pub fn has_only_acceptors(self) -> bool {
        matches!(self, Self::Brics | Self::Foma | Self::Fstdraw | Self::Pyformlang)
    }
}

fn is_numbered(node: &Node<'_>) -> bool {
    node.id.parse::<u64>().is_ok()
}

fn has_range_or_no_label(edge: &Edge<'_>) -> bool {
    edge.attributes.get("label").is_none_or(|label| ranges::ends(&label.shown(true)).is_some())
}
