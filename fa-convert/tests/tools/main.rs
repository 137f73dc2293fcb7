//! Expressions against the engines themselves: `cargo test --test tools -- --ignored`.
#![cfg(feature = "regex")]

#[path = "../common/mod.rs"]
mod common;
mod engines;
mod vocabularies;

use common::{Tally, Vocabulary, seeded, words};
use engines::{Question, ask};
use fa_convert::Nfa;
use fa_convert::fa_model::SymbolSet;
use fa_convert::regex::{Error, Parser, Regex, Syntax};
use fastrand::Rng;
use testkit::free;
use vocabularies::{JAVASCRIPT, PCRE, PYTHON, SCRAPS};

const DIALECTS: [(Syntax, Vocabulary); 3] =
    [(Syntax::JavaScript, JAVASCRIPT), (Syntax::Python, PYTHON), (Syntax::Pcre, PCRE)];
const PRINTED: [Syntax; 4] = [Syntax::JavaScript, Syntax::Python, Syntax::Pcre, Syntax::Posix];

/// Compares verdicts on the patterns that the engine takes, and returns those that it refuses.
fn compare(syntax: Syntax, cases: Vec<(Nfa, Question)>, tally: &mut Tally) -> Vec<String> {
    let (machines, questions): (Vec<_>, Vec<_>) = cases.into_iter().unzip();
    let mut refused = Vec::new();
    for ((nfa, question), verdicts) in machines.iter().zip(&questions).zip(ask(syntax, &questions))
    {
        let name = format!(
            "{syntax}:{}{}",
            question.pattern,
            if question.is_search { " --search" } else { "" }
        );
        match verdicts {
            None => refused.push(name),
            Some(verdicts) => {
                for (word, theirs) in question.words.iter().zip(verdicts) {
                    tally.compare(&name, word, nfa.accepts(word), theirs);
                }
            }
        }
    }
    refused
}

fn case(syntax: Syntax, pattern: String, rng: &mut Rng) -> Result<(Nfa, Question), Error> {
    let is_search = rng.u32(..3) == 0;
    let nfa = Parser::new(syntax).search(is_search).parse(&pattern)?.0.to_nfa(&free())?;
    let words = words(&nfa, rng);
    Ok((nfa, Question { pattern, words, is_search }))
}

#[test]
#[ignore = "needs Node, Python and PCRE"]
fn patterns_match_what_their_engines_do() {
    const PATTERNS: usize = 2000;
    for (syntax, vocabulary) in DIALECTS {
        let (mut rng, mut tally) = (seeded(), Tally::default());
        let next = |_| {
            let (flags, body) = vocabulary.pattern(&mut rng);
            case(syntax, format!("{flags}{body}"), &mut rng)
                .unwrap_or_else(|error| panic!("{syntax}:{flags}{body}: {error}"))
        };
        compare(syntax, (0..PATTERNS).map(next).collect(), &mut tally);
        tally.assert_is_telling(PATTERNS);
    }
}

#[test]
#[ignore = "needs Node, Python and PCRE"]
fn scraps_of_syntax_are_read_as_their_engines_do() {
    const PATTERNS: usize = 6000;
    for (syntax, _) in DIALECTS {
        let (mut rng, mut tally) = (seeded(), Tally::default());
        let (mut cases, mut refused) = (Vec::new(), Vec::new());
        while cases.len() < PATTERNS {
            let pattern: String =
                (0..rng.usize(1..7)).map(|_| SCRAPS[rng.usize(..SCRAPS.len())]).collect();
            match case(syntax, pattern.clone(), &mut rng) {
                Ok(case) => cases.push(case),
                Err(error) if error.to_string().contains("supported") => {}
                Err(_) => refused.push(Question { pattern, words: Vec::new(), is_search: true }),
            }
        }
        compare(syntax, cases, &mut tally);
        tally.assert_is_telling(PATTERNS / 2);
        for (question, verdicts) in refused.iter().zip(ask(syntax, &refused)) {
            assert!(verdicts.is_none(), "{syntax}:{} is well-formed", question.pattern);
        }
    }
}

/// The question whether the engine reads a printed expression as the machine that it came from.
fn printed(nfa: Nfa, mut words: Vec<String>, syntax: Syntax) -> Option<(Nfa, Question)> {
    let pattern = match Regex::from_nfa(&nfa, syntax, &free()).unwrap().to_text(syntax, &free()) {
        Err(Error::Unprintable(_)) if syntax == Syntax::Posix => return None,
        other => other.unwrap(),
    };
    words.retain(|word| syntax != Syntax::Posix || !word.contains('\n'));
    Some((nfa, Question { pattern, words, is_search: false }))
}

fn assert_printed_is_right(syntax: Syntax, cases: Vec<(Nfa, Question)>) -> Tally {
    let mut tally = Tally::default();
    assert_eq!(compare(syntax, cases, &mut tally), [""; 0]);
    tally
}

#[test]
#[ignore = "needs Node, Python, PCRE and grep"]
fn printed_expressions_mean_the_same_to_their_engines() {
    const PATTERNS: usize = 300;
    for syntax in PRINTED {
        let (mut rng, mut cases) = (seeded(), Vec::new());
        while cases.len() < PATTERNS {
            let (flags, body) = JAVASCRIPT.pattern(&mut rng);
            let nfa = Regex::parse(&format!("{flags}{body}"), Syntax::JavaScript)
                .unwrap()
                .to_nfa(&free())
                .unwrap();
            // Engines bound the size of a pattern.
            if nfa.state_count() < 12 {
                let words = words(&nfa, &mut rng);
                cases.extend(printed(nfa, words, syntax));
            }
        }
        assert_printed_is_right(syntax, cases).assert_is_telling(PATTERNS);
    }
}

#[test]
#[ignore = "needs Node, Python, PCRE and grep"]
fn every_sign_and_count_survives_printing() {
    let signs: Vec<char> =
        "]^-[\\.:=&|~/{}()$*+?# \t\u{1}\u{a0}abc\u{d7ff}\u{e000}😀\u{10ffff}".chars().collect();
    for syntax in PRINTED {
        let (mut rng, mut cases) = (seeded(), Vec::new());
        for _ in 0..400 {
            let bound = rng.usize(3..=signs.len());
            let some: SymbolSet = (0..rng.usize(1..6)).map(|_| signs[rng.usize(..bound)]).collect();
            let mut builder = Nfa::builder();
            let (start, end) = (builder.add_state(), builder.add_state());
            let set = if rng.bool() { some } else { SymbolSet::unicode().without(&some) };
            builder.start(start).accept(end).add_move(start, set, end);
            cases.extend(printed(
                builder.build().unwrap(),
                signs.iter().map(char::to_string).collect(),
                syntax,
            ));
        }
        // grep takes minutes for a count in the tens of thousands.
        let large = if syntax == Syntax::Posix { 600 } else { 65_600 };
        for pattern in [
            format!("a{{{large}}}"),
            format!("a{{{large},}}"),
            format!("a{{2,{large}}}"),
            "[a&&b]".into(),
            "()".into(),
        ] {
            let nfa = pattern.parse::<Regex>().unwrap().to_nfa(&free()).unwrap();
            let words = [0, 1, 2, large - 1, large, large + 1].map(|count| "a".repeat(count));
            cases.extend(printed(nfa, words.into(), syntax));
        }
        assert_printed_is_right(syntax, cases).assert_is_telling(400);
    }
}
