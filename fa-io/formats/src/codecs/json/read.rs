//! Reads JSON.

use std::borrow::Cow;

use fa_model::engine::fault::{Fault, Note, Parsed, Place, refuse};
use fa_model::engine::formula;
use fa_model::engine::{LabelId, Meter};
use fa_model::{BitVectors, Direction, Kind, Stage, StateId, SymbolSet, TapeEnd};
use hashbrown::HashMap;
use serde::Deserialize;
use serde_json::Value;

use crate::parsing::context::Context;
use crate::parsing::draft::{Draft, Named, noun};
use crate::parsing::state_table::StateTable;
use crate::syntax::scan;

pub(super) const VERSION: u64 = 1;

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
    let kind: Kind = document
        .kind
        .0
        .parse()
        .map_err(|error| Note::new(&*document.kind.0, format!("the type {error}")))?;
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
    labels: HashMap<Vec<Item<'t>>, LabelId>,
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

    fn label(&mut self, items: Vec<Item<'t>>) -> Parsed<LabelId> {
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
