//! The right side of a rule: its alternatives, their variables and terminals, and a comment.

use std::borrow::Cow;
use std::cell::Cell;

use fa_convert::grammar::Item;
use fa_model::engine::fault::{Note, Parsed, refuse};
use hashbrown::HashSet;

use crate::parsing::context::Context;
use crate::parsing::typos;
use crate::syntax::label::{self, Dialect};
use crate::syntax::lookalike::Lookalike;
use crate::syntax::scan;

const COMMENT_MARKS: [&str; 3] = ["#", "//", "/*"];
/// BNF's and Bison's words for the empty word.
const EMPTY_WORD_NAMES: [&str; 3] = ["<empty>", "<epsilon>", "%empty"];
const QUOTES: [(char, char); 3] = [('\'', '\''), ('‘', '’'), ('“', '”')];
/// No name or quoted terminal is looked for further than this.
const LONGEST_NAME: usize = 100;

pub(super) struct Alternative<'t> {
    pub text: &'t str,
    pub items: Vec<Item>,
}

/// The left sides of a grammar.
pub(super) struct Variables<'t> {
    names: Vec<&'t str>,
    known: HashSet<&'t str>,
    longest: usize,
    has_guessed: Cell<bool>,
}

impl<'t> Variables<'t> {
    pub fn new(names: impl Iterator<Item = &'t str>) -> Self {
        let names: Vec<_> = names.collect();
        let longest = names.iter().map(|name| name.len()).max().unwrap_or(0);
        Self {
            known: names.iter().copied().collect(),
            names,
            longest,
            has_guessed: Cell::new(false),
        }
    }

    /// Splits at the bars outside quotes and classes. Parentheses are terminals, and hide nothing.
    pub fn alternatives(
        &self,
        bodies: &'t str,
        context: &mut Context<'_>,
    ) -> Parsed<Vec<Alternative<'t>>> {
        let (mut alternatives, mut rest) = (Vec::new(), bodies.trim());
        loop {
            let (start, mut items, mut is_after_blank) = (rest, Vec::new(), true);
            while !rest.is_empty() && !rest.starts_with('|') {
                if is_after_blank && rest.len() < start.len() && self.is_comment(rest, context) {
                    break;
                }
                let length = match self.spelled_empty_word(rest, context).filter(|_| is_after_blank)
                {
                    Some(word) => word.len(),
                    None => self.take_item(rest, &mut items, context)?,
                };
                is_after_blank = rest[length..].starts_with(char::is_whitespace);
                rest = rest[length..].trim_start();
            }
            match start[..start.len() - rest.len()].trim_end() {
                "" => refuse!(start, "an alternative is empty"; "write `ε` for the empty word"),
                "∅" => {}
                text => alternatives.push(Alternative { text, items }),
            }
            let Some(next) = rest.strip_prefix('|') else { return Ok(alternatives) };
            rest = next.trim_start();
        }
    }

    /// A mark begins a comment if words follow it. A rule may have it as a terminal too: `S -> a # S`.
    fn is_comment(&self, text: &str, context: &mut Context<'_>) -> bool {
        let Some(mark) = COMMENT_MARKS.iter().find(|mark| text.starts_with(**mark)) else {
            return false;
        };
        let after = text[mark.len()..].split('|').next().unwrap_or_default().trim();
        if after.is_empty() || self.known.contains(after) {
            return false;
        }
        let mut symbols = mark
            .matches(|_| true)
            .chain(after.matches(|c: char| !c.is_whitespace() && !c.is_uppercase()));
        if symbols.all(|symbol| context.declares(symbol)) {
            return false;
        }
        let is_prose = after.split_whitespace().any(|word| {
            word.matches(char::is_alphabetic).count() > 2 && !self.known.contains(word)
        });
        if !is_prose {
            let note = Note::new(
                text,
                format!("`{mark}` is read as the beginning of a comment, not as a terminal"),
            );
            context
                .warnings
                .add(note.hint("write a terminal in quotes, or a comment on a line of its own"));
        }
        true
    }

    /// A word like `epsilon`, if it stands alone at the beginning of `text`.
    fn spelled_empty_word(&self, text: &'t str, context: &mut Context<'_>) -> Option<&'t str> {
        let word = text.split(|c: char| c.is_whitespace() || c == '|').next()?;
        let is_empty_word = label::is_empty_word(word)
            || EMPTY_WORD_NAMES.contains(&word)
            || matches!(Lookalike::of(word), Some(Lookalike::EmptyWord)) && !context.declares(word);
        (is_empty_word && !self.known.contains(word)).then_some(word)
    }

    /// Adds what `text` begins with to `items`, and gives its length.
    fn take_item(
        &self,
        text: &str,
        items: &mut Vec<Item>,
        context: &mut Context<'_>,
    ) -> Parsed<usize> {
        let mut prefixes =
            (1..=self.longest.min(text.len())).rev().filter_map(|length| text.get(..length));
        if let Some(variable) = prefixes.find(|name| self.known.contains(name)) {
            items.push(Item::Variable(variable.to_owned()));
            return Ok(variable.len());
        }
        if let Some(piece) = enclosed(text) {
            if piece != "\"\"" {
                items.push(Item::Terminal(Dialect::default().label(piece)?.symbols));
            }
            return Ok(piece.len());
        }
        if let Some((terminal, length)) = quoted(text).filter(|_| !context.declares("'")) {
            items.extend((!terminal.is_empty()).then(|| Item::Terminal(terminal.into())));
            return Ok(length);
        }
        let letter = text.matches(|_| true).next().unwrap_or_default();
        let piece = bracketed_name(text).filter(|_| !context.declares("<")).unwrap_or(letter);
        if label::is_empty_word(piece) {
            return Ok(piece.len());
        }
        if piece.len() > letter.len() || piece.starts_with(char::is_uppercase) {
            // The search for a near name is slow, so only the first gets one.
            let is_first = piece.len() > letter.len() && !self.has_guessed.replace(true);
            let others = self.names.iter().map(|&name| Cow::from(name));
            let guess = if is_first { typos::did_you_mean(piece, others) } else { String::new() };
            let note = Note::new(
                piece,
                format!("the variable `{piece}` has no rule, and derives nothing{guess}"),
            );
            context
                .warnings
                .add(note.hint("write a terminal that looks like a variable in quotes"));
            items.push(Item::Variable(piece.to_owned()));
        } else {
            items.push(Item::Terminal(piece.into()));
        }
        Ok(piece.len())
    }
}

/// The JSON string or the class that `text` begins with. A class has a range or an escape.
fn enclosed(text: &str) -> Option<&str> {
    let window = &text.as_bytes()[..text.len().min(1 << 16)];
    let group =
        &text[..matches!(window.first()?, b'"' | b'[').then(|| scan::group_end(window, 0))??];
    (group.starts_with('"') || group.contains(['-', '\\']) && !group.contains(' ')).then_some(group)
}

/// What stands between `opener` at the beginning of `text` and the next `closer`.
fn between(text: &str, opener: char, closer: char) -> Option<&str> {
    let rest = text.strip_prefix(opener)?;
    Some(&rest[..rest.char_indices().take(LONGEST_NAME).find(|found| found.1 == closer)?.0])
}

/// The terminal in other quotes that `text` begins with, and the length of it all. In `'A | 'B` the
/// apostrophes are terminals themselves.
fn quoted(text: &str) -> Option<(&str, usize)> {
    QUOTES.iter().find_map(|&(opener, closer)| {
        let inside = between(text, opener, closer)
            .filter(|inside| *inside == " " || !inside.contains(' '))?;
        Some((inside, opener.len_utf8() + inside.len() + closer.len_utf8()))
    })
}

/// The name like `<digit>` that `text` begins with.
fn bracketed_name(text: &str) -> Option<&str> {
    let inside = between(text, '<', '>')?;
    let is_name = inside.starts_with(char::is_alphabetic)
        && inside.chars().all(|c| c.is_alphanumeric() || "-_ '".contains(c));
    is_name.then(|| &text[..inside.len() + 2])
}
