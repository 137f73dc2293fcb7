//! Labels: symbols, lists, classes and the empty word.

use std::borrow::Cow;
use std::fmt::Write;
use std::ops::RangeInclusive;

use fa_model::engine::fault::{Parsed, refuse};
use fa_model::engine::formula;
use fa_model::{Alphabet, BitVectors, SymbolSet, TapeEnd};

use super::lookalike::{LOOSE_EMPTY_WORDS, Lookalike, bare_range};
use super::scan;
use crate::printing::markup::escape_semicolons;

const EMPTY_WORDS: [&str; 5] = ["ε", "ϵ", "eps", "λ", "Λ"];
const ELLIPSES: [&str; 3] = ["…", "...", ".."];

/// Whether the text is a way to write ε.
pub fn is_empty_word(text: &str) -> bool {
    EMPTY_WORDS.contains(&text)
}

/// What a label stands for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Choice {
    pub symbols: SymbolSet,
    pub has_empty_word: bool,
    pub ends: Vec<TapeEnd>,
}

/// What one item of a label stands for.
pub(crate) enum Meaning {
    Symbols(SymbolSet),
    EmptyWord,
}

/// What a file's labels may hold, and what they are relative to.
#[derive(Clone, Debug, Default)]
pub(crate) struct Dialect {
    /// What a negated class is taken from, if not Unicode.
    pub alphabet: Option<SymbolSet>,
    /// All bit vectors, if items in parentheses are formulas.
    pub space: Option<BitVectors>,
    pub has_tape_ends: bool,
    /// Whether `0-9` is a range, as people put it over columns and arrows.
    pub is_informal: bool,
}

impl Dialect {
    /// Reads a label, whose items are split by commas.
    pub fn label(&self, text: &str) -> Parsed<Choice> {
        self.label_with(text, |_| None)
    }

    /// [`label`](Self::label), where `overrule` may give an item another meaning.
    pub fn label_with(
        &self,
        text: &str,
        overrule: impl FnMut(&str) -> Option<Meaning>,
    ) -> Parsed<Choice> {
        let items: Vec<_> =
            if text == "," { vec![text] } else { scan::split(text, |c| c == ',').collect() };
        if items.contains(&"") {
            refuse!(text, "the list `{text}` has an empty item"; "write a comma that is a symbol in quotes");
        }
        self.choice(&items, overrule)
    }

    /// Reads the symbols of a declaration, split by blanks or commas, with or without braces.
    pub fn alphabet(&self, text: &str) -> Parsed<SymbolSet> {
        self.alphabet_with(text, |_| None)
    }

    /// [`alphabet`](Self::alphabet), where `overrule` may give an item another meaning.
    pub fn alphabet_with(
        &self,
        text: &str,
        overrule: impl Fn(&str) -> Option<Meaning>,
    ) -> Parsed<SymbolSet> {
        let text =
            scan::inside(text.trim(), '{').filter(|inside| inside.contains(',')).unwrap_or(text);
        let mut fields = Vec::new();
        scan::fields(text, &mut fields);
        let labels: Vec<_> =
            fields.iter().map(|field| self.label_with(field, &overrule)).collect::<Parsed<_>>()?;
        Ok(SymbolSet::union(labels.iter().map(|label| &label.symbols))?)
    }

    fn choice(
        &self,
        items: &[&str],
        mut overrule: impl FnMut(&str) -> Option<Meaning>,
    ) -> Parsed<Choice> {
        let (mut choice, mut sets) = (Choice::default(), Vec::new());
        for (at, &item) in items.iter().enumerate() {
            if let Some(meaning) = overrule(item) {
                match meaning {
                    Meaning::Symbols(symbols) => sets.push(symbols),
                    Meaning::EmptyWord => choice.has_empty_word = true,
                }
                continue;
            }
            match item {
                _ if is_empty_word(item)
                    || self.is_informal && LOOSE_EMPTY_WORDS.contains(&item) =>
                {
                    choice.has_empty_word = true
                }
                "⊢" | "|-" if self.has_tape_ends => choice.ends.push(TapeEnd::Left),
                "⊣" | "-|" if self.has_tape_ends => choice.ends.push(TapeEnd::Right),
                _ if ELLIPSES.contains(&item) && items.len() > 2 => {
                    sets.push(run_between(items, at)?)
                }
                "\"\"" => refuse!(item, "a symbol cannot be empty"; "write `ε` for the empty word"),
                _ => sets.push(self.item(item)?),
            }
        }
        choice.symbols = SymbolSet::union(&sets)?;
        Ok(choice)
    }

    fn item(&self, item: &str) -> Parsed<SymbolSet> {
        let is_prose =
            |inside: &str| inside.is_empty() || self.is_informal && inside.contains(", ");
        if let Some(inside) = scan::inside(item, '[').filter(|inside| !is_prose(inside)) {
            self.class(inside)
        } else if let Some(space) = self.space.as_ref().filter(|_| item.starts_with('(')) {
            Ok(formula::parse(item, space)?.into())
        } else if let Some(range) = bare_range(item).filter(|_| self.is_informal) {
            Ok(range)
        } else {
            Ok(SymbolSet::from(&*scan::literal(item)?))
        }
    }

    /// Reads what stands between the brackets of a class.
    pub fn class(&self, inside: &str) -> Parsed<SymbolSet> {
        let negated = inside.strip_prefix('^').filter(|rest| !rest.is_empty());
        let (mut rest, mut ranges) = (negated.unwrap_or(inside), Vec::new());
        while !rest.is_empty() {
            let place = rest;
            let first = class_char(&mut rest)?;
            let mut last = first;
            if let Some(after) = rest.strip_prefix('-').filter(|after| !after.is_empty()) {
                rest = after;
                last = class_char(&mut rest)?;
            }
            if last < first {
                refuse!(place, "the range `{first}-{last}` runs backwards");
            }
            ranges.push(first..=last);
        }
        let set = SymbolSet::from_iter(ranges);
        Ok(if negated.is_some() {
            self.alphabet.clone().unwrap_or_else(SymbolSet::unicode).without(&set)
        } else {
            set
        })
    }
}

fn class_char(rest: &mut &str) -> Parsed<char> {
    let (place, mut chars) = (*rest, rest.chars());
    let c = match (chars.next(), chars.clone().next()) {
        (Some('\\'), Some('u')) => {
            let (digits, after) = place
                .strip_prefix("\\u{")
                .and_then(|text| text.split_once('}'))
                .unwrap_or_default();
            chars = after.chars();
            u32::from_str_radix(digits, 16).ok().and_then(char::from_u32)
        }
        (Some('\\'), _) => match chars.next() {
            Some('n') => Some('\n'),
            Some('t') => Some('\t'),
            Some('r') => Some('\r'),
            other => other.filter(|c| !c.is_alphanumeric()),
        },
        (c, _) => c,
    };
    let Some(c) = c else {
        refuse!(place, "this escape is not known"; r"a class takes \n, \t, \r, \u{{…}} and escaped punctuation")
    };
    *rest = chars.as_str();
    Ok(c)
}

/// The symbols that the ellipsis at `at` stands for.
fn run_between(items: &[&str], at: usize) -> Parsed<SymbolSet> {
    if let Some(&[before, _, after]) = items.get(at.wrapping_sub(1)..at + 2) {
        if let (Ok(first), Ok(last)) = (before.parse::<u16>(), after.parse::<u16>())
            && first < last
        {
            let step = at
                .checked_sub(2)
                .and_then(|earlier| first.checked_sub(items[earlier].parse().ok()?))
                .unwrap_or(1);
            let numbers: Vec<_> = (first..=last)
                .step_by(step.max(1).into())
                .map(|number| number.to_string())
                .collect();
            return Ok(numbers.iter().map(String::as_str).collect());
        }
        if let Some(range) = bare_range(&format!("{before}-{after}")) {
            return Ok(range);
        }
    }
    refuse!(items[at], "it is not clear which symbols `{}` stands for", items[at]; "list them, or write a class like `[0-9]`");
}

/// Reads an output, where the empty word is no output.
pub(crate) fn output(text: &str) -> Parsed<Cow<'_, str>> {
    if is_empty_word(text) { Ok("".into()) } else { scan::literal(text) }
}

pub(crate) fn print_output(text: &str) -> String {
    let is_plain =
        scan::is_one_piece(text, "/|;") && !is_empty_word(text) && !text.starts_with(['#', '\'']);
    if text.is_empty() { "ε".into() } else { scan::quoted_unless(is_plain, text) }
}

/// A symbol, quoted if any dialect could take it for something else.
pub(crate) fn print_symbol(symbol: &str) -> String {
    let is_keyword =
        ["⊢", "⊣", "|-", "-|", "output"].iter().any(|word| symbol.eq_ignore_ascii_case(word));
    let is_plain = scan::is_one_piece(symbol, if symbol == "=" { "" } else { "/=;|" })
        && !symbol.starts_with(['#', '[', '(', '{', '\'', ':'])
        && !(is_keyword || is_empty_word(symbol) || ELLIPSES.contains(&symbol))
        && Lookalike::of(symbol).is_none()
        // A table could take `δ(q,a)` for a caption.
        && !symbol.starts_with("δ(");
    scan::quoted_unless(is_plain, symbol)
}

/// The items of a set: single symbols, classes for runs of four or more, and a formula.
pub(crate) fn print_items(set: &SymbolSet) -> Vec<String> {
    let is_scattered = set.ranges().len() > 12;
    let (runs, singles): (Vec<_>, Vec<_>) =
        set.ranges().partition(|range| is_scattered || range.clone().count() > 3);
    let mut items: Vec<_> =
        singles.into_iter().flatten().map(|c| print_symbol(c.encode_utf8(&mut [0; 4]))).collect();
    if !runs.is_empty() {
        items.push(format!("[{}]", class_members(runs)));
    }
    items.extend(set.names().iter().map(|name| print_symbol(name)));
    items.extend(set.vectors().map(formula::print));
    items
}

fn class_members(ranges: impl IntoIterator<Item = RangeInclusive<char>>) -> String {
    let mut class = String::new();
    for range in ranges {
        let (first, last, len) = (*range.start(), *range.end(), range.count());
        for (at, c) in [first, last].into_iter().take(len).enumerate() {
            if at == 1 && len > 2 {
                class.push('-');
            }
            let _ = match c {
                '\\' | ']' | '[' | '^' | '-' => write!(class, "\\{c}"),
                _ if scan::is_visible(c) && !"\"(){}".contains(c) => write!(class, "{c}"),
                _ => write!(class, "{}", c.escape_unicode()),
            };
        }
    }
    escape_semicolons(&class, "\\u{3b}")
}

/// A set of `alphabet` as one label. Nearly all of Unicode is a negated class.
pub(crate) fn print(set: &SymbolSet, alphabet: &Alphabet) -> String {
    let is_most = alphabet.is_characters() && set.len() > u128::from(char::MAX) / 2;
    match is_most.then(|| SymbolSet::unicode().without(set)).filter(|others| !others.is_empty()) {
        Some(others) => format!("[^{}]", class_members(others.ranges())),
        None => print_items(set).join(","),
    }
}
