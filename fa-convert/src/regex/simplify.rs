//! Constructors that keep expressions short, by the identities that a person would use.

use fa_model::{LimitError, SymbolSet};

use super::terms::{Term, TermId, Terms};

/// How deep common parts are factored out of a union, which bounds the recursion.
const FACTORING_DEPTH: usize = 12;
/// How many of the latest alternatives a new one is compared with.
const FACTORING_WIDTH: usize = 64;
/// A term is copied whenever it grows. So beyond these sizes, the older alternatives of a union
/// become one term, and sets of symbols stay apart.
const MAX_ALTERNATIVES: usize = 3 * FACTORING_WIDTH;
const MAX_MERGED_NAMES: usize = 64;
const MAX_MERGED_RANGES: usize = 2048;

impl Terms {
    pub fn factors(&self, id: TermId) -> Vec<TermId> {
        if let Term::Concat(parts) = &self[id] { parts.to_vec() } else { vec![id] }
    }

    pub fn alternatives(&self, id: TermId) -> Vec<TermId> {
        if let Term::Union(parts) = &self[id] { parts.to_vec() } else { vec![id] }
    }

    /// Any term as a base with the least and most times that it is repeated.
    fn as_repeat(&self, id: TermId) -> (TermId, u32, Option<u32>) {
        if let Term::Repeat { base, min, max } = self[id] {
            (base, min, max)
        } else {
            (id, 1, Some(1))
        }
    }

    /// [`as_repeat`](Self::as_repeat), which also knows `x|y*` for `(x|y+)?` when `x|y+` is next to it.
    fn as_repeat_beside(&self, id: TermId, neighbour: TermId) -> (TermId, u32, Option<u32>) {
        let base = self.as_repeat(neighbour).0;
        let is_loosened = |(&own, &other): (&TermId, &TermId)| {
            let (base, min, max) = self.as_repeat(other);
            own == other || min == 1 && self.as_repeat(own) == (base, 0, max)
        };
        match (&self[id], &self[base]) {
            (Term::Union(own), Term::Union(other))
                if id != base
                    && own.len() == other.len()
                    && own.iter().zip(other.iter()).all(is_loosened) =>
            {
                (base, 0, Some(1))
            }
            _ => self.as_repeat(id),
        }
    }

    fn starred(&self, id: TermId) -> Option<TermId> {
        if let (base, 0, None) = self.as_repeat(id) { Some(base) } else { None }
    }

    pub fn repeat(&mut self, base: TermId, min: u32, max: Option<u32>) -> TermId {
        if (min, max) == (1, Some(1)) { base } else { self.add(Term::Repeat { base, min, max }) }
    }

    pub fn star(&mut self, id: TermId) -> Result<TermId, LimitError> {
        // Under a star, x*, x+ and x? are x, and a sequence of optional parts is their union.
        let (mut pending, mut base) = (vec![id], TermId::NOTHING);
        while let Some(part) = pending.pop() {
            match &self[part] {
                Term::Union(parts) => pending.extend(parts.iter().rev()),
                Term::Concat(parts) if self.is_nullable(part) => pending.extend(parts.iter().rev()),
                &Term::Repeat { base, min: 0 | 1, .. } => pending.push(base),
                _ => base = self.union(base, part)?,
            }
        }
        Ok(if base == TermId::NOTHING { TermId::EMPTY } else { self.repeat(base, 0, None) })
    }

    pub fn concat(&mut self, left: TermId, right: TermId) -> Result<TermId, LimitError> {
        self.concat_within(left, right, FACTORING_DEPTH)
    }

    fn concat_within(
        &mut self,
        left: TermId,
        right: TermId,
        depth: usize,
    ) -> Result<TermId, LimitError> {
        if left == TermId::NOTHING || right == TermId::NOTHING {
            return Ok(TermId::NOTHING);
        }
        let mut parts = self.factors(left);
        // The factors of `right` in reverse, so that both sides of the seam can be popped.
        let mut rest = self.factors(right);
        rest.reverse();
        while let (Some(&before), Some(&after)) = (parts.last(), rest.last()) {
            let ((x, a, b), (y, c, d)) =
                (self.as_repeat_beside(before, after), self.as_repeat_beside(after, before));
            let (x_parts, y_parts) = (self.factors(x), self.factors(y));
            let plus = |a: Option<u32>, b: Option<u32>| Some(a? + b?);
            let (merged, taken) = if x == y {
                (self.repeat(x, a + c, plus(b, d)), (1, 1))
            } else if y != after && parts.ends_with(&y_parts) {
                (self.repeat(y, c + 1, plus(d, Some(1))), (y_parts.len(), 1))
            } else if x != before && x_parts.iter().eq(rest.iter().rev().take(x_parts.len())) {
                (self.repeat(x, a + 1, plus(b, Some(1))), (1, x_parts.len()))
            } else if let Some(merged) = self.denest(before, after, depth)? {
                (merged, (1, 1))
            } else {
                break;
            };
            parts.truncate(parts.len() - taken.0);
            rest.truncate(rest.len() - taken.1);
            // The merged factor may merge again, on either side.
            if rest.last().is_some_and(|&next| self.as_repeat(next).0 == self.as_repeat(merged).0) {
                parts.push(merged);
            } else {
                rest.push(merged);
            }
        }
        parts.extend(rest.iter().rev());
        Ok(self.sequence(&parts))
    }

    /// x*(yx*)* and (x*y)*x* are (x|y)*.
    fn denest(
        &mut self,
        before: TermId,
        after: TermId,
        depth: usize,
    ) -> Result<Option<TermId>, LimitError> {
        let (Some(x), Some(y), 1..) = (self.starred(before), self.starred(after), depth) else {
            return Ok(None);
        };
        let (simple, other) = match (self.factors(x).split_first(), self.factors(y).split_last()) {
            (_, Some((&last, other))) if last == before => (x, self.sequence(other)),
            (Some((&first, other)), _) if first == after => (y, self.sequence(other)),
            _ => return Ok(None),
        };
        let either = self.union_within(simple, other, depth - 1)?;
        Ok(Some(self.repeat(either, 0, None)))
    }

    pub fn union(&mut self, left: TermId, right: TermId) -> Result<TermId, LimitError> {
        self.union_within(left, right, FACTORING_DEPTH)
    }

    fn union_within(
        &mut self,
        left: TermId,
        right: TermId,
        depth: usize,
    ) -> Result<TermId, LimitError> {
        if left == TermId::NOTHING || right == TermId::NOTHING {
            return Ok(left.max(right));
        }
        let mut has_empty = false;
        let [mut kept, added] = [left, right].map(|id| {
            let (base, min, max) = self.as_repeat(id);
            let is_optional = (min, max) == (0, Some(1));
            has_empty |= is_optional || id == TermId::EMPTY;
            if id == TermId::EMPTY {
                Vec::new()
            } else {
                self.alternatives(if is_optional { base } else { id })
            }
        });
        for mut new in added {
            let mut place = kept.len();
            for at in (kept.len().saturating_sub(FACTORING_WIDTH)..kept.len()).rev() {
                if let Some(merged) = self.merge(kept[at], new, depth)? {
                    kept.remove(at);
                    (new, place) = (merged, at);
                }
            }
            kept.insert(place, new);
        }
        if kept.len() > MAX_ALTERNATIVES {
            let older: Vec<_> = kept.drain(..kept.len() - 2 * FACTORING_WIDTH).collect();
            kept.insert(0, self.choice(&older));
        }
        if has_empty && !kept.iter().any(|&part| self.is_nullable(part)) {
            let Some(at) =
                kept.iter().position(|&part| matches!(self[part], Term::Repeat { min: 1, .. }))
            else {
                let base = self.choice(&kept);
                return Ok(if kept.is_empty() {
                    TermId::EMPTY
                } else {
                    self.repeat(base, 0, Some(1))
                });
            };
            let (base, _, max) = self.as_repeat(kept[at]);
            kept[at] = self.repeat(base, 0, max);
        }
        Ok(self.choice(&kept))
    }

    /// Two alternatives as one, if that is no longer.
    fn merge(
        &mut self,
        left: TermId,
        right: TermId,
        depth: usize,
    ) -> Result<Option<TermId>, LimitError> {
        let ((x, a, b), (y, c, d)) = (self.as_repeat(left), self.as_repeat(right));
        if x == y && b.is_none_or(|b| c <= b + 1) && d.is_none_or(|d| a <= d + 1) {
            return Ok(Some(self.repeat(x, a.min(c), b.zip(d).map(|(b, d)| b.max(d)))));
        }
        if let (Term::Symbols(a), Term::Symbols(b)) = (&self[left], &self[right])
            && a.names().len() + b.names().len() <= MAX_MERGED_NAMES
            && a.ranges().len() + b.ranges().len() <= MAX_MERGED_RANGES
        {
            let both = SymbolSet::union([&**a, &**b])?;
            return Ok(Some(self.symbols(both)));
        }
        let (a, b) = (self.factors(left), self.factors(right));
        let head = a.iter().zip(&b).take_while(|(x, y)| x == y).count();
        let tail =
            a[head..].iter().rev().zip(b[head..].iter().rev()).take_while(|(x, y)| x == y).count();
        if head + tail == 0 || depth == 0 {
            return Ok(None);
        }
        let [prefix, first, second, suffix] =
            [&a[..head], &a[head..a.len() - tail], &b[head..b.len() - tail], &a[a.len() - tail..]]
                .map(|parts| self.sequence(parts));
        let middle = self.union_within(first, second, depth - 1)?;
        let start = self.concat_within(prefix, middle, depth - 1)?;
        self.concat_within(start, suffix, depth - 1).map(Some)
    }
}
