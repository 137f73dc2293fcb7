//! The shape of a document, as `docs/fa.schema.json` gives it.

use std::borrow::Cow;

use serde::Deserialize;

/// A change that older releases would misread needs a new one.
pub const VERSION: u64 = 1;

/// A string that points into the file where it can, and so has a place.
#[derive(Debug, Deserialize, Clone, PartialEq, Eq, Hash)]
pub struct Str<'t>(#[serde(borrow)] pub(super) Cow<'t, str>);

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, bound(deserialize = "'de: 't"))]
pub struct Document<'t> {
    #[serde(rename = "version")]
    pub(super) _version: u64,
    #[serde(rename = "$schema")]
    pub(super) _schema: Option<String>,
    #[serde(rename = "type")]
    pub(super) kind: Str<'t>,
    #[serde(default)]
    pub(super) variables: Vec<String>,
    pub(super) alphabet: Option<Vec<Item<'t>>>,
    pub(super) states: Vec<Str<'t>>,
    pub(super) start: Vec<Str<'t>>,
    #[serde(default)]
    pub(super) accept: Vec<Str<'t>>,
    pub(super) outputs: Option<Vec<Str<'t>>>,
    pub(super) transitions: Vec<Transition<'t>>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, bound(deserialize = "'de: 't"))]
pub struct Transition<'t> {
    pub(super) from: Str<'t>,
    pub(super) to: Str<'t>,
    pub(super) on: Option<Vec<Item<'t>>>,
    pub(super) word: Option<Vec<Vec<Item<'t>>>>,
    pub(super) end: Option<Side>,
    pub(super) output: Option<Str<'t>>,
    pub(super) direction: Option<Side>,
}

#[derive(Debug, Deserialize, Clone, Copy, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum Side {
    Left,
    Right,
}

#[derive(Debug, Deserialize, Clone, PartialEq, Eq, Hash)]
#[serde(untagged, deny_unknown_fields, bound(deserialize = "'de: 't"))]
#[serde(expecting = r#"a symbol must be a string, {"first": …, "last": …} or {"formula": …}"#)]
pub enum Item<'t> {
    Symbol(Str<'t>),
    Range { first: char, last: char },
    Formula { formula: Str<'t> },
}
