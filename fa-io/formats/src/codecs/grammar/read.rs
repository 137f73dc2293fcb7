//! Reads a linear grammar as a machine.

use fa_convert::grammar::{self, Grammar, Rule};
use fa_model::engine::fault::{Parsed, Place, refuse};

use super::body::{Alternative, Variables};
use crate::Form;
use crate::parsing::context::Context;
use crate::parsing::draft::Named;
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

/// The lines that are neither empty nor comments, trimmed.
pub(crate) fn statements(text: &str) -> impl Iterator<Item = &str> {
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

pub(crate) fn read(text: &str, context: &mut Context<'_>) -> Parsed<Named> {
    let mut meter = fa_model::engine::Meter::new(context.limits, fa_model::Stage::Reading);
    let mut lines: Vec<(&str, &str)> = Vec::new();
    for line in statements(text) {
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
    let variables = Variables::new(lines.iter().map(|line| line.0));
    let (mut rules, mut shown) = (Vec::new(), Vec::new());
    for &(variable, bodies) in &lines {
        for Alternative { text, items } in variables.alternatives(bodies, context)? {
            rules.push(Rule::new(variable, items));
            shown.push((format!("{variable} -> {text}"), text.into()));
            meter.hold(BYTES_PER_RULE * rules.len());
            meter.tick(64 * text.len())?;
        }
    }
    let Some(&(start, _)) = lines.first() else {
        refuse!(Place::FILE, "the grammar has no rule, and so no start")
    };
    to_machine(Grammar::new(start, rules), &shown, context)
}

/// Converts a grammar whose rules are `shown` as in their file.
pub(crate) fn to_machine(
    grammar: Grammar,
    shown: &[(String, Place)],
    context: &mut Context<'_>,
) -> Parsed<Named> {
    let hint = "in a linear grammar, a rule has at most one variable, always first or always last";
    match grammar.to_nfa(context.limits) {
        Ok((nfa, names)) => {
            context.form = Form::Grammar(grammar.into());
            Ok((nfa.into(), names))
        }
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
