//! The statements of DOT, gathered into nodes and edges.

use std::rc::Rc;

use fa_model::engine::Meter;
use fa_model::engine::fault::{Parsed, refuse};
use hashbrown::HashMap;

use super::lexer::{self, Form, Token};

const MAX_DEPTH: usize = 64;
/// The attributes that can change what a graph means.
const KEPT: [&str; 8] =
    ["label", "shape", "style", "peripheries", "fa_word", "fa_type", "fa_alphabet", "fa_variables"];

/// A node or an edge with its attributes.
const BYTES_PER_ELEMENT: usize = 160;

#[derive(Clone, Default)]
pub(super) struct Attributes<'t>(Vec<(&'static str, Rc<Token<'t>>)>);

impl<'t> Attributes<'t> {
    pub fn get(&self, name: &str) -> Option<&Token<'t>> {
        self.0.iter().find(|entry| entry.0 == name).map(|entry| &*entry.1)
    }

    pub fn text(&self, name: &str) -> &str {
        self.get(name).map_or("", |token| &token.text)
    }

    fn update(&mut self, others: &Self) {
        self.0.retain(|own| others.get(own.0).is_none());
        self.0.extend(others.0.iter().cloned());
    }

    fn set(&mut self, name: &Token<'_>, value: Token<'t>) {
        if let Some(name) = KEPT.iter().find(|&&kept| kept == name.text) {
            self.update(&Self(vec![(name, Rc::new(value))]));
        }
    }
}

pub(super) struct Node<'t> {
    pub id: String,
    pub attributes: Attributes<'t>,
    pub place: &'t str,
}

pub(super) struct Edge<'t> {
    pub from: usize,
    pub to: usize,
    pub attributes: Attributes<'t>,
    pub place: &'t str,
}

#[derive(Default)]
pub(super) struct Graph<'t> {
    pub attributes: Attributes<'t>,
    pub nodes: Vec<Node<'t>>,
    pub edges: Vec<Edge<'t>>,
}

pub(super) fn parse<'t>(mut text: &'t str, meter: Meter<'_>) -> Parsed<Graph<'t>> {
    let token = lexer::next(&mut text)?;
    let mut parser =
        Parser { rest: text, token, graph: Graph::default(), ids: HashMap::new(), meter };
    parser.eat("strict")?;
    if !parser.eat("digraph")? {
        refuse!(parser.token.place, "a machine in Graphviz begins with `digraph`");
    }
    if parser.token.is_id() {
        parser.advance()?;
    }
    parser.block(Default::default(), 0)?;
    parser.eat(";")?;
    if parser.token.form != Form::End {
        refuse!(parser.token.place, "the file goes on after its graph"; "put each machine in a file of its own");
    }
    Ok(parser.graph)
}

struct Parser<'t, 'm> {
    rest: &'t str,
    token: Token<'t>,
    graph: Graph<'t>,
    ids: HashMap<String, usize>,
    meter: Meter<'m>,
}

/// The defaults for nodes and for edges.
type Defaults<'t> = [Attributes<'t>; 2];

impl<'t> Parser<'t, '_> {
    fn advance(&mut self) -> Parsed<Token<'t>> {
        self.meter.hold(BYTES_PER_ELEMENT * (self.graph.nodes.len() + self.graph.edges.len()));
        self.meter.tick(16)?;
        Ok(std::mem::replace(&mut self.token, lexer::next(&mut self.rest)?))
    }

    fn eat(&mut self, word: &str) -> Parsed<bool> {
        Ok(self.token.is(word) && self.advance().map(|_| true)?)
    }

    fn id(&mut self) -> Parsed<Token<'t>> {
        match self.token.form {
            Form::End => refuse!(self.token.place, "the file ends before its graph does"),
            Form::Punctuation => {
                refuse!(self.token.place, "a name should stand here, not `{}`", self.token.text)
            }
            _ => self.advance(),
        }
    }

    /// Reads `{ … }`, and returns the nodes that it mentions.
    fn block(&mut self, mut defaults: Defaults<'t>, depth: usize) -> Parsed<Vec<usize>> {
        if depth > MAX_DEPTH {
            refuse!(self.token.place, "the subgraphs nest deeper than {MAX_DEPTH} levels");
        }
        if !self.eat("{")? {
            refuse!(self.token.place, "a `{{` should stand here");
        }
        let mut mentioned = Vec::new();
        while !self.eat("}")? {
            if let Some(kind) =
                ["node", "edge", "graph"].iter().position(|word| self.token.is(word))
            {
                self.advance()?;
                let attributes = self.attributes()?;
                defaults.get_mut(kind).unwrap_or(&mut self.graph.attributes).update(&attributes);
            } else if self.token.is_id() && lexer::next(&mut { self.rest })?.is("=") {
                let (name, _, value) = (self.advance()?, self.advance()?, self.id()?);
                self.graph.attributes.set(&name, value);
            } else if !self.eat(";")? {
                self.statement(&defaults, depth, &mut mentioned)?;
            }
        }
        mentioned.sort_unstable();
        mentioned.dedup();
        Ok(mentioned)
    }

    fn statement(
        &mut self,
        defaults: &Defaults<'t>,
        depth: usize,
        mentioned: &mut Vec<usize>,
    ) -> Parsed<()> {
        let place = self.token.place;
        let mut ends = vec![self.end(defaults, depth)?];
        while self.eat("->")? {
            ends.push(self.end(defaults, depth)?);
        }
        if self.token.is("--") {
            refuse!(self.token.place, "an edge of a machine needs a direction"; "write `->`");
        }
        let own = self.attributes()?;
        if let [nodes] = ends.as_slice() {
            nodes.iter().for_each(|&node| self.graph.nodes[node].attributes.update(&own));
        }
        let mut attributes = defaults[1].clone();
        attributes.update(&own);
        for pair in ends.windows(2) {
            self.meter.reserve(
                pair[0].len().saturating_mul(pair[1].len()).saturating_sub(1).saturating_mul(160),
            )?;
            for &from in &pair[0] {
                self.graph.edges.extend(pair[1].iter().map(|&to| Edge {
                    from,
                    to,
                    attributes: attributes.clone(),
                    place,
                }));
            }
        }
        mentioned.extend(ends.into_iter().flatten().filter(|_| depth > 0));
        Ok(())
    }

    /// A subgraph, or a list of nodes.
    fn end(&mut self, defaults: &Defaults<'t>, depth: usize) -> Parsed<Vec<usize>> {
        if self.eat("subgraph")? && self.token.is_id() {
            self.advance()?;
        }
        if self.token.is("{") {
            return self.block(defaults.clone(), depth + 1);
        }
        let mut nodes = Vec::new();
        loop {
            let token = self.id()?;
            let (id, all) = (token.shown(false), &mut self.graph.nodes);
            nodes.push(*self.ids.entry_ref(&*id).or_insert_with(|| {
                all.push(Node {
                    id: id.to_string(),
                    attributes: defaults[0].clone(),
                    place: token.place,
                });
                all.len() - 1
            }));
            // A port says only where an edge meets the node.
            while self.eat(":")? {
                self.id()?;
            }
            if !self.eat(",")? {
                return Ok(nodes);
            }
        }
    }

    fn attributes(&mut self) -> Parsed<Attributes<'t>> {
        let mut attributes = Attributes::default();
        while self.eat("[")? {
            while !self.eat("]")? {
                if !self.eat(",")? && !self.eat(";")? {
                    let name = self.id()?;
                    if !self.eat("=")? {
                        refuse!(name.place, "the attribute `{}` has no value", name.text; "put a label with commas or blanks in quotes");
                    }
                    attributes.set(&name, self.id()?);
                }
            }
        }
        Ok(attributes)
    }
}
