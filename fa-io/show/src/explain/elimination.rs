//! State elimination.

use std::collections::{BTreeMap, BTreeSet};

use fa_convert::regex::{Bypass, Regex, Syntax, Vertex, eliminate_states};
use fa_formats::Error;
use fa_model::{Limits, Nfa, StateId, StateNames};

use super::explanation::{Explanation, admit};
use super::notation::{spell, syntax_for};
use super::step::Figure;
use super::tables::grid;

/// A larger graph of expressions is a tangle.
const MAX_DRAWN_VERTICES: usize = 22;

type Edges = BTreeMap<(Vertex, Vertex), String>;

/// State elimination, one state at a time, in the textbook's notation unless that would have to spell
/// out large classes. It ends with the shortest expression that is found, in `syntax`.
///
/// # Errors
///
/// [`Error::Limit`] if a machine is too large to explain, or a limit is reached.
pub fn state_elimination(
    nfa: &Nfa,
    names: &StateNames,
    syntax: Syntax,
    limits: &Limits,
) -> Result<Explanation, Error> {
    let names = &admit(nfa, names, limits)?;
    let elimination = eliminate_states(nfa, limits)?;
    let notation = if syntax == Syntax::Textbook { syntax } else { syntax_for(nfa) };
    let text = |regex: &Regex| spell(regex, notation, limits);
    let name = |vertex| match vertex {
        Vertex::Start => "new start".into(),
        Vertex::State(state) => names.get(state).into_owned(),
        Vertex::End => "new end".into(),
    };
    let mut explanation = Explanation::new("From a machine to an expression by state elimination");
    explanation.figure("The machine", nfa.clone(), names);
    let mut edges = Edges::new();
    for (from, to, regex) in &elimination.edges {
        edges.insert((*from, *to), text(regex)?);
    }
    let rows = edges.iter().map(|(&(from, to), text)| vec![name(from), name(to), text.clone()]);
    let step = explanation.step("Label the edges with expressions").show(grid(
        "From",
        ["To", "Expression"],
        rows,
    ));
    step.say("A new start and a new end are joined to the machine by ε, and states that no accepted word passes are dropped.");
    step.say("Removing a state replaces each path through it by an edge: the way in, its loop any number of times, and the way out.");
    step.picture = graph("The graph of expressions".into(), &edges, names);

    let mut gone = Vec::new();
    for removal in &elimination.steps {
        let (removed, mut rows) = (Vertex::State(removal.state), Vec::new());
        edges.retain(|&(from, to), _| from != removed && to != removed);
        for Bypass { from, to, into, out_of, before, after, .. } in &removal.bypasses {
            let (before, after) = (before.as_ref().map_or(Ok("-".into()), text)?, text(after)?);
            edges.insert((*from, *to), after.clone());
            rows.push(vec![
                format!("{} → {}", name(*from), name(*to)),
                text(into)?,
                text(out_of)?,
                before,
                after,
            ]);
        }
        let own_loop = removal.self_loop.as_ref().map(text).transpose()?;
        let step = explanation.step(format!("Remove {}", name(removed)));
        step.say(own_loop.map_or("It has no loop.".into(), |own| format!("Its loop is {own}")));
        step.show(grid("Path", ["In", "Out", "Edge before", "Edge after"], rows));
        step.mark(0, [removal.state], "removed now").mark(0, gone.clone(), "removed before");
        step.picture = graph(format!("Without {}", name(removed)), &edges, names);
        gone.push(removal.state);
    }

    let shortest = Regex::from_nfa(nfa, syntax, limits)?;
    let (found, best, answer) =
        (text(&elimination.result)?, text(&shortest)?, spell(&shortest, syntax, limits)?);
    let step = explanation.step("The expression");
    step.say(format!("What is left between the new start and the new end is {found}"));
    if best != found {
        step.say(format!("Another order, or a minimal machine for the language, gives {best}"));
    }
    if answer != best {
        step.say(format!("In the syntax {}, that is {answer}", syntax.name()));
    }
    Ok(explanation)
}

/// The graph as a machine whose symbols are the texts of the expressions.
fn graph(caption: String, edges: &Edges, names: &StateNames) -> Option<Figure> {
    let ends = edges.keys().flat_map(|&(from, to)| [from, to]).chain([Vertex::Start, Vertex::End]);
    let vertices = Vec::from_iter(BTreeSet::from_iter(ends));
    if vertices.len() > MAX_DRAWN_VERTICES {
        return None;
    }
    let state = |vertex| StateId::new(vertices.partition_point(|&other| other < vertex));
    let mut builder = Nfa::builder();
    builder.add_states(vertices.len()).start(state(Vertex::Start)).accept(state(Vertex::End));
    for (&(from, to), text) in edges {
        if text == "ε" {
            builder.add_epsilon(state(from), state(to));
        } else {
            builder.add_move(state(from), text.as_str(), state(to));
        }
    }
    let name = |&vertex: &Vertex| match vertex {
        Vertex::Start => "start".into(),
        Vertex::State(state) => names.get(state),
        Vertex::End => "end".into(),
    };
    Some(Figure {
        caption,
        machine: builder.build().ok()?.into(),
        names: vertices.iter().map(name).collect(),
        since: 0,
    })
}
