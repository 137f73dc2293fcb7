//! Finds the parts of an expression that have a second likely reading.

use std::ops::Range;

use fa_model::SymbolSet;

use super::notation::{Bracket, Token, false_friend};
use super::tokens::Spanned;
use crate::regex::warning::Warning;

const EMPTY_WORD_NAMES: [&str; 3] = ["epsilon", "eps", "lambda"];

/// The warnings, each message once. `used` is the symbols in the tokens.
pub(super) fn find(
    text: &str,
    tokens: &[Spanned],
    declared: &SymbolSet,
    used: &SymbolSet,
) -> Vec<Warning> {
    const MOST: usize = 20;
    let doubts = Doubts { text, declared, used };
    let mut warnings: Vec<Warning> = Vec::new();
    for (at, (token, span)) in tokens.iter().enumerate() {
        let found = match token {
            Token::Symbol(symbol) => {
                doubts.symbol(symbol, span).or_else(|| doubts.frame(symbol, span))
            }
            Token::Repeat { .. } => doubts.power(span),
            Token::Open(Bracket::Curly) if at > 0 => doubts.count(span),
            _ => None,
        };
        if let Some((message, hint)) = found
            && warnings.len() < MOST
            && warnings.iter().all(|known| known.message != message)
        {
            warnings.push(Warning { message, hint, span: span.clone() });
        }
    }
    warnings
}

struct Doubts<'a> {
    text: &'a str,
    declared: &'a SymbolSet,
    used: &'a SymbolSet,
}

/// A message and its hint.
type Doubt = Option<(String, String)>;

impl Doubts<'_> {
    fn declares_all(&self, letters: &str) -> bool {
        letters.matches(|_| true).all(|letter| self.declared.contains(letter))
    }

    fn symbol(&self, symbol: &str, span: &Range<usize>) -> Doubt {
        let (before, from_here) = self.text.split_at(span.start);
        let written = &self.text[span.clone()];
        if let Some(name) = EMPTY_WORD_NAMES.iter().find(|name| from_here.starts_with(**name))
            && !self.declares_all(name)
        {
            return Some((
                format!("`{name}` is read as {} symbols, not as the empty word", name.len()),
                "write `ε` for that, or put blanks between the symbols".into(),
            ));
        }
        if self.declared.contains(symbol) {
            return None;
        }
        let is_spaced = before.ends_with(' ') && self.text[span.end..].starts_with(' ');
        let after = &self.text[span.end..];
        let is_between_languages =
            before.ends_with([')', '*', '}']) && after.starts_with(['(', '{', 'ε', 'λ', 'Σ']);
        let (left, right) = (before.trim_end(), after.trim_start());
        // The printer writes no spaces, and may well write `a+#`.
        let is_alternative = (left.len() < before.len() || right.len() < after.len())
            && (left.ends_with('+') || right.starts_with('+'))
            && (left.is_empty() || left.ends_with(['+', '(']))
            && (right.is_empty() || right.starts_with(['+', ')']));
        let (other, hint) = match written {
            "U" if is_spaced => ("union", "write `+` for that".to_owned()),
            "-" | "–" | "−" if is_spaced || is_between_languages => {
                ("difference", format!("expressions have none; write `\\{symbol}` for the symbol"))
            }
            "&" | "#" if is_alternative => {
                ("the empty word", format!("write `ε` for that, or `\\{symbol}` for the symbol"))
            }
            "\\ " if before.ends_with(' ') => {
                ("difference", "expressions have none; write `\" \"` for the symbol".to_owned())
            }
            r"\&" if is_spaced => {
                ("intersection", "expressions have none; write `\"&\"` for the symbol".to_owned())
            }
            "&" if is_spaced || is_between_languages => (
                "intersection",
                format!("expressions have none; write `\\{symbol}` for the symbol"),
            ),
            r"\," | r"\;" => {
                ("LaTeX's space", "leave it out, or put the expression between dollars".to_owned())
            }
            "$" if before.contains('$') => {
                ("LaTeX's delimiter", r"leave it out, or write `\$` for the symbol".to_owned())
            }
            r"\d" | r"\w" | r"\s" | r"\n" | r"\t" => {
                ("a class or an escape", "the standard syntax has those".to_owned())
            }
            _ => {
                let (other, how) = false_friend(written.parse().ok()?)?;
                (other, format!("{how}; write `\"{symbol}\"` for the symbol"))
            }
        };
        Some((format!("`{written}` is read as the symbol `{symbol}`, not as {other}"), hint))
    }

    /// In `R=0*1`, `L(0*1)` and `\(0*1\)`, only `0*1` may be the expression.
    fn frame(&self, symbol: &str, span: &Range<usize>) -> Doubt {
        let (before, after) =
            (self.text[..span.start].trim_start(), self.text[span.end..].trim_end());
        let is_name =
            || before.len() <= 8 && before.starts_with(|c: char| c.is_uppercase() || c == 'r');
        let other = match &self.text[span.clone()] {
            _ if self.declared.contains(symbol) => return None,
            "=" if is_name() => "the end of the expression's name",
            ":" if before.starts_with(char::is_uppercase) && after.starts_with(' ') => {
                "the end of a caption"
            }
            "L" | "ℒ"
                if before.trim_end().rsplit('=').next() == Some("")
                    && after.trim_start().starts_with('(') =>
            {
                "the language of an expression"
            }
            r"\(" if before.is_empty() && after.ends_with(r"\)") => "LaTeX's delimiter",
            r"\[" if before.is_empty() && after.ends_with(r"\]") => "LaTeX's delimiter",
            _ => return None,
        };
        Some((
            format!(
                "`{}` is read as the symbol `{symbol}`, not as {other}",
                &self.text[span.clone()]
            ),
            "write the expression alone".into(),
        ))
    }

    /// In `0^21`, the `1` may be a symbol.
    fn power(&self, span: &Range<usize>) -> Doubt {
        let digits = self.text[span.clone()].strip_prefix('^')?.trim_start();
        let (first, rest) = digits.split_at_checked(1).filter(|parts| !parts.1.is_empty())?;
        let is_symbol = |digit: &str| self.used.contains(digit) || self.declared.contains(digit);
        let may_be_symbols =
            rest.matches(|_| true).all(is_symbol) || self.text[span.end..].starts_with('^');
        (digits.bytes().all(|byte| byte.is_ascii_digit()) && may_be_symbols).then(|| {
            (
                format!(
                    "`^{digits}` is read as one power, not as the power {first} and then `{rest}`"
                ),
                format!("write `^{{{digits}}}` or `^{{{first}}}{rest}`"),
            )
        })
    }

    /// In `a{2,3}`, the braces may hold a count. Those with only 0 and 1 are nearly always a set.
    fn count(&self, span: &Range<usize>) -> Doubt {
        let rest = &self.text[span.end..];
        let inside = &rest[..rest.find(|c: char| !c.is_ascii_digit() && c != ',')?];
        let is_new = |digit: &str| !self.declared.contains(digit);
        let is_count = rest[inside.len()..].starts_with('}')
            && inside.split(',').count() <= 2
            && inside.matches(|c| matches!(c, '2'..='9')).any(is_new);
        is_count.then(|| {
            (
                format!("`{{{inside}}}` is read as a set of words, not as a count"),
                "write `^2` for a count, or `(2+3)` for the set".into(),
            )
        })
    }
}
