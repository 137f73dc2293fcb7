//! From the tree of regex-syntax to terms.

use fa_model::SymbolSet;
use regex_syntax::hir::{self, Class, ClassBytes, Hir, HirKind, Look};

use super::class_sets::StandIns;
use super::look_around::Groups;
use crate::regex::classes;
use crate::regex::terms::{Side, Term, TermId, Terms};

/// The expression matches a part of a character.
pub(super) struct MatchesBytes;

pub(super) struct Lowering<'a> {
    terms: &'a mut Terms,
    groups: &'a Groups,
    stand_ins: &'a StandIns,
    /// Whether this is inside a stand-in, whose letter is no part of the expression.
    is_in_stand_in: bool,
    /// Whether all anchors are known to hold.
    drops_anchors: bool,
    done: Vec<TermId>,
}

impl<'a> Lowering<'a> {
    pub fn new(
        terms: &'a mut Terms,
        groups: &'a Groups,
        stand_ins: &'a StandIns,
        drops_anchors: bool,
    ) -> Self {
        Self { terms, groups, stand_ins, is_in_stand_in: false, drops_anchors, done: Vec::new() }
    }

    fn class_behind(&self, part: &Hir) -> Option<TermId> {
        let HirKind::Capture(group) = part.kind() else { return None };
        self.stand_ins.term_of(group.index)
    }
}

impl hir::Visitor for Lowering<'_> {
    type Output = TermId;
    type Err = MatchesBytes;

    fn finish(self) -> Result<TermId, MatchesBytes> {
        Ok(self.done[0])
    }

    fn visit_pre(&mut self, part: &Hir) -> Result<(), MatchesBytes> {
        self.is_in_stand_in |= self.class_behind(part).is_some();
        Ok(())
    }

    fn visit_post(&mut self, part: &Hir) -> Result<(), MatchesBytes> {
        if self.is_in_stand_in {
            let class = self.class_behind(part);
            self.is_in_stand_in = class.is_none();
            self.done.extend(class);
            return Ok(());
        }
        let terms = &mut *self.terms;
        let mut parts = self.done.split_off(self.done.len() - part.kind().subs().len());
        self.done.push(match part.kind() {
            HirKind::Empty => TermId::EMPTY,
            HirKind::Look(_) if self.drops_anchors => TermId::EMPTY,
            &HirKind::Look(look) => assertion(look, terms),
            HirKind::Literal(bytes) => {
                let text = str::from_utf8(&bytes.0).map_err(|_| MatchesBytes)?;
                let letters: Vec<_> = text.chars().map(|c| terms.symbols(c)).collect();
                terms.sequence(&letters)
            }
            HirKind::Class(Class::Unicode(class)) => terms.symbols(classes::from_ranges(class)),
            HirKind::Class(Class::Bytes(class)) => terms.symbols(of_bytes(class)?),
            HirKind::Repetition(_) if parts[0] == TermId::EMPTY => TermId::EMPTY,
            HirKind::Repetition(repeat) => {
                terms.add(Term::Repeat { base: parts[0], min: repeat.min, max: repeat.max })
            }
            HirKind::Capture(group) => match self.groups.get(&group.index) {
                Some(&(side, is_negated)) => {
                    terms.add(Term::Look { side, is_negated, body: parts[0] })
                }
                None => parts[0],
            },
            HirKind::Concat(_) => {
                parts.retain(|&part| part != TermId::EMPTY);
                terms.sequence(&parts)
            }
            HirKind::Alternation(_) => terms.choice(&parts),
        });
        Ok(())
    }
}

/// A class with all the bytes above ASCII has all the characters above it.
fn of_bytes(class: &ClassBytes) -> Result<SymbolSet, MatchesBytes> {
    let range = |bytes: &hir::ClassBytesRange| match (bytes.start(), bytes.end()) {
        (first, last @ ..0x80) => Ok(char::from(first)..=char::from(last)),
        (first @ ..=0x80, 0xff) => Ok(char::from(first)..=char::MAX),
        _ => Err(MatchesBytes),
    };
    class.iter().map(range).collect()
}

fn assertion(look: Look, terms: &mut Terms) -> TermId {
    use Look::*;
    let is_ascii = matches!(
        look,
        WordAscii
            | WordAsciiNegate
            | WordStartAscii
            | WordEndAscii
            | WordStartHalfAscii
            | WordEndHalfAscii
    );
    let word = || if is_ascii { classes::ascii_word() } else { classes::unicode_word() };
    match look {
        Start => terms.text_edge(Side::Behind),
        End => terms.text_edge(Side::Ahead),
        StartLF => terms.line_edge(Side::Behind, "\n"),
        EndLF => terms.line_edge(Side::Ahead, "\n"),
        StartCRLF | EndCRLF => {
            let edge =
                terms.line_edge(if look == StartCRLF { Side::Behind } else { Side::Ahead }, "\r\n");
            let outside_pair = [(Side::Behind, '\r'), (Side::Ahead, '\n')]
                .map(|(side, c)| terms.not_next_to(side, c.into()));
            let outside_pair = terms.choice(&outside_pair);
            terms.sequence(&[edge, outside_pair])
        }
        WordAscii | WordUnicode => terms.word_boundary(word(), false),
        WordAsciiNegate | WordUnicodeNegate => terms.word_boundary(word(), true),
        WordStartAscii | WordStartUnicode => terms.between(word(), [false, true]),
        WordEndAscii | WordEndUnicode => terms.between(word(), [true, false]),
        WordStartHalfAscii | WordStartHalfUnicode => {
            terms.not_next_to(Side::Behind, word().clone())
        }
        WordEndHalfAscii | WordEndHalfUnicode => terms.not_next_to(Side::Ahead, word().clone()),
    }
}
