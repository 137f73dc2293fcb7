//! Reads the syntax of textbooks and of JFLAP, with a stack of open parentheses.

use std::str::CharIndices;

use super::terms::{Term, TermId, Terms};
use super::{Error, Syntax};

/// The characters that must be escaped to be symbols.
pub(super) const RESERVED: &str = "+|∪*()ελΛϵ∅\\\"";

#[derive(Default)]
struct Group {
    opened_at: usize,
    choices: Vec<TermId>,
    factors: Vec<TermId>,
}

pub(super) fn parse(text: &str, syntax: Syntax, terms: &mut Terms) -> Result<TermId, Error> {
    let refuse = |message: &str, at: usize| {
        let width = text[at..].chars().next().map_or(0, char::len_utf8);
        Error::Parse { message: message.to_owned(), span: at..at + width }
    };
    let end_choice = |group: &mut Group, terms: &mut Terms, at: usize| {
        if group.factors.is_empty() {
            let hint = if text[..at].trim_end().ends_with('+') {
                "; `+` is union here, so write `aa*` for one or more"
            } else {
                "; write `ε` for the empty word"
            };
            return Err(refuse(&format!("an expression is missing{hint}"), at));
        }
        group.choices.push(terms.sequence(&std::mem::take(&mut group.factors)));
        Ok(())
    };
    let is_textbook = syntax == Syntax::Textbook;
    let (mut outer, mut group) = (Vec::new(), Group::default());
    let mut chars = text.char_indices();
    while let Some((at, c)) = chars.next() {
        let factor = match c {
            _ if is_textbook && c.is_whitespace() => continue,
            '+' | '|' | '∪' if is_textbook || c == '+' => {
                end_choice(&mut group, terms, at)?;
                continue;
            }
            '(' => {
                outer.push(std::mem::replace(
                    &mut group,
                    Group { opened_at: at, ..Group::default() },
                ));
                continue;
            }
            ')' => {
                let parent = outer.pop().ok_or_else(|| refuse("this `)` closes nothing", at))?;
                end_choice(&mut group, terms, at)?;
                terms.choice(&std::mem::replace(&mut group, parent).choices)
            }
            '*' => {
                let base =
                    group.factors.pop().ok_or_else(|| refuse("this `*` follows nothing", at))?;
                terms.add(Term::Repeat { base, min: 0, max: None })
            }
            'ε' | 'ϵ' | 'λ' | 'Λ' => TermId::EMPTY,
            '!' if !is_textbook => TermId::EMPTY,
            '∅' if is_textbook => TermId::NOTHING,
            '\\' if is_textbook => terms.symbols(
                escaped(&mut chars).ok_or_else(|| refuse("this escape is incomplete", at))?,
            ),
            '"' if is_textbook => {
                let name = quoted(&mut chars)
                    .ok_or_else(|| refuse("this quoted symbol is empty or never closed", at))?;
                terms.symbols(name.as_str())
            }
            _ => terms.symbols(c),
        };
        group.factors.push(factor);
    }
    if !outer.is_empty() {
        return Err(refuse("this `(` is never closed", group.opened_at));
    }
    end_choice(&mut group, terms, text.len())?;
    Ok(terms.choice(&group.choices))
}

/// The character after a backslash, where `u{…}` gives a code point.
fn escaped(chars: &mut CharIndices<'_>) -> Option<char> {
    let Some(rest) = chars.as_str().strip_prefix("u{") else { return chars.next().map(|(_, c)| c) };
    let digits = rest.split_once('}')?.0;
    chars.nth(digits.len() + 2);
    char::from_u32(u32::from_str_radix(digits, 16).ok()?)
}

fn quoted(chars: &mut CharIndices<'_>) -> Option<String> {
    let mut name = String::new();
    loop {
        match chars.next()?.1 {
            '"' => return Some(name).filter(|name| !name.is_empty()),
            '\\' => name.push(escaped(chars)?),
            c => name.push(c),
        }
    }
}
