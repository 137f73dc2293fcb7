//! Reads the expressions of JavaScript, Python and PCRE, with a stack of open groups.
//!
//! The three differ in a hundred small things, and no crate keeps those apart. Captures, and which of
//! several matches an engine prefers, make no difference to a language.

mod class;
mod escape;
mod group;
mod mode;
mod reader;
mod repeat;

use fa_model::{Limits, SymbolSet};

use super::error::Error;
use super::parsed::{MAX_NESTING, Parsed};
use super::terms::{Side, Term, TermId, Terms};
use escape::Escape;
use group::Opening;
pub(super) use group::unsupported;
pub(super) use mode::Dialect;
use mode::Mode;
use reader::Reader;

pub(super) fn parse(
    text: &str,
    dialect: Dialect,
    terms: &mut Terms,
    limits: &Limits,
) -> Result<Parsed, Error> {
    let mut builder = Builder {
        reader: Reader::new(text, dialect, limits),
        terms,
        outer: Vec::new(),
        group: Group::default(),
        last: Last::Nothing,
    };
    builder.reader.begin();
    loop {
        builder.reader.skip_ignored()?;
        let start = builder.reader.offset();
        let Some(c) = builder.reader.next_char() else { break };
        builder.take(c, start)?;
        builder.reader.meter.hold(builder.terms.bytes_with_sets());
        builder.reader.tick(c)?;
    }
    let Builder { reader, terms, outer, group, .. } = builder;
    if !outer.is_empty() {
        return Err(Error::Parse {
            message: "this `(` is never closed".into(),
            span: group.start..group.start + 1,
        });
    }
    reader.finish(group.into_term(terms))
}

/// What stands between two parentheses, as far as it has been read.
#[derive(Default)]
struct Group {
    start: usize,
    /// The side, and whether it is negated.
    look: Option<(Side, bool)>,
    choices: Vec<TermId>,
    factors: Vec<TermId>,
}

impl Group {
    fn end_choice(&mut self, terms: &mut Terms) {
        self.choices.push(terms.sequence(&std::mem::take(&mut self.factors)));
    }

    fn into_term(mut self, terms: &mut Terms) -> TermId {
        self.end_choice(terms);
        let body = terms.choice(&self.choices);
        self.look
            .map_or(body, |(side, is_negated)| terms.add(Term::Look { side, is_negated, body }))
    }
}

/// What a repeat would apply to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Last {
    Nothing,
    Atom,
    Repeat,
    /// The second unit of a character that is written as one.
    HalfOfPair,
}

struct Builder<'t, 'a> {
    reader: Reader<'t>,
    terms: &'a mut Terms,
    /// The groups around this one, each with the mode to go back to.
    outer: Vec<(Group, Mode)>,
    group: Group,
    last: Last,
}

impl Builder<'_, '_> {
    fn take(&mut self, c: char, start: usize) -> Result<(), Error> {
        let mode = self.reader.mode;
        if self.reader.is_quoting {
            self.push_literal(c);
            return Ok(());
        }
        if let Some(count) = self.reader.count(c, start)? {
            let base = self.group.factors.pop().filter(|_| self.last != Last::Nothing);
            let base = base.ok_or_else(|| {
                self.reader.refusal(start, "this repeat follows nothing that can be repeated")
            })?;
            if self.last == Last::Repeat && mode.dialect != Dialect::Pcre {
                return Err(self
                    .reader
                    .refusal(start, "this repeat follows another; put the first in a group"));
            }
            if self.last == Last::HalfOfPair {
                self.reader.warn_of_pair(start);
            }
            let repeat = self.reader.repeat(base, count, start, self.terms)?;
            self.push(repeat, Last::Repeat);
            return Ok(());
        }
        match c {
            '|' => {
                self.group.end_choice(self.terms);
                self.last = Last::Nothing;
            }
            '(' => self.open(start)?,
            ')' => {
                let Some((parent, mode)) = self.outer.pop() else {
                    return Err(self.reader.refusal(start, "this `)` closes nothing"));
                };
                self.reader.mode = mode;
                let term = std::mem::replace(&mut self.group, parent).into_term(self.terms);
                self.push(term, Last::Atom);
            }
            '[' => match self.reader.old_word_edge() {
                // PCRE reads these as `\b(?=\w)` and `\b(?<=\w)`, so a quantifier leaves out the `\b`.
                Some(side) => {
                    let boundary = self.terms.word_boundary(&mode.word(), false);
                    let look = self.terms.next_to(side, mode.word());
                    self.push(boundary, Last::Nothing);
                    self.push(look, Last::Atom);
                }
                None => {
                    let class = self.reader.class(start)?;
                    self.push_set(class);
                }
            },
            '.' => {
                self.reader.parsed.is_open = true;
                self.push_set(mode.dot());
            }
            '^' | '$' => {
                let anchor =
                    mode.anchor(if c == '^' { Side::Behind } else { Side::Ahead }, self.terms);
                self.push(anchor, Last::Nothing);
            }
            '\\' => match self.reader.escape(start, false)? {
                Escape::Code(code) => {
                    let set = mode.range(code, code);
                    if set.is_empty() {
                        let message =
                            "a surrogate is read as matching nothing, not as half of a character";
                        self.reader.warn(
                            start,
                            message,
                            "write the character itself; only `js:` joins a pair",
                        );
                    }
                    self.push_set(mode.ignoring_case(set));
                }
                Escape::Class(class) => self.push_set(class),
                Escape::Special(letter) => {
                    let special = mode.special(letter, self.terms);
                    self.push(special, if letter == 'R' { Last::Atom } else { Last::Nothing });
                }
            },
            _ => self.push_literal(c),
        }
        Ok(())
    }

    fn open(&mut self, start: usize) -> Result<(), Error> {
        let is_first =
            self.outer.is_empty() && self.group.choices.is_empty() && self.group.factors.is_empty();
        let before = self.reader.mode;
        if let Opening::Group(look) = self.reader.opening(start, is_first)? {
            if self.outer.len() >= MAX_NESTING as usize {
                return Err(self
                    .reader
                    .refusal(start, format!("the groups nest deeper than {MAX_NESTING} levels")));
            }
            let inner = Group { start, look, ..Group::default() };
            self.outer.push((std::mem::replace(&mut self.group, inner), before));
        }
        self.last = Last::Nothing;
        Ok(())
    }

    fn push(&mut self, term: TermId, last: Last) {
        self.group.factors.push(term);
        self.last = last;
    }

    fn push_set(&mut self, set: SymbolSet) {
        let term = self.terms.symbols(set);
        self.push(term, Last::Atom);
    }

    fn push_literal(&mut self, c: char) {
        let mode = self.reader.mode;
        let (first, second) = mode.codes(c);
        self.push_set(mode.ignoring_case(mode.range(first, first)));
        if let Some(second) = second {
            self.push_set(mode.range(second, second));
            self.last = Last::HalfOfPair;
        }
    }
}
