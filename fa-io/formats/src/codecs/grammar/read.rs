//! Reads a linear grammar as a machine.

use fa_convert::grammar::{self, Grammar, Item, Rule};
use fa_model::engine::fault::{Note, Parsed, Place, refuse};
use hashbrown::HashSet;

use crate::parsing::context::Context;
use crate::parsing::draft::Named;
use crate::syntax::label::{self, Dialect};
use crate::syntax::scan;

const ARROWS: [&str; 5] = ["-->", "->", "→", "⟶", "::="];
const MAX_VARIABLE_BYTES: usize = 100;
/// A rule with its names, its set of terminals and its text.
const BYTES_PER_RULE: usize = 400;

/// The variable of a line and its alternatives.
pub(crate) fn split_rule(line: &str) -> Option<(&str, &str)> {
    let (variable, bodies) = ARROWS
        .iter()
        .filter_map(|arrow| line.split_once(arrow))
        .min_by_key(|parts| parts.0.len())?;
    let variable = variable.trim();
    let is_name = variable.starts_with(|c: char| c.is_alphabetic() || c == '<')
        && !variable.contains([',', ';', '\t', '|']);
    is_name.then_some((variable, bodies))
}

pub(crate) fn read(text: &str, context: &mut Context<'_>) -> Parsed<Named> {
    let mut meter = fa_model::engine::Meter::new(context.limits, fa_model::Stage::Reading);
    let mut lines: Vec<(&str, &str)> = Vec::new();
    for line in
        scan::lines(text).map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'))
    {
        let continued =
            line.strip_prefix('|').zip(lines.last()).map(|(bodies, last)| (last.0, bodies));
        let Some((variable, bodies)) = continued.or_else(|| split_rule(line)) else {
            refuse!(line, "this is not a rule"; "write `S -> aS | b | ε`")
        };
        if variable.len() > MAX_VARIABLE_BYTES
            || !variable.starts_with('<') && variable.contains(char::is_whitespace)
        {
            refuse!(
                variable,
                "the left side of a rule must be one variable, so the grammar is not linear"
            );
        }
        lines.push((variable, bodies));
    }
    let variables: HashSet<&str> = lines.iter().map(|line| line.0).collect();
    let longest = variables.iter().map(|name| name.len()).max().unwrap_or(0);
    let (mut rules, mut shown) = (Vec::new(), Vec::new());
    for &(variable, bodies) in &lines {
        for text in alternatives(bodies).into_iter().filter(|&text| text != "∅") {
            rules.push(Rule::new(variable, body(text, &variables, longest, context)?));
            shown.push((format!("{variable} -> {text}"), text.into()));
            meter.hold(BYTES_PER_RULE * rules.len());
            meter.tick(64 * text.len())?;
        }
    }
    let Some(&(start, _)) = lines.first() else {
        refuse!(Place::FILE, "the grammar has no rule, and so no start")
    };
    to_machine(&Grammar::new(start, rules), &shown, context)
}

/// Splits at the bars outside quotes and classes. Parentheses are terminals, and hide nothing.
fn alternatives(bodies: &str) -> Vec<&str> {
    let (mut parts, mut start, mut at) = (Vec::new(), 0, 0);
    while let Some(&byte) = bodies.as_bytes().get(at) {
        if byte == b'|' {
            parts.push(bodies[start..at].trim());
            start = at + 1;
        }
        at += bodies.get(at..).and_then(enclosed).map_or(1, str::len);
    }
    parts.push(bodies[start..].trim());
    parts
}

/// The quoted symbol or the class that `text` begins with. A class has a range or an escape.
fn enclosed(text: &str) -> Option<&str> {
    let window = &text.as_bytes()[..text.len().min(1 << 16)];
    let group =
        &text[..matches!(window.first()?, b'"' | b'[').then(|| scan::group_end(window, 0))??];
    (group.starts_with('"') || group.contains(['-', '\\']) && !group.contains(' ')).then_some(group)
}

fn body(
    text: &str,
    variables: &HashSet<&str>,
    longest: usize,
    context: &mut Context<'_>,
) -> Parsed<Vec<Item>> {
    if text.is_empty() {
        refuse!(text, "an alternative is empty"; "write `ε` for the empty word");
    }
    let (mut items, mut rest) = (Vec::new(), if label::is_empty_word(text) { "" } else { text });
    while let Some(c) = rest.chars().next() {
        let variable = (1..=longest.min(rest.len()))
            .rev()
            .filter_map(|len| rest.get(..len))
            .find(|name| variables.contains(name));
        let piece = variable.or_else(|| enclosed(rest)).unwrap_or(&rest[..c.len_utf8()]);
        if variable.is_none() && c.is_uppercase() && !label::is_empty_word(piece) {
            let note = Note::new(
                piece,
                format!("the variable `{piece}` has no rule, and derives nothing"),
            );
            context.warnings.add(note.hint("write a terminal that is a capital in quotes"));
        }
        match piece {
            _ if variable.is_none() && label::is_empty_word(piece) => {}
            _ if variable.is_some() || c.is_uppercase() => {
                items.push(Item::Variable(piece.to_owned()))
            }
            _ if piece.len() > c.len_utf8() => {
                items.push(Item::Terminal(Dialect::default().label(piece)?.symbols))
            }
            _ => items.push(Item::Terminal(c.into())),
        }
        rest = rest[piece.len()..].trim_start();
    }
    Ok(items)
}

/// Converts a grammar whose rules are `shown` as in their file.
pub(crate) fn to_machine(
    grammar: &Grammar,
    shown: &[(String, Place)],
    context: &Context<'_>,
) -> Parsed<Named> {
    let hint = "in a linear grammar, a rule has at most one variable, always first or always last";
    match grammar.to_nfa(context.limits) {
        Ok((nfa, names)) => Ok((nfa.into(), names)),
        Err(grammar::Error::Limit(limit)) => Err(limit.into()),
        Err(grammar::Error::NotLinear(rule)) => {
            refuse!(shown[rule].1, "the rule `{}` is neither right-linear nor left-linear", shown[rule].0; "{hint}")
        }
        Err(grammar::Error::Mixed(right, left)) => {
            refuse!(shown[right.max(left)].1, "the rule `{}` is right-linear, but `{}` is left-linear", shown[right].0, shown[left].0; "{hint}")
        }
        Err(other) => refuse!(Place::FILE, "{other}"),
    }
}
