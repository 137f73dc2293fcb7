//! Versioned JSON. Its schema is `docs/fa.schema.json`.

use std::borrow::Cow;

use fa_model::engine::Meter;
use fa_model::{
    BitVectors, Direction, Kind, Label, Machine, Stage, StateId, StateNames, SymbolSet, TapeEnd,
};
use hashbrown::HashMap;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::diagnostic::{Fault, Note, Parsed, Place, refuse};
use crate::draft::{Draft, Named, noun};
use crate::edges::{LabelCache, Reads, for_each_edge};
use crate::read::Context;
use crate::state_table::StateTable;
use crate::syntax::{formula, scan};
use crate::write::Sink;
use crate::{Error, Format};

const VERSION: u64 = 1;

/// A string that points into the file where it can, and so has a place.
#[derive(Deserialize, Clone, PartialEq, Eq, Hash)]
struct Str<'t>(#[serde(borrow)] Cow<'t, str>);

#[derive(Deserialize)]
struct Versioned {
    version: Option<Value>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, bound(deserialize = "'de: 't"))]
struct Document<'t> {
    #[serde(rename = "version")]
    _version: u64,
    #[serde(rename = "$schema")]
    _schema: Option<String>,
    #[serde(rename = "type")]
    kind: Str<'t>,
    #[serde(default)]
    variables: Vec<String>,
    alphabet: Option<Vec<Item<'t>>>,
    states: Vec<Str<'t>>,
    start: Vec<Str<'t>>,
    #[serde(default)]
    accept: Vec<Str<'t>>,
    outputs: Option<Vec<Str<'t>>>,
    transitions: Vec<Transition<'t>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, bound(deserialize = "'de: 't"))]
struct Transition<'t> {
    from: Str<'t>,
    to: Str<'t>,
    on: Option<Vec<Item<'t>>>,
    word: Option<Vec<Vec<Item<'t>>>>,
    end: Option<Side>,
    output: Option<Str<'t>>,
    direction: Option<Side>,
}

#[derive(Deserialize, Clone, Copy, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Side {
    Left,
    Right,
}

#[derive(Deserialize, Clone, PartialEq, Eq, Hash)]
#[serde(untagged, deny_unknown_fields, bound(deserialize = "'de: 't"))]
#[serde(expecting = r#"a symbol must be a string, {"first": …, "last": …} or {"formula": …}"#)]
enum Item<'t> {
    Symbol(Str<'t>),
    Range { first: char, last: char },
    Formula { formula: Str<'t> },
}

fn syntax_fault(error: &serde_json::Error, text: &str) -> Fault {
    let line = scan::lines(text).nth(error.line().saturating_sub(1)).unwrap_or_default();
    let place = (0..error.column()).rev().find_map(|column| line.get(column..)).unwrap_or(line);
    let message = error.to_string();
    Note::new(place, message.rsplit_once(" at line ").map_or(message.as_str(), |parts| parts.0))
        .into()
}

pub(crate) fn read(text: &str, context: &mut Context<'_>) -> Parsed<Named> {
    Meter::new(context.limits, Stage::Reading).reserve(8 * text.len())?;
    match serde_json::from_str::<Versioned>(text)
        .map_err(|error| syntax_fault(&error, text))?
        .version
    {
        Some(version) if version == VERSION => {}
        Some(version) => {
            refuse!(Place::FILE, "version {version} of the format is not known"; "this release reads version {VERSION}; a newer one may read the file")
        }
        None => {
            refuse!(Place::FILE, "the JSON has no `version`, so it is not a machine in this format")
        }
    }
    let document: Document<'_> =
        serde_json::from_str(text).map_err(|error| syntax_fault(&error, text))?;
    let Some(&kind) = Kind::ALL.iter().find(|kind| kind.name() == document.kind.0) else {
        refuse!(&*document.kind.0, "`{}` is not a type of machine", document.kind.0; "write dfa, nfa, moore, mealy or two-way");
    };
    let space = (!document.variables.is_empty())
        .then(|| BitVectors::all(&document.variables))
        .transpose()?;
    let mut reader = Reader {
        draft: Draft::new(text, StateTable::in_order(), context.limits),
        kind,
        space,
        labels: HashMap::new(),
    };
    reader.draft.alphabet = document.alphabet.map(|items| reader.symbols(&items)).transpose()?;
    for Str(name) in &document.states {
        if reader.draft.states.find(name).is_some() {
            refuse!(&**name, "the state `{name}` is listed twice");
        }
        reader.draft.states.add(name.clone());
    }
    for name in &document.start {
        reader.draft.starts.push((reader.state(name)?, (*name.0).into()));
    }
    reader.draft.accepting =
        document.accept.iter().map(|name| reader.state(name)).collect::<Parsed<_>>()?;
    if let (Some(name), Kind::Moore | Kind::Mealy) = (document.accept.first(), kind) {
        refuse!(&*name.0, "a {} has no accepting states", noun(kind));
    }
    if document.outputs.as_ref().map(Vec::len)
        != (kind == Kind::Moore).then_some(document.states.len())
    {
        refuse!(
            Place::FILE,
            "a Moore machine, and no other, has `outputs` with one entry for each state"
        );
    }
    for (name, output) in document.states.iter().zip(document.outputs.into_iter().flatten()) {
        reader.draft.state_outputs.push((reader.state(name)?, output.0, Place::FILE));
    }
    document.transitions.into_iter().try_for_each(|transition| reader.transition(transition))?;
    reader.draft.finish(kind, "list one in `start`")
}

struct Reader<'t> {
    draft: Draft<'t>,
    kind: Kind,
    space: Option<BitVectors>,
    labels: HashMap<Vec<Item<'t>>, Label>,
}

impl<'t> Reader<'t> {
    fn state(&self, Str(name): &Str<'_>) -> Parsed<StateId> {
        self.draft
            .states
            .find(name)
            .ok_or_else(|| Note::new(&**name, format!("`{name}` is not among the `states`")).into())
    }

    fn symbols(&self, items: &[Item<'_>]) -> Parsed<SymbolSet> {
        let set = |item: &Item<'_>| match (item, &self.space) {
            (Item::Symbol(symbol), _) => Ok(SymbolSet::from(&*symbol.0)),
            (Item::Range { first, last }, _) if first > last => {
                refuse!(Place::FILE, "the range from `{first}` to `{last}` runs backwards")
            }
            (&Item::Range { first, last }, _) => Ok((first..=last).into()),
            (Item::Formula { formula }, Some(space)) => {
                Ok(formula::parse(&formula.0, space)?.into())
            }
            (Item::Formula { formula }, None) => {
                refuse!(&*formula.0, "a formula needs the list of `variables`")
            }
        };
        Ok(SymbolSet::union(&items.iter().map(set).collect::<Parsed<Vec<_>>>()?)?)
    }

    fn label(&mut self, items: Vec<Item<'t>>) -> Parsed<Label> {
        if let Some(&label) = self.labels.get(&items) {
            return Ok(label);
        }
        let label = self.draft.label(self.symbols(&items)?);
        self.labels.insert(items, label);
        Ok(label)
    }

    fn transition(&mut self, transition: Transition<'t>) -> Parsed<()> {
        let (from, to, place) = (
            self.state(&transition.from)?,
            self.state(&transition.to)?,
            Place::from(&*transition.from.0),
        );
        if transition.output.is_some() != (self.kind == Kind::Mealy) {
            refuse!(place, "the transitions of a Mealy machine, and of no other, have an `output`");
        }
        if transition.direction.is_some() != (self.kind == Kind::TwoWay) {
            refuse!(
                place,
                "the transitions of a two-way machine, and of no other, have a `direction`"
            );
        }
        let word = match (transition.on, transition.word, transition.end) {
            (Some(items), None, None) if items.is_empty() => {
                refuse!(place, "`on` lists no symbol"; r#"write `"word": []` for an ε-move"#)
            }
            (Some(items), None, None) => vec![self.label(items)?],
            (None, Some(word), None) => {
                word.into_iter().map(|items| self.label(items)).collect::<Parsed<_>>()?
            }
            (None, None, Some(end))
                if transition.direction.is_some_and(|direction| direction != end) =>
            {
                self.draft.end_moves.push((
                    from,
                    if end == Side::Left { TapeEnd::Left } else { TapeEnd::Right },
                    to,
                    place,
                ));
                return Ok(());
            }
            (None, None, Some(_)) => {
                refuse!(place, "a move on an `end` must have the other `direction`")
            }
            _ => refuse!(place, "a transition needs just one of `on`, `word` and `end`"),
        };
        self.draft.move_outputs.extend(transition.output.map(|output| output.0));
        self.draft.directions.extend(
            transition
                .direction
                .map(|side| if side == Side::Left { Direction::Left } else { Direction::Right }),
        );
        self.draft.add_word(from, word, to, place);
        self.draft.tick()
    }
}

fn items(set: &SymbolSet) -> String {
    let mut items = Vec::new();
    for range in set.ranges() {
        if range.clone().count() > 3 {
            items.push(json!({"first": range.start(), "last": range.end()}));
        } else {
            items.extend(range.map(|c| json!(c)));
        }
    }
    items.extend(set.names().iter().map(|name| json!(name)));
    items.extend(set.vectors().map(|set| json!({"formula": formula::print(set)})));
    Value::from(items).to_string()
}

pub(crate) fn write(
    out: &mut Sink<'_>,
    machine: &Machine,
    names: &StateNames,
) -> Result<(), Error> {
    let graph = machine.graph();
    let alphabet = graph.alphabet();
    let states = || graph.states().take(graph.outer_state_count());
    let name = |state: StateId| Value::from(names.get(state)).to_string();
    let list = |out: &mut Sink<'_>, key: &str, values: &mut dyn Iterator<Item = String>| {
        out.text("  \"").text(key).text("\": [");
        values
            .enumerate()
            .for_each(|(at, value)| _ = out.text(if at == 0 { "" } else { ", " }).text(&value));
        out.line("],")
    };
    out.line(&format!("{{\n  \"version\": {VERSION},\n  \"type\": \"{}\",", machine.kind()))?;
    if let variables @ [_, ..] = super::variables_of(alphabet, Format::Json)? {
        list(out, "variables", &mut variables.iter().map(|name| json!(name).to_string()))?;
    }
    out.text("  \"alphabet\": ").text(&items(&alphabet.union(alphabet.classes())?)).line(",")?;
    list(out, "states", &mut states().map(name))?;
    list(out, "start", &mut graph.starts().iter().copied().map(name))?;
    match machine {
        Machine::Moore(moore) => {
            list(out, "outputs", &mut states().map(|state| json!(moore.output(state)).to_string()))?
        }
        Machine::Mealy(_) => {}
        _ => list(out, "accept", &mut graph.accepting_states().map(name))?,
    }
    out.text("  \"transitions\": [");
    let (mut labels, mut separator) = (LabelCache::new(alphabet, |set| Ok(items(set))), "");
    let side = |is_left: bool| if is_left { "\"left\"" } else { "\"right\"" };
    for_each_edge(machine, |edge| {
        out.line(std::mem::replace(&mut separator, ","))?;
        out.text("    {\"from\": ").text(&name(edge.from));
        match edge.reads {
            Reads::Epsilon => out.text(", \"word\": []"),
            Reads::Symbols(classes) => out.text(", \"on\": ").text(labels.get(classes)?),
            Reads::End(end) => out.text(", \"end\": ").text(side(end == TapeEnd::Left)),
            Reads::Word(word) => {
                let places: Vec<_> = word
                    .iter()
                    .map(|classes| labels.get(classes).map(String::from))
                    .collect::<Result<_, _>>()?;
                out.text(", \"word\": [").text(&places.join(", ")).text("]")
            }
        };
        out.text(", \"to\": ").text(&name(edge.to));
        edge.output.map(|output| out.text(", \"output\": ").text(&json!(output).to_string()));
        edge.direction.map(|direction| {
            out.text(", \"direction\": ").text(side(direction == Direction::Left))
        });
        out.text("}");
        Ok(())
    })?;
    out.line("\n  ]\n}")
}
