//! Writes expressions so that they parse back to the same language.

use std::fmt::{self, Write};
use std::sync::LazyLock;

use fa_model::engine::Meter;
use fa_model::{Limits, Stage, SymbolSet};
use hashbrown::HashMap;

use super::parsed::MAX_NESTING;
use super::terms::{Side, Term, TermId};
use super::textbook::is_reserved;
use super::{Error, Regex, Syntax};

/// The textbook has no classes, so a set is a union of its symbols.
const MAX_LISTED: u128 = 1000;

/// How tightly text binds, from a union up to what a star can follow.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Union,
    Concat,
    Repeat,
    Atom,
}

enum Piece {
    Text(&'static str),
    Count(u32, Option<u32>),
    /// A term, the binding that its place needs, and its depth.
    Term(TermId, Binding, u32),
    Copies(TermId, u32, u32),
    /// Copies of `(term+ε)`.
    Optionals(TermId, u32, u32),
}

impl Regex {
    /// The expression as text.
    ///
    /// [`Syntax::Standard`] cannot hold symbols longer than a character, or a depth above 2,500.
    /// [`Syntax::Textbook`] cannot hold a class of more than 1,000 symbols.
    ///
    /// # Errors
    ///
    /// [`Error::Unprintable`] if the syntax cannot hold it, and [`Error::Limit`] at a limit.
    pub fn to_text(&self, syntax: Syntax, limits: &Limits) -> Result<String, Error> {
        let meter = &mut Meter::new(limits, Stage::Writing);
        if self.is_plain() || syntax == Syntax::Standard && !self.is_utf16 {
            return self.print(syntax, meter);
        }
        Self::from_nfa(&self.to_nfa(limits)?, syntax, limits)?.print(syntax, meter)
    }

    pub(super) fn print(&self, syntax: Syntax, meter: &mut Meter<'_>) -> Result<String, Error> {
        self.print_with(syntax, if syntax == Syntax::Standard { class } else { listed }, meter)
    }

    fn print_with(
        &self,
        syntax: Syntax,
        print_set: fn(&SymbolSet) -> Result<String, Error>,
        meter: &mut Meter<'_>,
    ) -> Result<String, Error> {
        meter.reserve(self.terms.size(self.root).try_into().unwrap_or(usize::MAX))?;
        let is_standard = syntax == Syntax::Standard;
        let (mut text, mut sets) = (String::new(), HashMap::new());
        let mut pending = vec![Piece::Term(self.root, Binding::Union, 0)];
        while let Some(piece) = pending.pop() {
            meter.hold(text.len() + self.terms.bytes());
            meter.tick(8)?;
            let start = pending.len();
            match piece {
                Piece::Text(fixed) => text.push_str(fixed),
                Piece::Count(min, max) => text.push_str(&count(min, max)),
                Piece::Copies(_, 0, _) | Piece::Optionals(_, 0, _) => {}
                Piece::Copies(id, n, depth) => pending.extend([
                    Piece::Term(id, Binding::Concat, depth),
                    Piece::Copies(id, n - 1, depth),
                ]),
                Piece::Optionals(id, n, depth) => {
                    let inner = Piece::Term(id, Binding::Union, depth);
                    pending.extend([
                        Piece::Text("("),
                        inner,
                        Piece::Text("+ε)"),
                        Piece::Optionals(id, n - 1, depth),
                    ]);
                }
                Piece::Term(_, _, depth) if is_standard && depth + 4 > MAX_NESTING => {
                    return Err(Error::Unprintable(format!(
                        "the expression nests deeper than {MAX_NESTING} levels, which only the textbook syntax allows"
                    )));
                }
                Piece::Term(id, needed, depth) => {
                    if let Term::Symbols(set) = &self.terms[id]
                        && !sets.contains_key(&id)
                    {
                        sets.insert(id, print_set(set)?);
                    }
                    let binding = self.expand(id, is_standard, depth + 2, &mut pending);
                    let is_wrapped = binding < needed;
                    if is_wrapped {
                        text.push('(');
                    }
                    text.push_str(sets.get(&id).map_or("", String::as_str));
                    if is_wrapped {
                        pending.push(Piece::Text(")"));
                    }
                }
            }
            pending[start..].reverse();
        }
        Ok(text)
    }

    /// Queues the pieces of a term in order, and tells how tightly they bind.
    fn expand(
        &self,
        id: TermId,
        is_standard: bool,
        depth: u32,
        pieces: &mut Vec<Piece>,
    ) -> Binding {
        let pick = |standard, textbook| Piece::Text(if is_standard { standard } else { textbook });
        match &self.terms[id] {
            Term::Symbols(set) if is_standard || set.len() <= 1 => Binding::Atom,
            Term::Symbols(_) => Binding::Union,
            Term::Union(parts) | Term::Concat(parts) if parts.is_empty() => {
                pieces.push(if id == TermId::EMPTY {
                    pick("()", "ε")
                } else {
                    pick(NOTHING, "∅")
                });
                Binding::Atom
            }
            Term::Union(parts) => {
                pieces.extend(
                    parts
                        .iter()
                        .flat_map(|&part| {
                            [pick("|", "+"), Piece::Term(part, Binding::Union, depth)]
                        })
                        .skip(1),
                );
                Binding::Union
            }
            Term::Concat(parts) => {
                pieces.extend(parts.iter().map(|&part| Piece::Term(part, Binding::Concat, depth)));
                Binding::Concat
            }
            &Term::Look { side, is_negated, body } => {
                let opener = match (side, is_negated) {
                    (Side::Ahead, false) => "(?=",
                    (Side::Ahead, true) => "(?!",
                    (Side::Behind, false) => "(?<=",
                    (Side::Behind, true) => "(?<!",
                };
                pieces.extend([
                    Piece::Text(opener),
                    Piece::Term(body, Binding::Union, depth),
                    Piece::Text(")"),
                ]);
                Binding::Atom
            }
            &Term::Repeat { base, min, max } => {
                let repeated = Piece::Term(base, Binding::Atom, depth);
                // `aaa` reads better than `a{3}`, and `aa+` than `a{2,}`.
                let is_letter = matches!(&self.terms[base], Term::Symbols(set) if set.len() == 1);
                let is_short =
                    is_letter && (2..=4).contains(&min) && max.is_none_or(|max| max == min);
                match max {
                    None if is_standard && is_short => {
                        pieces.extend([Piece::Copies(base, min, depth), Piece::Text("+")])
                    }
                    _ if is_standard && !is_short || (min, max) == (0, None) => {
                        pieces.extend([repeated, Piece::Count(min, max)]);
                        return Binding::Repeat;
                    }
                    None => {
                        pieces.extend([Piece::Copies(base, min, depth), repeated, Piece::Text("*")])
                    }
                    Some(0) => pieces.push(Piece::Text("ε")),
                    Some(1) if min == 0 => {
                        pieces
                            .extend([Piece::Term(base, Binding::Union, depth), Piece::Text("+ε")]);
                        return Binding::Union;
                    }
                    Some(max) => pieces.extend([
                        Piece::Copies(base, min, depth),
                        Piece::Optionals(base, max - min, depth),
                    ]),
                }
                Binding::Concat
            }
        }
    }
}

/// The standard syntax if it can hold the expression, and else the textbook's. Where neither can,
/// it is the textbook's with large sets cut short, which does not parse back.
///
/// ```
/// use fa_convert::regex::{Regex, Syntax};
///
/// assert_eq!(Regex::parse("(a + b)*c", Syntax::Textbook)?.to_string(), "(a|b)*c");
/// assert_eq!(Regex::parse(r#""SYN"*"#, Syntax::Textbook)?.to_string(), r#""SYN"*"#);
/// # Ok::<(), fa_convert::regex::Error>(())
/// ```
impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let limits = Limits::none();
        let meter = &mut Meter::new(&limits, Stage::Writing);
        let any_set = |set: &SymbolSet| Ok(listed(set).unwrap_or_else(|_| format!("{set:?}")));
        let text = self
            .print(Syntax::Standard, meter)
            .or_else(|_| self.print_with(Syntax::Textbook, any_set, meter));
        // Only an expression longer than any memory is left, and `to_string` would panic on an error.
        f.pad(&text.unwrap_or_else(|error| format!("({error})")))
    }
}

impl fmt::Debug for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Regex({self})")
    }
}

/// Unlike `[^\s\S]`, it does not make the alphabet all of Unicode.
const NOTHING: &str = "[a&&b]";

fn count(min: u32, max: Option<u32>) -> String {
    match (min, max) {
        (0, None) => "*".into(),
        (1, None) => "+".into(),
        (0, Some(1)) => "?".into(),
        (_, None) => format!("{{{min},}}"),
        (_, Some(max)) if max == min => format!("{{{min}}}"),
        (_, Some(max)) => format!("{{{min},{max}}}"),
    }
}

/// The large classes that have a short name.
static NAMED: LazyLock<Vec<(&str, SymbolSet)>> = LazyLock::new(|| {
    let set = |name: &'static str| {
        let regex = Regex::parse(name, Syntax::Standard).ok()?;
        let Term::Symbols(set) = &regex.terms[regex.root] else { return None };
        Some((name, (**set).clone()))
    };
    [".", "(?s:.)", r"\w", r"\W", r"\d", r"\D", r"\s", r"\S", r"\pL", r"\p{Lu}", r"\p{Ll}"]
        .into_iter()
        .filter_map(set)
        .collect()
});

/// A set in the standard syntax.
fn class(set: &SymbolSet) -> Result<String, Error> {
    if !set.names().is_empty() || set.vectors().is_some() {
        let name = set
            .iter()
            .find(|symbol| symbol.chars().nth(1).is_some())
            .or(set.first())
            .unwrap_or_default();
        return Err(Error::Unprintable(format!(
            "the symbol `{name}` is not one character, which only the textbook syntax allows"
        )));
    }
    let mut text = String::new();
    match set.len() {
        0 => return Ok(NOTHING.into()),
        1 => set.ranges().for_each(|range| escape(*range.start(), r"\.+*?()|[]{}^$", &mut text)),
        2..20 => text = format!("[{}]", members(set)),
        _ => {
            let others = SymbolSet::unicode().without(set);
            let mut forms: Vec<_> = NAMED
                .iter()
                .filter(|named| named.1 == *set)
                .map(|named| named.0.to_owned())
                .collect();
            for (sign, set) in
                [("", set), ("^", &others)].into_iter().filter(|form| !form.1.is_empty())
            {
                forms.push(format!("[{sign}{}]", members(set)));
                for (name, named) in NAMED.iter().filter(|named| named.0.starts_with('\\')) {
                    let (extra, missing) = (set.without(named), named.without(set));
                    let minus = if missing.is_empty() {
                        String::new()
                    } else {
                        format!("--[{}]", members(&missing))
                    };
                    forms.push(format!("[{sign}{name}{}{minus}]", members(&extra)));
                }
            }
            text = forms.into_iter().min_by_key(String::len).unwrap_or_default();
        }
    }
    Ok(text)
}

/// What stands between the brackets of a class.
fn members(set: &SymbolSet) -> String {
    let mut text = String::new();
    for range in set.ranges() {
        let (first, last, len) = (*range.start(), *range.end(), range.count());
        escape(first, r"\[]^-", &mut text);
        if len > 1 {
            if len > 2 {
                text.push('-');
            }
            escape(last, r"\[]^-", &mut text);
        }
    }
    text
}

/// A set in the textbook syntax.
fn listed(set: &SymbolSet) -> Result<String, Error> {
    if set.len() > MAX_LISTED {
        return Err(Error::Unprintable(format!(
            "the textbook syntax has no classes, and one here has {} symbols",
            set.len()
        )));
    }
    let symbol = |symbol: String| {
        let mut text = String::new();
        let is_name = symbol.chars().nth(1).is_some();
        for c in symbol.chars() {
            escape_textbook(
                c,
                if is_name { matches!(c, '\\' | '"') } else { is_reserved(c) },
                &mut text,
            );
        }
        if is_name { format!("\"{text}\"") } else { text }
    };
    Ok(if set.is_empty() {
        "∅".into()
    } else {
        set.iter().map(symbol).collect::<Vec<_>>().join("+")
    })
}

fn is_visible(c: char) -> bool {
    c.is_ascii_graphic() || !c.is_whitespace() && c.escape_debug().len() == 1
}

fn escape(c: char, reserved: &str, text: &mut String) {
    let _ = match c {
        '\n' | '\t' | '\r' => write!(text, "{}", c.escape_default()),
        _ if reserved.contains(c) => write!(text, "\\{c}"),
        _ if c == ' ' || is_visible(c) => write!(text, "{c}"),
        _ => write!(text, "\\x{{{:X}}}", u32::from(c)),
    };
}

fn escape_textbook(c: char, is_reserved: bool, text: &mut String) {
    let _ = match c {
        _ if is_reserved => write!(text, "\\{c}"),
        _ if is_visible(c) => write!(text, "{c}"),
        _ => write!(text, "{}", c.escape_unicode()),
    };
}
