//! The lists and formulas that name the initial and the final states.

use fa_model::StateId;
use fa_model::engine::fault::{Note, Parsed, refuse};
use hashbrown::HashSet;

use super::tokens::unquoted;
use crate::parsing::context::Warnings;
use crate::parsing::state_table::StateTable;

const OPERATORS: [char; 5] = ['!', '&', '|', '(', ')'];
const MAX_DEPTH: usize = 64;

/// Some states, or all but some.
#[derive(Default)]
pub(super) struct StateSet {
    listed: HashSet<StateId>,
    is_negated: bool,
}

impl StateSet {
    pub fn members(&self, states: &StateTable<'_>) -> Vec<StateId> {
        if self.is_negated {
            states.all().filter(|state| !self.listed.contains(state)).collect()
        } else {
            self.listed.iter().copied().collect()
        }
    }

    fn complement(self) -> Self {
        Self { is_negated: !self.is_negated, ..self }
    }

    /// Takes time for the smaller list only, so a long formula stays linear.
    pub fn union(self, other: Self) -> Self {
        let (mut small, mut large) =
            if self.listed.len() < other.listed.len() { (self, other) } else { (other, self) };
        if small.is_negated {
            small.listed.retain(|state| large.listed.contains(state) == large.is_negated);
            return small;
        }
        if large.is_negated {
            small.listed.iter().for_each(|state| _ = large.listed.remove(state));
        } else {
            large.listed.extend(small.listed);
        }
        large
    }
}

/// Reads a list, or a formula that holds for a state if it does when only that state's name is true.
pub(super) fn parse<'t>(
    tokens: &[&'t str],
    states: &mut StateTable<'t>,
    warnings: &mut Warnings,
) -> Parsed<StateSet> {
    let Some(&place) = tokens.first() else { return Ok(StateSet::default()) };
    let mut pieces: Vec<_> = tokens.iter().flat_map(|token| split_at_operators(token)).collect();
    let has_negation = pieces.contains(&"!");
    if !has_negation && pieces.contains(&"&") && !pieces.iter().any(|piece| piece.starts_with('\\'))
    {
        let cause = "`&` between states is read as Mata reads it: as a list, not as alternation";
        warnings.add(Note::new(place, cause).hint("write `|` to say so"));
        pieces.retain(|&piece| piece != "&");
    }
    let mut parser = Parser { rest: &pieces, states, place, takes_lists: !has_negation };
    let set = parser.disjunction(0)?;
    if parser.rest.is_empty() { Ok(set) } else { parser.malformed() }
}

fn split_at_operators(token: &str) -> impl Iterator<Item = &str> {
    let mut rest = token;
    std::iter::from_fn(move || {
        let end = match rest.chars().next()? {
            '"' => rest.len(),
            _ => rest.find(OPERATORS).map_or(rest.len(), |at| at.max(1)),
        };
        let piece;
        (piece, rest) = rest.split_at(end);
        Some(piece)
    })
}

struct Parser<'a, 't> {
    rest: &'a [&'t str],
    states: &'a mut StateTable<'t>,
    place: &'t str,
    /// Whether `|` may be left out.
    takes_lists: bool,
}

impl Parser<'_, '_> {
    fn malformed(&self) -> Parsed<StateSet> {
        refuse!(self.place, "this formula of states is malformed"; "write a list, `q1 | q2`, or `!q0 & !q2` for all the others")
    }

    fn eat(&mut self, operator: &str) -> bool {
        let is_next = self.rest.first().is_some_and(|&piece| piece == operator);
        self.rest = &self.rest[usize::from(is_next)..];
        is_next
    }

    fn disjunction(&mut self, depth: usize) -> Parsed<StateSet> {
        let mut set = self.conjunction(depth)?;
        while self.eat("|") || self.takes_lists && !matches!(self.rest, [] | [")", ..]) {
            set = set.union(self.conjunction(depth)?);
        }
        Ok(set)
    }

    fn conjunction(&mut self, depth: usize) -> Parsed<StateSet> {
        let mut others = self.factor(depth)?.complement();
        while self.eat("&") {
            others = others.union(self.factor(depth)?.complement());
        }
        Ok(others.complement())
    }

    fn factor(&mut self, depth: usize) -> Parsed<StateSet> {
        if depth > MAX_DEPTH {
            refuse!(self.place, "the formula nests deeper than {MAX_DEPTH} levels");
        }
        match self.rest.split_off_first().copied() {
            Some("!") => Ok(self.factor(depth + 1)?.complement()),
            Some("(") => {
                let set = self.disjunction(depth + 1)?;
                if self.eat(")") { Ok(set) } else { self.malformed() }
            }
            Some("\\true") => Ok(StateSet::default().complement()),
            Some("\\false") => Ok(StateSet::default()),
            None | Some("&" | "|" | ")") => self.malformed(),
            Some(name) => {
                Ok(StateSet { listed: [self.states.add(unquoted(name))].into(), is_negated: false })
            }
        }
    }
}
