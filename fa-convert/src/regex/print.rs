//! Writes expressions so that they parse back to the same language.

mod brackets;
mod javascript;
mod lists;
mod posix;
mod spelling;
mod style;

use fa_model::engine::Meter;
use hashbrown::HashMap;
use hashbrown::hash_map::Entry;

use super::terms::{Side, Term, TermId, Terms};
use super::{Error, Regex, Syntax};
use spelling::Binding;
use style::Style;

enum Piece {
    Text(&'static str),
    Written(String),
    /// A term, and the binding that its place needs.
    Term(TermId, Binding),
    Copies(TermId, u32),
    /// Copies of `(term+ε)`.
    Optionals(TermId, u32),
    /// A term with a count, which may take several counts of the syntax.
    Counted(TermId, u32, Option<u32>),
}

impl Regex {
    /// The terms as they are, which the syntax must have signs for.
    pub(super) fn print(&self, syntax: Syntax, meter: &mut Meter<'_>) -> Result<String, Error> {
        Printer::new(&self.terms, Style::of(syntax)).print(self.root, meter)
    }

    /// The textbook syntax with large sets cut short, which does not parse back.
    pub(super) fn sketch(&self, meter: &mut Meter<'_>) -> Result<String, Error> {
        Printer::new(&self.terms, style::SKETCH).print(self.root, meter)
    }
}

struct Printer<'a> {
    terms: &'a Terms,
    style: Style,
    sets: HashMap<TermId, (String, Binding)>,
    /// What the piece at hand has become, in order.
    pieces: Vec<Piece>,
}

impl<'a> Printer<'a> {
    fn new(terms: &'a Terms, style: Style) -> Self {
        Self { terms, style, sets: HashMap::new(), pieces: Vec::new() }
    }

    fn print(mut self, root: TermId, meter: &mut Meter<'_>) -> Result<String, Error> {
        meter.reserve(self.terms.size(root).try_into().unwrap_or(usize::MAX))?;
        let (mut text, mut pending) = (String::new(), vec![(Piece::Term(root, Binding::Union), 0)]);
        while let Some((piece, mut depth)) = pending.pop() {
            meter.hold(text.len() + self.terms.bytes());
            meter.tick(8)?;
            match piece {
                Piece::Text(fixed) => text.push_str(fixed),
                Piece::Written(written) => text.push_str(&written),
                Piece::Copies(_, 0) | Piece::Optionals(_, 0) => {}
                Piece::Copies(id, n) => {
                    self.pieces.extend([Piece::Term(id, Binding::Concat), Piece::Copies(id, n - 1)])
                }
                Piece::Optionals(id, n) => self.pieces.extend([
                    Piece::Text("("),
                    Piece::Term(id, Binding::Union),
                    Piece::Text("+ε)"),
                    Piece::Optionals(id, n - 1),
                ]),
                Piece::Counted(id, min, max) => self.count(id, min, max),
                Piece::Term(..) if depth > self.style.max_depth => {
                    return Err(Error::Unprintable(
                        "the expression nests deeper than this syntax allows, and only the textbook syntax has no bound".into(),
                    ));
                }
                Piece::Term(id, needed) => {
                    depth += self.style.depth_of_term;
                    if self.expand(id)? < needed {
                        depth += self.style.depth_of_group;
                        text.push_str(self.style.opener);
                        self.pieces.push(Piece::Text(")"));
                    }
                    text.push_str(self.sets.get(&id).map_or("", |set| &set.0));
                }
            }
            pending.extend(self.pieces.drain(..).rev().map(|piece| (piece, depth)));
        }
        Ok(text)
    }

    /// Queues the pieces of a term, or notes the text of a set, and tells how tightly that binds.
    fn expand(&mut self, id: TermId) -> Result<Binding, Error> {
        let Self { style, pieces, .. } = self;
        Ok(match &self.terms[id] {
            Term::Symbols(set) if !set.is_empty() => match self.sets.entry(id) {
                Entry::Occupied(known) => known.get().1,
                Entry::Vacant(new) => new.insert((style.set)(set)?).1,
            },
            Term::Union(parts) if !parts.is_empty() => {
                let sign = if style.has_counts { "|" } else { "+" };
                pieces.extend(
                    parts
                        .iter()
                        .flat_map(|&part| [Piece::Text(sign), Piece::Term(part, Binding::Union)])
                        .skip(1),
                );
                Binding::Union
            }
            Term::Concat(parts) if !parts.is_empty() => {
                pieces.extend(parts.iter().map(|&part| Piece::Term(part, Binding::Concat)));
                Binding::Concat
            }
            Term::Symbols(_) | Term::Union(_) | Term::Concat(_) => {
                pieces.push(Piece::Text(if id == TermId::EMPTY {
                    style.empty
                } else {
                    style.nothing
                }));
                Binding::Atom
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
                    Piece::Term(body, Binding::Union),
                    Piece::Text(")"),
                ]);
                Binding::Atom
            }
            &Term::Repeat { base, min, max } => self.repeat(base, min, max),
        })
    }

    fn repeat(&mut self, base: TermId, min: u32, max: Option<u32>) -> Binding {
        let Self { style, pieces, .. } = self;
        let set = if let Term::Symbols(set) = &self.terms[base] { Some(set) } else { None };
        // `aaa` reads better than `a{3}`, and `aa+` than `a{2,}`.
        let is_short = set.is_some_and(|set| set.len() == 1)
            && (2..=4).contains(&min)
            && max.is_none_or(|max| max == min);
        let repeated = Piece::Term(base, Binding::Atom);
        match max {
            None if min == 0 => {
                let starred = set.and_then(|set| (style.starred_set)(set));
                pieces.extend([starred.map_or(repeated, Piece::Written), Piece::Text("*")]);
                return Binding::Repeat;
            }
            _ if style.has_counts && !is_short => {
                pieces.push(Piece::Counted(base, min, max));
                if max.unwrap_or(min) <= style.max_count {
                    return Binding::Repeat;
                }
            }
            None if style.has_counts => {
                pieces.extend([Piece::Copies(base, min - 1), repeated, Piece::Text("+")])
            }
            None => pieces.extend([Piece::Copies(base, min), repeated, Piece::Text("*")]),
            Some(0) => pieces.push(Piece::Text("ε")),
            Some(1) if min == 0 => {
                pieces.extend([Piece::Term(base, Binding::Union), Piece::Text("+ε")]);
                return Binding::Union;
            }
            Some(max) => {
                pieces.extend([Piece::Copies(base, min), Piece::Optionals(base, max - min)])
            }
        }
        Binding::Concat
    }

    fn count(&mut self, base: TermId, min: u32, max: Option<u32>) {
        let most = self.style.max_count;
        self.pieces.push(Piece::Term(base, Binding::Atom));
        if max.unwrap_or(min) <= most {
            self.pieces.push(Piece::Written(count(min, max)));
        } else {
            let rest = Piece::Counted(base, min.saturating_sub(most), max.map(|max| max - most));
            self.pieces.extend([Piece::Written(count(min.min(most), Some(most))), rest]);
        }
    }
}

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
