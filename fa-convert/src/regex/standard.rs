//! Reads the syntax of the `regex` crate, through regex-syntax, and look-around besides.

mod advice;
mod class_sets;
mod look_around;
mod lowering;
mod survey;

use fa_model::engine::Meter;
use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{self, Hir, HirKind, Look};

use super::error::Error;
use super::parsed::{MAX_NESTING, Parsed};
use super::terms::Terms;
use class_sets::Failure;
use look_around::Groups;
use lowering::Lowering;

/// What the trees of regex-syntax take for a byte of text. It builds them without a pause, so this
/// much is reserved beforehand.
const TREE_BYTES_PER_BYTE: usize = 200;

/// `is_whole` says that the expression is matched against the whole of a text.
pub(super) fn parse(
    text: &str,
    is_whole: bool,
    terms: &mut Terms,
    meter: &mut Meter<'_>,
) -> Result<Parsed, Error> {
    let limits = meter.limits();
    meter.reserve(TREE_BYTES_PER_BYTE.saturating_mul(text.len()))?;
    let (mut syntax, groups) = match tree(text) {
        Err(error) if *error.kind() == ast::ErrorKind::UnsupportedLookAround => {
            look_around::parse(text, tree)
        }
        plain => plain.map(|syntax| (syntax, Groups::new())),
    }
    .map_err(|error| advice::of_syntax(text, &error, limits))?;
    let parsed = survey::survey(text, &syntax);
    let stand_ins = match class_sets::replace(text, &mut syntax, terms, meter) {
        Ok(stand_ins) => stand_ins,
        Err(Failure::Meaning(error)) => return Err(advice::of_meaning(text, &error, limits)),
        Err(Failure::Limit(limit)) => return Err(limit.into()),
    };
    meter.reserve(TREE_BYTES_PER_BYTE.saturating_mul(text.len()) / 2)?;

    let translate =
        |is_utf8| TranslatorBuilder::new().utf8(is_utf8).build().translate(text, &syntax);
    // `(?-u)` with `.` or a negated class is refused at first, since it could match part of a character.
    let (meaning, byte_span) = match translate(true) {
        Err(error) if *error.kind() == hir::ErrorKind::InvalidUtf8 => {
            (translate(false), Some(*error.span()))
        }
        meaning => (meaning, None),
    };
    let meaning = meaning.map_err(|error| advice::of_meaning(text, &error, limits))?;
    meter.poll()?;
    let drops_anchors = is_whole && groups.is_empty() && anchors_are_at_the_ends(&meaning);
    let Ok(root) = hir::visit(&meaning, Lowering::new(terms, &groups, &stand_ins, drops_anchors))
    else {
        let span = byte_span.unwrap_or(*syntax.span());
        let message =
            "symbols are characters, so `(?-u)` cannot match a single byte above 7F".into();
        return Err(Error::Parse { message, span: span.start.offset..span.end.offset });
    };
    Ok(Parsed { root, ..parsed })
}

fn tree(text: &str) -> Result<Ast, Box<ast::Error>> {
    Ok(ast::parse::ParserBuilder::new().nest_limit(MAX_NESTING).build().parse(text)?)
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
