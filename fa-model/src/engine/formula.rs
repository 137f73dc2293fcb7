//! Boolean formulas over bit variables: `!`, then `&`, then `|`, parentheses, `\true` and `\false`.
//!
//! A part can be named, as in `$1=(a&b)`, and used again as `$1`. Only that keeps the text of every
//! set as small as its diagram.

use hashbrown::HashMap;

use super::fault::{Parsed, refuse};
use crate::{BitVectors, Decision};

/// Printing nests two levels for each variable.
const MAX_DEPTH: usize = 3 * BitVectors::MAX_VARIABLES;
/// A formula with more literals than this names its repeated parts.
const MAX_UNSHARED: u64 = 200;

fn is_name_char(c: char) -> bool {
    !c.is_whitespace() && !"!&|()=".contains(c)
}

fn constant(name: &str) -> Option<bool> {
    name.trim_start_matches('\\').parse().ok()
}

/// Whether a variable with this name can stand in a formula and in a list.
pub fn is_variable(name: &str) -> bool {
    name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_alphanumeric() || "_.'-".contains(c))
        && constant(name).is_none()
}

/// The variables that a formula mentions.
pub fn variables(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !is_name_char(c)).filter(|name| is_variable(name))
}

/// The assignments in `space` that satisfy a formula.
pub fn parse(text: &str, space: &BitVectors) -> Parsed<BitVectors> {
    let mut parser = Parser { rest: text, space, named: HashMap::new() };
    let set = parser.disjunction(0)?;
    if !parser.rest.trim().is_empty() {
        refuse!(parser.rest.trim(), "`&`, `|` or the end of the formula should stand here");
    }
    Ok(set)
}

struct Parser<'a> {
    rest: &'a str,
    space: &'a BitVectors,
    named: HashMap<&'a str, BitVectors>,
}

impl Parser<'_> {
    fn eat(&mut self, c: char) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(c).map(|rest| self.rest = rest).is_some()
    }

    fn disjunction(&mut self, depth: usize) -> Parsed<BitVectors> {
        // Terms are joined like the digits of a counter, so a long formula costs n log n.
        let (mut parts, mut count) = (Vec::<BitVectors>::new(), 0_usize);
        loop {
            let mut set = self.conjunction(depth)?;
            let is_last = !self.eat('|');
            let carries = if is_last { parts.len() } else { count.trailing_ones() as usize };
            for part in parts.drain(parts.len() - carries..).rev() {
                set = part.union(&set)?;
            }
            if is_last {
                return Ok(set);
            }
            parts.push(set);
            count += 1;
        }
    }

    fn conjunction(&mut self, depth: usize) -> Parsed<BitVectors> {
        let mut set = self.factor(depth)?;
        while self.eat('&') {
            set = set.intersection(&self.factor(depth)?)?;
        }
        Ok(set)
    }

    fn factor(&mut self, depth: usize) -> Parsed<BitVectors> {
        if depth > MAX_DEPTH {
            refuse!(self.rest, "the formula nests deeper than {MAX_DEPTH} levels");
        }
        if self.eat('!') {
            return Ok(self.factor(depth + 1)?.complement());
        }
        if self.eat('(') {
            let set = self.disjunction(depth + 1)?;
            if !self.eat(')') {
                refuse!(self.rest, "a `)` is missing here");
            }
            return Ok(set);
        }
        let name;
        (name, self.rest) =
            self.rest.split_at(self.rest.find(|c| !is_name_char(c)).unwrap_or(self.rest.len()));
        if name.starts_with('$') && self.eat('=') {
            let set = self.factor(depth + 1)?;
            self.named.insert(name, set);
        }
        let by_value = |value| if value { self.space.clone() } else { self.space.complement() };
        match self
            .space
            .variable(name)
            .or_else(|| constant(name).map(by_value))
            .or_else(|| self.named.get(name).cloned())
        {
            Some(set) => Ok(set),
            None if name.is_empty() => refuse!(name, "a variable is missing here"),
            None => refuse!(name, "`{name}` is not a bit variable"),
        }
    }
}

/// The formula of a set, in parentheses and without blanks.
pub fn print(set: &BitVectors) -> String {
    print_with(set, unshared_size(set) > MAX_UNSHARED)
}

/// The number of literals in a set's formula if no part is named.
pub fn unshared_size(set: &BitVectors) -> u64 {
    let mut sizes: Vec<u64> = Vec::new();
    for decision in set.decisions() {
        sizes.push(match decision {
            Decision::Answer(_) => 0,
            Decision::Test { next: [low, high], .. } => {
                sizes[low].saturating_add(sizes[high]).saturating_add(1)
            }
        });
    }
    sizes.pop().unwrap_or(0)
}

pub fn print_with(set: &BitVectors, shares: bool) -> String {
    let decisions = set.decisions();
    let mut uses = vec![0_u32; decisions.len()];
    for decision in decisions.iter().filter(|_| shares) {
        if let Decision::Test { next, .. } = decision {
            next.iter().for_each(|&part| uses[part] += 1);
        }
    }
    let mut printer = Printer {
        variables: set.variables(),
        is_named: vec![false; uses.len()],
        uses,
        decisions,
        text: "(".into(),
    };
    printer.decision(printer.decisions.len() - 1, false);
    printer.text + ")"
}

struct Printer<'a> {
    variables: &'a [String],
    decisions: Vec<Decision>,
    uses: Vec<u32>,
    is_named: Vec<bool>,
    text: String,
}

impl Printer<'_> {
    /// Recurses once for each variable.
    fn decision(&mut self, id: usize, is_factor: bool) {
        let (variable, [low, high]) = match self.decisions[id] {
            Decision::Answer(value) => {
                return self.text.push_str(if value { "\\true" } else { "\\false" });
            }
            Decision::Test { variable, next } => (&self.variables[variable], next),
        };
        let is_shared = self.uses[id] > 1;
        if is_shared {
            self.text.push_str(&format!("${id}"));
            if std::mem::replace(&mut self.is_named[id], true) {
                return;
            }
            self.text.push('=');
        }
        // Decisions 0 and 1 are the answers no and yes.
        let branches = [("!", low), ("", high)].into_iter().filter(|branch| branch.1 != 0);
        let is_wrapped = is_shared || is_factor && low != 0 && high != 0;
        if is_wrapped {
            self.text.push('(');
        }
        for (at, (sign, next)) in branches.enumerate() {
            self.text.extend([["", "|"][at], sign, variable]);
            if next != 1 {
                self.text.push('&');
                self.decision(next, true);
            }
        }
        if is_wrapped {
            self.text.push(')');
        }
    }
}
