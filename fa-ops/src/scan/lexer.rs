//! Longest-match lexing in linear time.
//!
//! A scan runs until it is stuck, and falls back to the last place where a rule matched. Rescanning
//! what it overran could be quadratic, so the states that it passed there are noted as hopeless
//! (Reps), and later scans stop on meeting one. They are noted only at checkpoints, which costs
//! each scan a few more steps and saves most of the memory.

use std::ops::Range;

use fa_model::{LimitError, Limits, Moore};
use hashbrown::HashSet;

use super::dense::Dense;

/// A checkpoint is the first boundary between characters in each stretch of 2 to this power bytes.
const CHECKPOINT_BITS: u32 = 5;

/// Splits text into tokens by a Moore machine whose states print a token's name, or nothing.
///
/// `fa_convert::lexer::compile` makes such a machine from rules.
///
/// ```
/// use fa_ops::{Limits, Moore, scan::Lexer};
///
/// let mut builder = Moore::builder();
/// let [start, number, plus] = ["", "NUMBER", "PLUS"].map(|name| {
///     let state = builder.add_state();
///     builder.output(state, name);
///     state
/// });
/// builder.start(start).add_move(start, '+', plus);
/// builder.add_move(start, '0'..='9', number).add_move(number, '0'..='9', number);
///
/// let lexer = Lexer::new(&builder.build()?, &Limits::none())?;
/// let names: Vec<_> = lexer.tokens("12+3").map(|token| token.unwrap().name).collect();
/// assert_eq!(names, ["NUMBER", "PLUS", "NUMBER"]);
/// # Ok::<(), fa_ops::fa_model::BuildError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Lexer {
    machine: Moore,
    dense: Dense,
    /// Indexed like the rows of `dense`.
    is_token: Vec<bool>,
}

/// A piece of text that a rule matched.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token<'a> {
    /// The rule's name.
    pub name: &'a str,
    /// The text, which is never empty.
    pub text: &'a str,
    /// Its bytes in the input.
    pub span: Range<usize>,
}

/// Text that no rule matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{line}:{column}: no rule matches the text that begins with {found:?}")]
#[non_exhaustive]
pub struct LexError {
    /// Its first byte in the input.
    pub offset: usize,
    /// Its line, from 1.
    pub line: usize,
    /// Its column in characters, from 1.
    pub column: usize,
    /// Its first character.
    pub found: char,
}

impl Lexer {
    /// Compiles a machine. O(nk) time and memory.
    ///
    /// # Errors
    ///
    /// If a limit is reached, or the table would have 2³² cells.
    pub fn new(machine: &Moore, limits: &Limits) -> Result<Self, LimitError> {
        let dense = Dense::new(machine.domain(), limits)?;
        let prints =
            |offset| dense.state(offset).is_some_and(|state| !machine.output(state).is_empty());
        let is_token = (0..dense.targets.len() as u32).map(prints).collect();
        Ok(Self { machine: machine.clone(), dense, is_token })
    }

    /// The tokens of `text`, each the longest match at its place. Linear in the text.
    pub fn tokens<'a>(&'a self, text: &'a str) -> Tokens<'a> {
        Tokens {
            lexer: self,
            text,
            position: 0,
            hopeless: HashSet::new(),
            horizon: 0,
            overrun: Vec::new(),
        }
    }
}

/// The iterator of [`Lexer::tokens`]. It ends after an error.
#[derive(Clone, Debug)]
pub struct Tokens<'a> {
    lexer: &'a Lexer,
    text: &'a str,
    position: usize,
    /// Checkpoints and states from which no match follows. None lies past `horizon`.
    hopeless: HashSet<(usize, u32)>,
    horizon: usize,
    overrun: Vec<(usize, u32)>,
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Result<Token<'a>, LexError>;

    fn next(&mut self) -> Option<Self::Item> {
        let (Lexer { machine, dense, is_token }, start) = (self.lexer, self.position);
        let found = self.text[start..].chars().next()?;
        if start > self.horizon && !self.hopeless.is_empty() {
            self.hopeless = HashSet::new();
        }
        let (mut state, mut end, mut last_match) = (dense.start, start, (Dense::TRAP, start));
        for c in self.text[start..].chars() {
            let stretch = end >> CHECKPOINT_BITS;
            (state, end) = (dense.next(state, c), end + c.len_utf8());
            if state == Dense::TRAP {
                break;
            } else if is_token[state as usize] {
                last_match = (state, end);
                self.overrun.clear();
            } else if end >> CHECKPOINT_BITS != stretch {
                if self.hopeless.contains(&(end, state)) {
                    break;
                }
                self.overrun.push((end, state));
            }
        }
        if let Some(&(last, _)) = self.overrun.last() {
            self.horizon = self.horizon.max(last);
        }
        self.hopeless.extend(self.overrun.drain(..));
        let Some(state) = dense.state(last_match.0) else {
            self.position = self.text.len();
            let lines = self.text[..start].split('\n');
            let column = lines.clone().next_back().map_or(0, |line| line.chars().count()) + 1;
            return Some(Err(LexError { offset: start, line: lines.count(), column, found }));
        };
        self.position = last_match.1;
        Some(Ok(Token {
            name: machine.output(state),
            text: &self.text[start..self.position],
            span: start..self.position,
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn failed_overruns_are_forgotten_once_they_lie_behind() {
        let rules = ["a", "a*b", "c"].map(|rule| (rule, rule.parse().unwrap()));
        let compiled = fa_convert::lexer::compile(&rules, &Limits::none()).unwrap();
        let lexer = Lexer::new(&compiled.machine, &Limits::none()).unwrap();
        let text = format!("{0}c{0}b", "a".repeat(500));
        let mut tokens = lexer.tokens(&text);
        assert!(tokens.by_ref().take(400).all(|token| token.unwrap().name == "a"));
        assert!(!tokens.hopeless.is_empty());
        assert_eq!(tokens.by_ref().last().unwrap().unwrap().span, 501..1002);
        assert!(tokens.hopeless.is_empty());
    }
}
