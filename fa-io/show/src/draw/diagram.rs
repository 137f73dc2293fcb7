//! What a picture shows, before it has positions.

use std::collections::BTreeMap;

use fa_formats::Error;
use fa_formats::internal::Highlights;
use fa_formats::internal::{is_empty_word, is_visible};
use fa_model::engine::Meter;
use fa_model::engine::edges::{Reads, for_each_edge};
use fa_model::engine::formula;
use fa_model::{Alphabet, ClassId, Machine, StateNames, SymbolSet};
use unicode_width::UnicodeWidthStr;

use super::geometry::Point;

/// Past these a picture cannot be read, and layout takes long.
const MAX_STATES: usize = 150;
const MAX_ARROWS: usize = 500;

pub(super) const FONT_SIZE: f64 = 14.0;
pub(super) const LINE_HEIGHT: f64 = 16.0;
const CHARACTER_WIDTH: f64 = 8.2;
const MAX_LABEL_LINES: usize = 8;
const MAX_LINE: usize = 48;

pub(super) struct Node {
    pub lines: Vec<String>,
    /// How many of those are its name, and not its output.
    pub name_lines: usize,
    pub is_start: bool,
    pub is_accepting: bool,
    pub is_highlighted: bool,
    pub radius: f64,
    /// Where its author put it.
    pub position: Option<Point>,
}

pub(super) struct Arrow {
    pub from: usize,
    pub to: usize,
    pub lines: Vec<String>,
    pub is_highlighted: bool,
}

pub(super) struct Diagram {
    pub nodes: Vec<Node>,
    pub arrows: Vec<Arrow>,
}

/// The room that some lines of text take.
pub(super) fn extent(lines: &[String]) -> Point {
    let widest = lines.iter().map(|line| line.width()).max().unwrap_or(0);
    Point::new(CHARACTER_WIDTH * widest as f64, LINE_HEIGHT * lines.len() as f64)
}

impl Diagram {
    pub fn new(
        machine: &Machine,
        names: &StateNames,
        highlights: &Highlights,
        meter: &Meter<'_>,
    ) -> Result<Self, Error> {
        let graph = machine.graph();
        let alphabet = graph.alphabet();
        meter.clone().states(graph.outer_state_count())?;
        meter.capacity(graph.outer_state_count(), MAX_STATES, "states")?;
        let mut labels = BTreeMap::<_, Vec<String>>::new();
        for_each_edge::<Error>(machine, |edge| {
            let mut text = match edge.reads {
                Reads::Epsilon => "ε".into(),
                Reads::Symbols(classes) => show_set(alphabet, classes)?,
                Reads::End(end) => end.to_string(),
                Reads::Word(word) => {
                    let places: Vec<_> = word
                        .iter()
                        .map(|classes| show_set(alphabet, classes))
                        .collect::<Result<_, _>>()?;
                    let grouped = |place: &String| match place.as_str() {
                        "','" => ",".into(),
                        _ if place.chars().count() > 1 => format!("({place})"),
                        _ => place.clone(),
                    };
                    // Quotes tell the word a,b from the choice.
                    let text: String = places.iter().map(grouped).collect();
                    if places.iter().any(|place| place == "','") {
                        format!("\"{text}\"")
                    } else {
                        text
                    }
                }
            };
            text.extend(edge.output.map(|output| format!(" / {}", show_text(output))));
            text.extend(edge.direction.map(|direction| format!(" / {direction}")));
            labels.entry((edge.from, edge.to)).or_default().push(text);
            Ok(meter.capacity(labels.len(), MAX_ARROWS, "arrows")?)
        })?;
        let has_effects = matches!(machine, Machine::Mealy(_) | Machine::TwoWay(_));
        let arrow = |((from, to), texts): ((fa_model::StateId, _), Vec<String>)| Arrow {
            from: from.index(),
            to: fa_model::StateId::index(to),
            lines: shortened(if has_effects { texts } else { wrapped(&texts.join(","), 16) }),
            is_highlighted: highlights.contains(&(from, Some(to))),
        };
        let node = |state| {
            let name = show_text(&names.get(state));
            let mut lines = shortened(wrapped(&name, (3 * name.width()).isqrt().max(9)));
            let name_lines = lines.len();
            if let Machine::Moore(moore) = machine {
                lines.extend(shortened(vec![format!("/ {}", show_text(moore.output(state)))]));
            }
            let is_accepting = machine.is_accepting(state);
            let radius = (extent(&lines).length() / 2.0 + 4.0).max(18.0)
                + if is_accepting { 4.0 } else { 0.0 };
            Node {
                lines,
                name_lines,
                is_start: graph.starts().contains(&state),
                is_accepting,
                is_highlighted: highlights.contains(&(state, None)),
                radius,
                position: names.position(state).map(|given| Point::new(given.x, given.y)),
            }
        };
        Ok(Self {
            nodes: graph.states().take(graph.outer_state_count()).map(node).collect(),
            arrows: labels.into_iter().map(arrow).collect(),
        })
    }
}

/// A line of a state's name in pieces, each with whether it is a subscript, as the 0 of `q0` and `{q0,p}` is.
pub(super) fn with_subscripts(line: &str) -> Vec<(&str, bool)> {
    let (mut pieces, mut done, mut at) = (Vec::new(), 0, 0);
    for word in line.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_') {
        let name = word.trim_end_matches(|c: char| !c.is_alphanumeric() && c != '_');
        let digits = name.strip_prefix(char::is_alphabetic).unwrap_or_default();
        if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) {
            pieces.extend([(&line[done..at + name.len() - digits.len()], false), (digits, true)]);
            done = at + name.len();
        }
        at += word.len();
    }
    pieces.extend((done < line.len()).then_some((&line[done..], false)));
    pieces
}

/// Breaks text after commas into lines of about `width` columns.
fn wrapped(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for piece in text.split_inclusive(',') {
        match lines.last_mut().filter(|line| line.width() + piece.width() <= width) {
            Some(line) => line.push_str(piece),
            None => lines.push(piece.to_owned()),
        }
    }
    lines
}

fn shortened(mut lines: Vec<String>) -> Vec<String> {
    if lines.len() > MAX_LABEL_LINES {
        lines.truncate(MAX_LABEL_LINES - 1);
        lines.push("…".into());
    }
    for line in lines.iter_mut().filter(|line| line.chars().count() > MAX_LINE) {
        *line = line.chars().take(MAX_LINE - 1).chain(['…']).collect();
    }
    lines
}

/// Text with what cannot be seen spelled out. No text is `ε`.
pub(crate) fn show_text(text: &str) -> String {
    match text {
        "" => "ε".into(),
        " " => "␣".into(),
        _ => text
            .chars()
            .map(|c| {
                if c == ' ' || is_visible(c) {
                    c.to_string()
                } else {
                    c.escape_default().to_string()
                }
            })
            .collect(),
    }
}

/// Some classes for a reader: `a,b`, `0-9`, or `not p` for nearly all of a huge alphabet.
pub(crate) fn show_set(alphabet: &Alphabet, classes: &[ClassId]) -> Result<String, Error> {
    let set = alphabet.union(classes.iter().copied())?;
    let is_most =
        set.vectors().is_none() && set.len() > 1000 && set.len() > alphabet.symbol_count() / 2;
    if !is_most {
        return Ok(show_symbols(&set));
    }
    let others = alphabet.union(alphabet.classes().filter(|class| !classes.contains(class)))?;
    Ok(if others.is_empty() { "any".into() } else { format!("not {}", show_symbols(&others)) })
}

pub(crate) fn show_symbols(set: &SymbolSet) -> String {
    let symbol = |text: &str| {
        if text == "," || is_empty_word(text) { format!("'{text}'") } else { show_text(text) }
    };
    let letter = |c: char| symbol(c.encode_utf8(&mut [0; 4]));
    let mut items = Vec::new();
    for range in set.ranges() {
        let is_run = range.clone().count() > if range.start().is_alphanumeric() { 3 } else { 5 };
        if is_run {
            items.push(format!("{}-{}", letter(*range.start()), letter(*range.end())));
        } else {
            items.extend(range.map(letter));
        }
    }
    items.extend(set.names().iter().map(|name| symbol(name)));
    items.extend(set.vectors().map(formula::print));
    if items.len() > 24 {
        items.truncate(if set.len() > 1000 { 4 } else { 20 });
        items.push(format!("… ({} symbols)", set.len()));
    }
    items.join(",")
}
