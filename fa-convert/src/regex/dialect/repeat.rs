//! `*`, `+`, `?` and `{m,n}`, greedy, lazy or possessive.

use super::mode::Dialect;
use super::reader::Reader;
use crate::regex::error::Error;
use crate::regex::terms::{Side, Term, TermId, Terms};

#[derive(Clone, Copy)]
pub(super) struct Count {
    min: u32,
    max: Option<u32>,
}

impl Reader<'_> {
    /// The count that `c` begins, if it begins one. Any other `{` is a symbol.
    pub fn count(&mut self, c: char, start: usize) -> Result<Option<Count>, Error> {
        Ok(Some(match c {
            '*' => Count { min: 0, max: None },
            '+' => Count { min: 1, max: None },
            '?' => Count { min: 0, max: Some(1) },
            '{' => return self.count_in_braces(start),
            _ => return Ok(None),
        }))
    }

    fn count_in_braces(&mut self, start: usize) -> Result<Option<Count>, Error> {
        let after_brace = self.rest;
        let (min, has_comma) = (self.digits(10, usize::MAX), self.eat(","));
        let max = if has_comma { self.digits(10, usize::MAX) } else { min };
        let is_closed = self.eat("}");
        if !is_closed || min.is_empty() && !(has_comma && self.mode.dialect == Dialect::Python) {
            if is_closed && !max.is_empty() {
                let message = format!(
                    "`{{,{max}}}` is read as symbols, not as a repeat as in Python and from PCRE 10.43 on"
                );
                self.warn(
                    start,
                    message,
                    format!(r"write `{{0,{max}}}` for the repeat, or `\{{` for the brace"),
                );
            }
            self.rest = after_brace;
            return Ok(None);
        }
        let number = |digits: &str| {
            let too_large = |_| self.refusal(start, format!("a count is at most {}", u32::MAX));
            (!digits.is_empty()).then(|| digits.parse::<u32>().map_err(too_large)).transpose()
        };
        let count = Count { min: number(min)?.unwrap_or(0), max: number(max)? };
        if count.max.is_some_and(|max| max < count.min) {
            return Err(self.refusal(start, "the least count is above the greatest"));
        }
        Ok(Some(count))
    }

    /// The repeat of `base`, with the mark after its count.
    pub fn repeat(
        &mut self,
        base: TermId,
        count: Count,
        start: usize,
        terms: &mut Terms,
    ) -> Result<TermId, Error> {
        let Count { min, max } = count;
        let greedy = terms.add(Term::Repeat { base, min, max });
        if self.mode.dialect == Dialect::Pcre {
            self.skip_ignored()?;
        }
        if self.is_quoting {
            return Ok(greedy);
        }
        if self.eat("?") {
            if max != Some(min) {
                self.parsed.lazy.get_or_insert(start..self.offset());
            }
            return Ok(greedy);
        }
        if self.mode.dialect == Dialect::JavaScript || !self.eat("+") {
            return Ok(greedy);
        }
        if !matches!(terms[base], Term::Symbols(_)) {
            return Err(self.refusal(
                start,
                "a possessive repeat is supported only after a single character or class",
            ));
        }
        // It stops only where the class does, or at its greatest count.
        let is_stopped = terms.add(Term::Look { side: Side::Ahead, is_negated: true, body: base });
        let stopped = terms.sequence(&[greedy, is_stopped]);
        let full = max.map(|max| terms.add(Term::Repeat { base, min: max, max: Some(max) }));
        Ok(full.map_or(stopped, |full| terms.choice(&[stopped, full])))
    }
}
