//! Seeded inputs for the Criterion suites.
#![allow(
    clippy::missing_panics_doc,
    reason = "it is for tests and benchmarks, where a panic is the report"
)]

use fa_convert::regex::Regex;
use fa_model::generate::Family;
use fa_model::{Dfa, Limits, Nfa, StateId};
use fastrand::Rng;

/// A member of a family.
pub fn nfa(family: Family, states: usize, symbols: usize) -> Nfa {
    family.generate(states, symbols, states as u64, &Limits::none()).expect("there are no limits")
}

/// A DFA of a family. That of [`Family::NthFromEnd`] has the next power of two states.
pub fn dfa(family: Family, states: usize, symbols: usize) -> Dfa {
    let states = if family == Family::NthFromEnd {
        states.next_power_of_two().ilog2() as usize + 1
    } else {
        states
    };
    let machine = nfa(family, states, symbols);
    machine.to_dfa().unwrap_or_else(|| {
        fa_convert::determinize(&machine, &Limits::none()).expect("there are no limits")
    })
}

/// The NFA of an expression.
pub fn pattern(text: &str) -> Nfa {
    let regex: Regex = text.parse().expect("the pattern is well formed");
    regex.to_nfa(&Limits::none()).expect("there are no limits")
}

/// An NFA with the same DFA, whose subsets are `clones` times as large. The clones of a state move
/// round those of its target, so none can be merged.
pub fn widened(nfa: &Nfa, clones: usize) -> Nfa {
    let id = |state: StateId, clone: usize| StateId::new(state.index() * clones + clone % clones);
    let mut builder = Nfa::builder();
    builder.add_states(nfa.state_count() * clones);
    for (state, clone) in
        nfa.states().flat_map(|state| (0..clones).map(move |clone| (state, clone)))
    {
        for (class, target) in nfa.moves(state) {
            let label = builder.label(nfa.alphabet().symbols(class).clone());
            builder.add_move(id(state, clone), label, id(target, clone + 1));
            builder.add_move(id(state, clone), label, id(target, 7 * clone));
        }
        if nfa.starts().contains(&state) {
            builder.start(id(state, clone));
        }
        if nfa.is_accepting(state) {
            builder.accept(id(state, clone));
        }
    }
    builder.build().expect("every state was added")
}

/// Distinct words of 4 to 10 letters, with some letters far more common than others, as in prose.
pub fn vocabulary(count: usize) -> Vec<String> {
    let (mut rng, mut seen) = (Rng::with_seed(1), std::collections::HashSet::new());
    let word = || {
        (0..rng.u32(4..=10))
            .map(|_| char::from(b'a' + rng.u8(..26).min(rng.u8(..26))))
            .collect::<String>()
    };
    std::iter::repeat_with(word).filter(|word| seen.insert(word.clone())).take(count).collect()
}

/// At least `bytes` of text, drawn from a vocabulary of 100,000 words.
pub fn prose(bytes: usize) -> String {
    let (mut rng, words, mut text) = (Rng::with_seed(2), vocabulary(100_000), String::new());
    while text.len() < bytes {
        text.extend([&words[rng.u32(..100_000) as usize], " "]);
    }
    text
}

/// Compiles and runs the README's example, which needs several of the crates.
#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;
