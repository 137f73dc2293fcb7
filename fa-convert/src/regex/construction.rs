//! Thompson's construction as textbooks teach it, with every part kept.
//!
//! Each part has one start, which no move enters, and one end, which no move leaves. That takes more
//! states than [`Regex::to_nfa`] does, and is what a student is asked to draw.

use std::sync::Arc;

use fa_model::engine::Meter;
use fa_model::{Builder, LimitError, Limits, Nfa, Stage, StateId, SymbolSet};

use super::terms::{Term, TermId, Terms};
use super::{Regex, Syntax};
use crate::build;

/// It also bounds the depth of the recursion.
const MAX_FRAGMENTS: usize = 1000;
/// A parser may have made a class of `a|b`, so a small class is a union again.
const MAX_SPELLED_SYMBOLS: u128 = 8;

/// The result of [`thompson_construction`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Construction {
    /// The NFA, with its states numbered from left to right.
    pub nfa: Nfa,
    /// Each after its own parts, so that the last is the whole.
    pub fragments: Vec<Fragment>,
}

/// The machine for one part of an expression.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fragment {
    /// The part.
    pub regex: Regex,
    /// What it is.
    pub operator: Operator,
    /// Where its own parts are among the fragments.
    pub parts: Vec<usize>,
    /// Its start.
    pub start: StateId,
    /// Its end.
    pub end: StateId,
    /// The moves that it adds. They are ε-moves, except for [`Operator::Symbol`].
    pub moves: Vec<(StateId, StateId)>,
}

/// The outermost sign of an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operator {
    /// A symbol, or one of a class of more than 8.
    Symbol,
    /// ε
    EmptyWord,
    /// ∅
    EmptySet,
    /// Either of two parts.
    Union,
    /// Two parts in a row.
    Concatenation,
    /// A part any number of times.
    Star,
}

/// Builds the textbook's NFA for an expression of up to 1,000 parts. Small classes, assertions, and
/// other repeats than the star are first written with union, concatenation and star.
///
/// # Errors
///
/// If a limit is reached, or the expression has more parts.
///
/// ```
/// use fa_convert::regex::{Operator, thompson_construction};
///
/// let built = thompson_construction(&"(a|b)*".parse()?, &fa_convert::Limits::none())?;
/// let operators: Vec<_> = built.fragments.iter().map(|fragment| fragment.operator).collect();
/// assert_eq!(operators, [Operator::Symbol, Operator::Symbol, Operator::Union, Operator::Star]);
/// assert!(built.nfa.state_count() == 8 && built.nfa.accepts("abba"));
/// # Ok::<(), fa_convert::regex::Error>(())
/// ```
pub fn thompson_construction(regex: &Regex, limits: &Limits) -> Result<Construction, LimitError> {
    let plain = if regex.is_plain() {
        regex.clone()
    } else {
        Regex::from_nfa(&regex.to_nfa(limits)?, Syntax::Textbook, limits)?
    };
    let mut site = Site {
        terms: (*plain.terms).clone(),
        builder: Nfa::builder(),
        laid: Vec::new(),
        begun: 0,
        meter: Meter::new(limits, Stage::Building),
    };
    let whole = site.lay(plain.root)?;
    let Site { terms, mut builder, laid, .. } = site;
    builder.start(laid[whole].start).accept(laid[whole].end);
    if regex.is_open {
        builder.alphabet(SymbolSet::unicode());
    }
    regex.sets().for_each(|set| _ = builder.label(set.into_owned()));
    let terms = Arc::new(terms);
    let fragment = |Laid { term, operator, parts, start, end, moves }| Fragment {
        regex: Regex::new(terms.clone(), term),
        operator,
        parts,
        start,
        end,
        moves,
    };
    Ok(Construction {
        nfa: build(builder, limits)?,
        fragments: laid.into_iter().map(fragment).collect(),
    })
}

/// A fragment while its terms still grow.
struct Laid {
    term: TermId,
    operator: Operator,
    parts: Vec<usize>,
    start: StateId,
    end: StateId,
    moves: Vec<(StateId, StateId)>,
}

struct Site<'a> {
    terms: Terms,
    builder: Builder<Nfa>,
    laid: Vec<Laid>,
    begun: usize,
    meter: Meter<'a>,
}

impl Site<'_> {
    fn admit(&self, more: usize) -> Result<(), LimitError> {
        self.meter.capacity(
            self.begun.saturating_add(more),
            MAX_FRAGMENTS,
            "parts of an expression",
        )
    }

    /// Returns the place of the term's fragment.
    fn lay(&mut self, term: TermId) -> Result<usize, LimitError> {
        let term = self.written_out(term)?;
        self.admit(1 + self.terms[term].parts().len())?;
        self.begun += 1;
        let (operator, operands) = self.split(term);
        let own_state = |builder: &mut Builder<Nfa>| {
            (operator != Operator::Concatenation).then(|| builder.add_state())
        };
        let start = own_state(&mut self.builder);
        let parts: Vec<_> =
            operands.into_iter().map(|part| self.lay(part)).collect::<Result<_, _>>()?;
        let end = own_state(&mut self.builder);

        let inner: Vec<_> =
            parts.iter().map(|&part| (self.laid[part].start, self.laid[part].end)).collect();
        let (start, end) = start.zip(end).unwrap_or_else(|| (inner[0].0, inner[1].1));
        let mut moves = Vec::new();
        if operator != Operator::Concatenation {
            moves.extend(inner.iter().flat_map(|part| [(start, part.0), (part.1, end)]));
        }
        match operator {
            Operator::Symbol | Operator::EmptyWord => moves.push((start, end)),
            Operator::Concatenation => moves.push((inner[0].1, inner[1].0)),
            Operator::Star => moves.extend([(inner[0].1, inner[0].0), (start, end)]),
            Operator::EmptySet | Operator::Union => {}
        }
        for &(from, to) in &moves {
            match &self.terms[term] {
                Term::Symbols(set) => self.builder.add_move(from, (**set).clone(), to),
                _ => self.builder.add_epsilon(from, to),
            };
        }
        self.laid.push(Laid { term, operator, parts, start, end, moves });
        Ok(self.laid.len() - 1)
    }

    /// The term as one whose outermost sign is the textbook's.
    fn written_out(&mut self, mut term: TermId) -> Result<TermId, LimitError> {
        loop {
            term = match self.terms[term] {
                Term::Repeat { min: 0, max: None, .. } => return Ok(term),
                Term::Repeat { base, min, max } => {
                    self.admit(max.unwrap_or(min) as usize)?;
                    let further = match max {
                        Some(max) => {
                            vec![self.terms.choice(&[base, TermId::EMPTY]); (max - min) as usize]
                        }
                        None => vec![self.terms.add(Term::Repeat { base, min: 0, max })],
                    };
                    self.terms.sequence(&[vec![base; min as usize], further].concat())
                }
                Term::Symbols(ref set) if (2..=MAX_SPELLED_SYMBOLS).contains(&set.len()) => {
                    let set = set.clone();
                    let each: Vec<_> =
                        set.iter().map(|symbol| self.terms.symbols(symbol.as_str())).collect();
                    self.terms.choice(&each)
                }
                Term::Concat(ref parts) | Term::Union(ref parts) if parts.len() == 1 => parts[0],
                _ => return Ok(term),
            };
        }
    }

    /// The operator and its one or two operands. Longer rows are grouped from the left.
    fn split(&mut self, term: TermId) -> (Operator, Vec<TermId>) {
        let own = self.terms[term].clone();
        match (&own, own.parts().split_last()) {
            (Term::Symbols(_), _) => (Operator::Symbol, Vec::new()),
            (Term::Union(_), None) => (Operator::EmptySet, Vec::new()),
            (_, None) => (Operator::EmptyWord, Vec::new()),
            (Term::Union(_), Some((&last, rest))) => {
                (Operator::Union, vec![self.terms.choice(rest), last])
            }
            (Term::Concat(_), Some((&last, rest))) => {
                (Operator::Concatenation, vec![self.terms.sequence(rest), last])
            }
            (_, Some((&base, _))) => (Operator::Star, vec![base]),
        }
    }
}
