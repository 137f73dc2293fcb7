//! What an expression cannot mean as a lexer's rule.

use super::parsed::Parsed;
use super::terms::{Side, Term, TermId, Terms};

pub(super) fn warn(parsed: &mut Parsed, terms: &Terms) {
    if let Some(span) = parsed.lazy.clone() {
        let hint =
            r"keep the closer out of the repeat, as in `'[^']*'` or `/\*((?!\*/)(?s:.))*\*/`";
        parsed.warn(
            span,
            "a lazy repeat is read as a greedy one, since a lexer takes the longest match",
            hint,
        );
    }
    if looks_outside(terms, parsed.root) {
        let hint = "let the longest match and the order of the rules choose between tokens";
        parsed.warn(0..0, "an assertion sees only the token, not the text around it", hint);
    }
}

/// Whether an assertion can stand at the end of a match that it looks away from.
fn looks_outside(terms: &Terms, root: TermId) -> bool {
    [Side::Behind, Side::Ahead].into_iter().any(|wanted| {
        // For each term, whether it can read nothing, and whether it can have such an assertion.
        let (mut is_empty, mut looks) = (Vec::new(), Vec::<bool>::new());
        for term in terms.iter().take(root.index() + 1) {
            let empty = |part: &TermId| is_empty[part.index()];
            let look = |part: &TermId| looks[part.index()];
            let inwards = |found: bool, part: &TermId| look(part) || found && empty(part);
            let next = match term {
                Term::Symbols(_) => (false, false),
                Term::Look { side, .. } => (true, *side == wanted),
                Term::Union(parts) => (parts.iter().any(empty), parts.iter().any(look)),
                Term::Repeat { base, min, .. } => (*min == 0 || empty(base), look(base)),
                Term::Concat(parts) if wanted == Side::Ahead => {
                    (parts.iter().all(empty), parts.iter().fold(false, inwards))
                }
                Term::Concat(parts) => {
                    (parts.iter().all(empty), parts.iter().rfold(false, inwards))
                }
            };
            is_empty.push(next.0);
            looks.push(next.1);
        }
        looks[root.index()]
    })
}
