//! Reads the syntax of the `regex` crate, through regex-syntax.

use std::ops::Range;

use fa_model::SymbolSet;
use regex_syntax::ast::{self, AssertionKind, Ast, ClassSetItem};
use regex_syntax::hir::{self, Class, Hir, HirKind, Look};

use super::Error;
use super::terms::{Term, TermId, Terms};

/// regex-syntax compares expressions recursively, so their depth needs a bound.
pub(super) const MAX_NESTING: u32 = 2500;

/// The expression, and its alphabet if that is all of Unicode.
pub(super) fn parse(text: &str, terms: &mut Terms) -> Result<(TermId, Option<SymbolSet>), Error> {
    let syntax = ast::parse::ParserBuilder::new().nest_limit(MAX_NESTING).build().parse(text);
    let syntax = syntax.map_err(|error| refusal(error.kind(), error.span()))?;
    let survey = ast::visit(&syntax, Survey::default())?;
    let meaning = hir::translate::Translator::new().translate(text, &syntax);
    let meaning = meaning.map_err(|error| refusal(error.kind(), error.span()))?;
    if !anchors_are_at_the_ends(&meaning) {
        let message =
            "the anchors `^` and `$` are supported only at the ends of an expression".into();
        return Err(Error::Parse { message, span: survey.anchor.unwrap_or(0..text.len()) });
    }
    let Ok(root) = hir::visit(&meaning, Lowering { terms, done: Vec::new() });
    Ok((root, survey.is_open.then(SymbolSet::unicode)))
}

fn refusal(cause: impl ToString, span: &ast::Span) -> Error {
    Error::Parse { message: cause.to_string(), span: span.start.offset..span.end.offset }
}

/// What only the written form shows.
#[derive(Default)]
struct Survey {
    /// Whether there is a `.` or a negated class.
    is_open: bool,
    anchor: Option<Range<usize>>,
}

impl ast::Visitor for Survey {
    type Output = Self;
    type Err = Error;

    fn finish(self) -> Result<Self, Error> {
        Ok(self)
    }

    fn visit_pre(&mut self, syntax: &Ast) -> Result<(), Error> {
        use AssertionKind::{EndLine, EndText, StartLine, StartText};
        match syntax {
            Ast::Dot(_) => self.is_open = true,
            Ast::ClassUnicode(class) => self.is_open |= class.is_negated(),
            Ast::ClassPerl(class) => self.is_open |= class.negated,
            Ast::ClassBracketed(class) => self.is_open |= class.negated,
            Ast::Assertion(anchor)
                if matches!(anchor.kind, StartLine | StartText | EndLine | EndText) =>
            {
                self.anchor = Some(anchor.span.start.offset..anchor.span.end.offset);
            }
            Ast::Assertion(other) => {
                return Err(refusal("word boundaries are not supported", &other.span));
            }
            _ => {}
        }
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Error> {
        self.is_open |= match item {
            ClassSetItem::Ascii(class) => class.negated,
            ClassSetItem::Unicode(class) => class.is_negated(),
            ClassSetItem::Perl(class) => class.negated,
            ClassSetItem::Bracketed(class) => class.negated,
            _ => false,
        };
        Ok(())
    }
}

/// Whether no symbol can come before a `^` or after a `$`, so that all of them always hold.
fn anchors_are_at_the_ends(root: &Hir) -> bool {
    let mut pending = vec![(root, true, true)];
    while let Some((part, is_first, is_last)) = pending.pop() {
        let reads = |part: &Hir| part.properties().maximum_len() != Some(0);
        match part.kind() {
            _ if part.properties().look_set().is_empty() => {}
            HirKind::Look(Look::Start | Look::StartLF | Look::StartCRLF) if is_first => {}
            HirKind::Look(Look::End | Look::EndLF | Look::EndCRLF) if is_last => {}
            HirKind::Look(_) => return false,
            HirKind::Concat(parts) => {
                let (first, last) = (parts.iter().position(reads), parts.iter().rposition(reads));
                pending.extend(parts.iter().enumerate().map(|(at, part)| {
                    (
                        part,
                        is_first && first.is_none_or(|first| at <= first),
                        is_last && last.is_none_or(|last| at >= last),
                    )
                }));
            }
            HirKind::Repetition(repeat) if repeat.max != Some(1) => {
                pending.push((&repeat.sub, false, false))
            }
            other => pending.extend(other.subs().iter().map(|part| (part, is_first, is_last))),
        }
    }
    true
}

struct Lowering<'a> {
    terms: &'a mut Terms,
    done: Vec<TermId>,
}

impl hir::Visitor for Lowering<'_> {
    type Output = TermId;
    type Err = std::convert::Infallible;

    fn finish(self) -> Result<TermId, Self::Err> {
        Ok(self.done[0])
    }

    fn visit_post(&mut self, part: &Hir) -> Result<(), Self::Err> {
        let terms = &mut *self.terms;
        let parts = self.done.split_off(self.done.len() - part.kind().subs().len());
        self.done.push(match part.kind() {
            HirKind::Empty | HirKind::Look(_) => TermId::EMPTY,
            // The translator refuses whatever could match invalid UTF-8, so bytes are ASCII.
            HirKind::Literal(bytes) => {
                let letters: Vec<_> =
                    String::from_utf8_lossy(&bytes.0).chars().map(|c| terms.symbols(c)).collect();
                terms.sequence(&letters)
            }
            HirKind::Class(Class::Unicode(class)) => {
                terms.symbols(SymbolSet::from_iter(class.iter().map(|r| r.start()..=r.end())))
            }
            HirKind::Class(Class::Bytes(class)) => terms.symbols(SymbolSet::from_iter(
                class.iter().map(|r| char::from(r.start())..=char::from(r.end())),
            )),
            HirKind::Repetition(repeat) => {
                terms.add(Term::Repeat { base: parts[0], min: repeat.min, max: repeat.max })
            }
            HirKind::Capture(_) | HirKind::Concat(_) => terms.sequence(&parts),
            HirKind::Alternation(_) => terms.choice(&parts),
        });
        Ok(())
    }
}
