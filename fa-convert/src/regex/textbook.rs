//! Reads the syntax of textbooks and of JFLAP, with a stack of open brackets.

mod doubts;
mod framing;
mod notation;
mod tokens;

use std::ops::Range;

use fa_model::SymbolSet;
use fa_model::engine::Meter;

use super::error::Error;
use super::terms::{Term, TermId, Terms};
use super::warning::Warning;
pub(super) use notation::is_reserved;
use notation::{Bracket, Token};
use tokens::Spanned;

pub(super) fn parse_jflap(
    text: &str,
    terms: &mut Terms,
    meter: &mut Meter<'_>,
) -> Result<TermId, Error> {
    build(text, &tokens::of_jflap(text, meter)?, TermId::NOTHING, terms, meter)
}

/// `Σ` stands for `alphabet` and the symbols of the text.
pub(super) fn parse(
    text: &str,
    declared: &SymbolSet,
    alphabet: &SymbolSet,
    terms: &mut Terms,
    meter: &mut Meter<'_>,
) -> Result<(TermId, Vec<Warning>), Error> {
    let tokens = tokens::of_textbook(text, declared, meter)?;
    let used = symbols_of(&tokens);
    let mut warnings = doubts::find(text, &tokens, declared, &used);
    let mut any = TermId::NOTHING;
    if let Some((_, span)) = tokens.iter().find(|token| token.0 == Token::AnySymbol) {
        let hint = "give an alphabet, or write `\\Σ` for the symbol";
        if alphabet.is_empty() && used.is_empty() {
            return Err(refusal(format!("`Σ` is any symbol, but there is none; {hint}"), span));
        }
        if alphabet.is_empty() {
            let message = format!("`Σ` is read as any symbol of this expression: {used:?}");
            warnings.push(Warning { message, hint: hint.into(), span: span.clone() });
        }
        any = terms.symbols(SymbolSet::union([alphabet, &used])?);
    }
    Ok((build(text, &tokens, any, terms, meter)?, warnings))
}

/// The symbols that the text spells out, or none if it cannot be parsed.
pub(super) fn symbols(text: &str, declared: &SymbolSet, meter: &mut Meter<'_>) -> SymbolSet {
    tokens::of_textbook(text, declared, meter).map(|tokens| symbols_of(&tokens)).unwrap_or_default()
}

fn symbols_of(tokens: &[Spanned]) -> SymbolSet {
    let symbols = tokens.iter().filter_map(|(token, _)| match token {
        Token::Symbol(symbol) => Some(symbol.as_str()),
        _ => None,
    });
    symbols.collect()
}

fn refusal(message: String, span: &Range<usize>) -> Error {
    Error::Parse { message, span: span.clone() }
}

/// What stands between two brackets, as far as it has been read.
#[derive(Default)]
struct Group {
    opener: Option<(Bracket, Range<usize>)>,
    choices: Vec<TermId>,
    factors: Vec<TermId>,
}

impl Group {
    /// Ends an alternative at `span`.
    fn end_choice(
        &mut self,
        text: &str,
        span: &Range<usize>,
        terms: &mut Terms,
    ) -> Result<(), Error> {
        if self.factors.is_empty() {
            let hint = if text[..span.start].trim_end().ends_with('+') {
                "`+` is union here, so write `a^+` or `aa*` for one or more"
            } else {
                "write `ε` for the empty word"
            };
            return Err(refusal(format!("an expression is missing; {hint}"), span));
        }
        self.choices.push(terms.sequence(&std::mem::take(&mut self.factors)));
        Ok(())
    }
}

fn build(
    text: &str,
    tokens: &[Spanned],
    any: TermId,
    terms: &mut Terms,
    meter: &mut Meter<'_>,
) -> Result<TermId, Error> {
    let refuse = |fault: &str, span: &Range<usize>| {
        refusal(format!("this `{}` {fault}", &text[span.clone()]), span)
    };
    let (mut outer, mut group) = (Vec::new(), Group::default());
    for (at, (token, span)) in tokens.iter().enumerate() {
        meter.hold(size_of_val(tokens) + size_of_val(&*outer) + terms.bytes());
        meter.tick(64)?;
        let factor = match token {
            Token::Symbol(symbol) => terms.symbols(symbol.as_str()),
            Token::AnySymbol => any,
            Token::EmptyWord => TermId::EMPTY,
            Token::EmptySet => TermId::NOTHING,
            &Token::Repeat { min, max } => {
                let base = group.factors.pop().ok_or_else(|| refuse("follows nothing", span))?;
                terms.add(Term::Repeat { base, min, max })
            }
            Token::Then if !group.factors.is_empty() && begins_factor(tokens.get(at + 1)) => {
                continue;
            }
            Token::Then => return Err(refuse("needs an expression on each side", span)),
            Token::Union => {
                group.end_choice(text, span, terms)?;
                continue;
            }
            &Token::Open(bracket) => {
                let inner = Group { opener: Some((bracket, span.clone())), ..Group::default() };
                outer.push(std::mem::replace(&mut group, inner));
                continue;
            }
            &Token::Close(bracket) => {
                let matches = group.opener.as_ref().is_some_and(|opener| opener.0 == bracket);
                let parent = outer.pop().filter(|_| matches);
                let parent = parent.ok_or_else(|| refuse("closes nothing", span))?;
                let is_empty_set =
                    bracket == Bracket::Curly && tokens[at - 1].0 == Token::Open(bracket);
                if !is_empty_set {
                    group.end_choice(text, span, terms)?;
                }
                terms.choice(&std::mem::replace(&mut group, parent).choices)
            }
        };
        group.factors.push(factor);
    }
    if let Some((_, span)) = &group.opener {
        return Err(refuse("is never closed", span));
    }
    group.end_choice(text, &(text.len()..text.len()), terms)?;
    Ok(terms.choice(&group.choices))
}

fn begins_factor(token: Option<&Spanned>) -> bool {
    token.is_some_and(|(token, _)| {
        !matches!(token, Token::Union | Token::Then | Token::Repeat { .. } | Token::Close(_))
    })
}
