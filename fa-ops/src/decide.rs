//! Questions about languages, each answered with a shortest witness when the answer is no.

use fa_convert::remove_epsilon;
use fa_model::engine::{Closure, Parts, SearchTree, Table, align, bits_where};
use fa_model::{ClassId, LimitError, Limits, Nfa, StateId};

use crate::antichain::{self, Outcome};
use crate::as_dfa::as_dfa;
use crate::hopcroft_karp::{Position, first_difference};
use crate::pair_search::first_word;
use crate::{Side, Verdict};

const TINY: usize = 64;

/// Whether no word is accepted. The witness is an accepted word. O(n + m).
///
/// ```
/// use fa_ops::{Limits, fa_model::generate::Family, is_empty};
///
/// let three_symbols = Family::Chain.generate(4, 2, 0, &Limits::none())?;
/// assert_eq!(is_empty(&three_symbols).witness().unwrap().to_string(), "aaa");
/// # Ok::<(), fa_ops::LimitError>(())
/// ```
pub fn is_empty(nfa: &Nfa) -> Verdict {
    let (mut seen, mut tree) = (Closure::new(nfa), SearchTree::new());
    for &state in seen.add(nfa, nfa.starts(), |_| true) {
        tree.add_root(state);
    }
    let (mut at, mut moves) = (0, Vec::new());
    while at < tree.len() {
        let parent = at;
        for state in tree.group(parent) {
            if nfa.is_accepting(state) {
                return Verdict::new(nfa, Some(tree.path(parent)));
            }
            moves.extend(nfa.moves(state));
            at += 1;
        }
        moves.sort_unstable();
        for (class, next) in moves.drain(..) {
            // A state's ε-closure is reached by the same word, so it joins the tree at once.
            for &state in seen.add(nfa, &[next], |_| true) {
                tree.add(state, parent, class);
            }
        }
    }
    Verdict::new(nfa, None)
}

/// Whether every word over the machine's alphabet is accepted. The witness is a rejected word.
/// O(n + m) for a DFA; an NFA is searched by antichains, as in [`is_subset`].
///
/// # Errors
///
/// If a limit is reached.
pub fn is_universal(nfa: &Nfa, limits: &Limits) -> Result<Verdict, LimitError> {
    let (only, width) = (StateId::new(0), nfa.alphabet().class_count());
    let everything = Parts {
        alphabet: nfa.alphabet().clone(),
        table: Table::full(1, width, vec![only; width]),
        epsilon: Vec::new(),
        starts: vec![only],
        accepting: bits_where(1, |_| true),
    };
    is_subset(&everything.into(), nfa, limits)
}

/// Whether no word is accepted by both. The witness is one that is. O(m₁m₂), even for NFAs.
///
/// # Errors
///
/// If a limit is reached.
pub fn are_disjoint(a: &Nfa, b: &Nfa, limits: &Limits) -> Result<Verdict, LimitError> {
    let (a, b) = operands(a, b, limits)?;
    let (a, b) = (remove_epsilon(&a, limits)?, remove_epsilon(&b, limits)?);
    Ok(Verdict::new(&a, first_word(&a, &b, true, limits)?))
}

/// Whether `b` accepts every word that `a` does. The witness is a word that only `a` accepts.
///
/// If `b` is deterministic, this walks pairs in O(m₁n₂). Otherwise it searches antichains, and if
/// those stall it also looks for the minimal DFA of `b`. That is exponential at worst. See the [crate's front page](crate) for an example.
///
/// # Errors
///
/// If a limit is reached.
pub fn is_subset(a: &Nfa, b: &Nfa, limits: &Limits) -> Result<Verdict, LimitError> {
    let (a, b) = operands(a, b, limits)?;
    let outcome = outside(&a, &b, usize::MAX, limits)?;
    Ok(Verdict::new(&a, witness(&a, outcome, limits)?))
}

/// Whether both accept the same words. The witness is a word that just one accepts.
///
/// Nearly O(m₁ + m₂) for two DFAs; otherwise [`is_subset`] both ways.
///
/// # Errors
///
/// If a limit is reached.
///
/// ```
/// use fa_ops::{Limits, Side, are_equivalent, fa_model::generate::Family};
///
/// let [two, one] = [3, 2].map(|n| Family::Chain.generate(n, 2, 0, &Limits::none()).unwrap());
/// let verdict = are_equivalent(&two, &one, &Limits::none())?;
/// assert_eq!(verdict.witness().unwrap().to_string(), "a");
/// assert_eq!(verdict.accepted_by(), Some(Side::Second));
/// # Ok::<(), fa_ops::LimitError>(())
/// ```
pub fn are_equivalent(a: &Nfa, b: &Nfa, limits: &Limits) -> Result<Verdict, LimitError> {
    let (a, b) = operands(a, b, limits)?;
    // Two DFAs are compared in nearly linear time anyway.
    let is_copy = !a.is_deterministic() && a == b;
    let witness = if is_copy { None } else { shortest_separating(&a, &b, limits)? };
    let mut verdict = Verdict::new(&a, witness);
    verdict.accepted_by =
        verdict.witness().map(|word| if a.accepts(word) { Side::First } else { Side::Second });
    Ok(verdict)
}

/// The operands over one alphabet. If both are tiny they are determinized, which costs
/// microseconds and gives classroom machines the witness that a person would find first.
fn operands(a: &Nfa, b: &Nfa, limits: &Limits) -> Result<(Nfa, Nfa), LimitError> {
    let is_tiny = |nfa: &Nfa| nfa.state_count() <= TINY && nfa.alphabet().class_count() <= TINY;
    let tiny_dfa = |nfa| as_dfa(nfa, &Limits::none().max_states(TINY));
    if is_tiny(a)
        && is_tiny(b)
        && let Ok(a) = tiny_dfa(a)
        && let Ok(b) = tiny_dfa(b)
    {
        return align(&a, &b, limits);
    }
    align(a, b, limits)
}

/// The first word that is accepted from just one of two positions in two DFAs.
pub(crate) fn first_separating(
    [a, b]: [&Nfa; 2],
    starts: (Position, Position),
    limits: &Limits,
) -> Result<Option<Vec<ClassId>>, LimitError> {
    let differ = |p: Position, q: Position| {
        p.is_some_and(|p| a.is_accepting(p)) != q.is_some_and(|q| b.is_accepting(q))
    };
    first_difference([a, b], starts, differ, |_, _, _| false, limits)
}

/// A shortest word that just one of two machines accepts.
fn shortest_separating(
    a: &Nfa,
    b: &Nfa,
    limits: &Limits,
) -> Result<Option<Vec<ClassId>>, LimitError> {
    let only_a = outside(a, b, usize::MAX, limits)?;
    let (b, max_len) = match &only_a {
        Outcome::Determinized(dfa) => (&**dfa, usize::MAX),
        Outcome::Decided(word) => (b, word.as_ref().map_or(usize::MAX, Vec::len)),
    };
    let only_b = outside(b, a, max_len, limits)?;
    if let (Outcome::Determinized(a), Outcome::Determinized(b)) = (&only_b, &only_a) {
        return first_separating([a, b], (Some(a.start()), Some(b.start())), limits);
    }
    let words = [witness(b, only_b, limits)?, witness(a, only_a, limits)?];
    Ok(words.into_iter().flatten().min_by(|x, y| (x.len(), x).cmp(&(y.len(), y))))
}

/// Looks for a word that `a` accepts and `b` rejects, unless that can be left to a walk against a
/// DFA of `b`. One longer than `max_len` may be missed.
fn outside(a: &Nfa, b: &Nfa, max_len: usize, limits: &Limits) -> Result<Outcome, LimitError> {
    match b.to_dfa() {
        Some(dfa) => Ok(Outcome::Determinized(dfa)),
        None => antichain::outside(&remove_epsilon(a, limits)?, b, max_len, limits),
    }
}

/// Finishes what [`outside`] began for `a`.
fn witness(a: &Nfa, outcome: Outcome, limits: &Limits) -> Result<Option<Vec<ClassId>>, LimitError> {
    match outcome {
        Outcome::Decided(word) => Ok(word),
        Outcome::Determinized(b) => first_word(&remove_epsilon(a, limits)?, &b, false, limits),
    }
}
