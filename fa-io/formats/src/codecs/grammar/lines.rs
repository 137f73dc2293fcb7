//! Sorts a grammar's lines into rules, and the prose around them.

use fa_model::engine::Meter;
use fa_model::engine::fault::{Parsed, refuse};

use crate::syntax::prose::{is_in_word, without_bullet};
use crate::syntax::scan;

const ARROW_HEADS: [&str; 10] = ["->", "→", "⟶", "::=", "=>", "⇒", "⟹", "—>", "–>", "\u{f0e0}"];
const SHAFTS: [char; 5] = ['-', '–', '—', '─', '='];
const MAX_VARIABLE_BYTES: usize = 100;

/// A variable and the text of its alternatives.
#[derive(Clone, Copy)]
pub(super) struct RuleText<'t> {
    pub variable: &'t str,
    pub bodies: &'t str,
}

#[derive(Default)]
pub(super) struct Lines<'t> {
    pub rules: Vec<RuleText<'t>>,
    /// All else: titles, and definitions of the grammar's sets.
    pub prose: Vec<&'t str>,
    /// Whether the rules share a line or stand in a set, and so are separated by punctuation.
    pub are_punctuated: bool,
    /// Whether a `P = {` is still to be closed.
    is_in_set: bool,
}

/// The lines that are neither empty nor comments, trimmed.
pub(super) fn statements(text: &str) -> impl Iterator<Item = &str> {
    let mut is_in_comment = false;
    scan::lines(text).map(str::trim).filter_map(move |mut line| {
        if is_in_comment || line.starts_with("/*") {
            let after = line.split_once("*/").map(|parts| parts.1.trim_start());
            is_in_comment = after.is_none();
            line = after?;
        }
        (!line.is_empty() && !["#", "//", ";"].iter().any(|mark| line.starts_with(mark)))
            .then_some(line)
    })
}

/// What stands before and after the arrow, if its head is at this offset.
fn around_arrow(text: &str, at: usize) -> Option<(&str, &str)> {
    let after = ARROW_HEADS.iter().find_map(|head| text[at..].strip_prefix(head))?;
    Some((text[..at].trim_end_matches(SHAFTS).trim_end(), after))
}

/// What stands before and after the first arrow.
pub(super) fn split_at_arrow(line: &str) -> Option<(&str, &str)> {
    line.char_indices().find_map(|(at, _)| around_arrow(line, at))
}

/// Whether the text could be the left side of a rule, even of one that is not linear.
pub(super) fn is_left_side(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphabetic() || c == '<')
        && !text.contains([',', ';', '\t', '|'])
}

/// The text before the capitalized word or `<name>` that it ends in, and that variable.
pub(super) fn last_variable(text: &str) -> Option<(&str, &str)> {
    let start = if text.ends_with('>') {
        text.char_indices().rev().take(MAX_VARIABLE_BYTES).find(|found| found.1 == '<')?.0
    } else {
        text.trim_end_matches(is_in_word).len()
    };
    let (before, variable) = text.split_at(start);
    variable.starts_with(|c: char| c.is_uppercase() || c == '<').then_some((before, variable))
}

/// Splits `P = {S` into the words that introduce the rules, and the first variable.
pub(super) fn introduced_variable(left: &str) -> Option<(&str, &str)> {
    let (before, variable) = last_variable(left)?;
    let before = before.trim_end();
    let is_introduction =
        before.starts_with(char::is_alphabetic) && before.ends_with(['{', ':', '=']);
    (before.is_empty() || is_introduction).then_some((before, variable))
}

pub(super) fn split<'t>(text: &'t str, meter: &mut Meter<'_>) -> Parsed<Lines<'t>> {
    let mut lines = Lines::default();
    for line in statements(text).map(without_bullet) {
        lines.add(line)?;
        meter.hold(size_of_val(&*lines.rules) + size_of_val(&*lines.prose));
        meter.tick(16 * line.len())?;
    }
    Ok(lines)
}

impl<'t> Lines<'t> {
    fn add(&mut self, line: &'t str) -> Parsed<()> {
        if let Some((bodies, last)) = line.strip_prefix('|').zip(self.rules.last()) {
            self.add_rules(last.variable, bodies);
            return Ok(());
        }
        let line = match line.strip_prefix('{').filter(|_| self.rules.is_empty()) {
            Some(rest) if !rest.contains('}') || split_at_arrow(rest).is_some() => {
                self.is_in_set = true;
                rest.trim_start()
            }
            _ => line,
        };
        let Some((left, bodies)) = split_at_arrow(line) else {
            self.add_prose(line);
            return Ok(());
        };
        let variable = match introduced_variable(left) {
            Some((before, variable)) if self.rules.is_empty() => {
                self.add_prose(before);
                variable
            }
            // A label, like `Rule 2:`.
            Some((before, variable)) if before.ends_with(':') => variable,
            _ if is_left_side(left) => left,
            _ => refuse!(line, "this is not a rule"; "write `S -> aS | b | ε`"),
        };
        if variable.len() > MAX_VARIABLE_BYTES
            || !variable.starts_with('<') && variable.contains(char::is_whitespace)
        {
            refuse!(
                variable,
                "the left side of a rule must be one variable, so the grammar is not linear"
            );
        }
        self.add_rules(variable, bodies);
        Ok(())
    }

    fn add_prose(&mut self, text: &'t str) {
        self.is_in_set = text.ends_with('{') || self.is_in_set && !text.starts_with('}');
        self.prose.extend(Some(text).filter(|text| !text.is_empty()));
    }

    /// Adds the rule of `variable`, and any that follow it on its line.
    fn add_rules(&mut self, mut variable: &'t str, mut bodies: &'t str) {
        self.are_punctuated |= self.is_in_set;
        if self.is_in_set
            && let Some((at, _)) = scan::top_level(bodies).find(|found| found.1 == '}')
        {
            self.add_prose(&bodies[at..]);
            bodies = &bodies[..at];
        }
        let mut start = 0;
        for (at, _) in scan::top_level(bodies) {
            if let Some(next) = at.checked_sub(start).and_then(|at| next_rule(&bodies[start..], at))
            {
                let (own, rule) = next;
                self.rules.push(RuleText { variable, bodies: own });
                self.are_punctuated = true;
                (variable, start) = (rule.variable, scan::offset_in(bodies, rule.bodies));
            }
        }
        self.rules.push(RuleText { variable, bodies: &bodies[start..] });
    }
}

/// If a rule has its arrow at this offset: the alternatives before that rule, and the rule. In
/// `S -> A→ | b` the arrow is a terminal.
fn next_rule(bodies: &str, at: usize) -> Option<(&str, RuleText<'_>)> {
    let (left, after) = around_arrow(bodies, at)?;
    let (before, variable) = last_variable(left)?;
    let own = before.trim_end();
    let own = own.strip_suffix([';', ',', '.']).unwrap_or(own).trim_end();
    let is_apart = own.len() < before.len() && !own.trim_start().is_empty() && !own.ends_with('|');
    let has_body = after.trim_start().starts_with(|c| c != '|');
    (is_apart && has_body && variable.len() <= MAX_VARIABLE_BYTES)
        .then_some((own, RuleText { variable, bodies: after }))
}
