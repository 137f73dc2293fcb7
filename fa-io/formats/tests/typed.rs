//! What people type: textbook notation, typos, grammars, tables and alphabets.

mod common;

use common::*;
use fa_formats::*;

fn native(moves: &str) -> String {
    format!("start: p\naccept: q\n{moves}")
}

#[test]
fn moves_may_be_written_as_in_a_textbook() {
    for (moves, pattern) in [
        ("δ(p, a) = q\ndelta(q,b)={p, q};\nδ (q, c) -> Ø", "a(b|ba)*"),
        ("δ(p, ε) = q\nT(q, [0-9],x) = q\nδ(q, \",\") = q", "[0-9x,]*"),
        ("p -a-> q\nq --b,c--> q\nq-d->q\nq — e → q\nq -+,--> q", "a[b-e+-]*"),
        ("p -a b-> r-1\nr-1 -epsilon-> q", "ab"),
    ] {
        assert_clear("m.fa", &native(moves), pattern);
    }
    assert_eq!(
        prints("m.fa", "type: mealy\nstart: p\np -a/x-> p\nδ(p, b) = (p, y)\nδ(p, c) = p/z", "abc"),
        "xyz"
    );
    let two_way = load("m.fa", native("type: two-way\nδ(p, a) = (q, R)\nq -a-> q R")).unwrap();
    assert!(two_way.machine.accepts("aa") && !two_way.machine.accepts(""));
    assert_refused("m.fa", native("δ(p a) = q"), Some(3), "δ(p, a) = q");
    assert_refused("m.fa", native("δ(p, a) = q # done"), Some(3), "a line of its own");
    assert_refused("m.fa", native("δ(p, a) = p q"), Some(3), "one target");
}

#[test]
fn a_declared_symbol_is_no_notation() {
    let loaded =
        load("m.fa", native("alphabet: -a-> epsilon =\np -a-> r\nr epsilon δ(p,=)\nδ(p,=) = q"))
            .unwrap();
    assert!(loaded.machine.accepts("-a-> epsilon ="));
    assert_warned(&loaded, "is read as a state");
}

#[test]
fn a_label_that_looks_like_notation_names_both_readings() {
    for (label, other) in
        [("0-9", "range"), ("a|b", "choice"), ("Σ", "any symbol"), ("->", "arrow")]
    {
        let loaded = load("m.fa", native(&format!("p {label} q"))).unwrap();
        assert!(loaded.machine.accepts([label]));
        assert_warned(&loaded, other);
        assert_eq!(load("m.fa", native(&format!("p \"{label}\" q"))).unwrap().warnings, []);
    }
    assert_warned(&assert_language("m.fa", native("p lambda q"), ""), "not as one symbol");
}

#[test]
fn tuples_come_in_many_shapes() {
    for text in [
        "M = (Q, Σ, δ, q0, F)\nQ = {q0, q1}\nΣ = {a, b}\nF = {q1}\nδ(q0,a) = q1\nδ(q1,b) = q1",
        "Exercise 3\nLet M = ({p, q}, {a, b}, δ, p, {q}), where δ is given by:\n  δ(p, a) = q, δ(q, b) = {q}; δ(p, b) = Ø.",
        "A = (Σ, K, T, s, E)\nK = {1,\n 2}, Σ = {a,b}, s = 1 and E = {2}\nT = {(1, a, 2), ((2, b), 2)}",
        "1. Q = {q₁, q₂}\n2. Σ = {a, b}\n3. δ: Q × Σ → Q\n4. q1 is the start state\n5. F = {q2} # last\nq1 -a-> q2\nq2 -b-> q2",
        "$M = (Q, \\Sigma, \\delta, q_0, F)$ where $Q = \\{q_0, q_{10}\\}$ and $F = \\{q_{10}\\}$\n$\\delta(q_0, a) = q_{10}$ \\\\\n$\\delta(q_{10}, b) = q_{10}$",
        "States: p, q\nAlphabet: a, b\nStart state: p\nAccepting states: q\nTransitions:\np -a-> q\nδ(q, b) = q",
        "Q = {{p, q}, {p}}\nStart state: {p, q}\nF = {{p}}\nδ({p,q}, a) = {p}\nδ({p}, b) = {p}",
    ] {
        for name in ["m.txt", "m.fa"] {
            assert_eq!(assert_clear(name, text, "ab*").format, Format::Tuple);
        }
    }
    assert_warned(&assert_language("m.txt", "F = {q1}\nδ(q0, a) = q1", "a"), "`q0` is taken");
    assert_clear("m.txt", "M = (Q, Σ, δ, p, F)\n\n     a  b\n->p  q  -\n*q   -  -", "a");
    let refused = |more: &str, line, cause| {
        assert_refused("m.txt", format!("Q = {{q0, q1}}\nΣ = {{a}}\ns = q0\n{more}"), line, cause)
    };
    refused("F = {Q1}", Some(4), "did you mean `q1`?");
    refused("F = {}\nδ(q0, b) = q1", Some(5), "not in the alphabet");
    refused("F = {}\nq0 q1 q1", Some(5), "neither a part");
    assert_refused("m.txt", "p -a-> q", None, "accepting states are not given");
    refused("G = {q1}", Some(4), "`G` is not a part");
    refused("δ(q0, a) = q1", None, "accepting states are not given");
    refused("M = (Q, Σ, Γ, δ, s, Z, F)", Some(4), "not of 7");
}

#[test]
fn a_tuple_is_written_as_a_textbook_has_it() {
    let loaded = load("m.fa", native("p a,b q\np a p")).unwrap();
    assert_eq!(
        written(&loaded, Format::Tuple).unwrap(),
        "M = (Q, Σ, δ, p, F)\nQ = {p, q}\nΣ = {a, b}\nF = {q}\nδ(p, a) = {p, q}\nδ(p, b) = {q}\n"
    );
}

#[test]
fn likely_typos_get_the_nearest_name() {
    let warned = |text: &str, cause| assert_warned(&load("m.fa", text).unwrap(), cause);
    warned("start: q1\naccept: Q2\nq1 a q2", "accepting state `Q2`; did you mean `q2`?");
    warned("start: strat\naccept: end\nstart a end", "start state `strat`; did you mean `start`?");
    warned("start: q0\naccept: q1\nq0 a q1\nql b q0", "`q1` and `ql` look alike");
    assert_eq!(load("m.fa", "states: q Q r\nstart: q\naccept: r\nq a Q").unwrap().warnings, []);
    assert_refused("m.csv", "State,a\n->even,Even", Some(2), "did you mean `even`?");
}

#[test]
fn grammars_have_comments_quotes_and_names() {
    for (text, pattern) in [
        ("S -> aS | b # base case", "a*b"),
        ("/* two\nlines */\n// one\nS -> aS // more | of them\n  | b /* the end */", "a*b"),
        ("S -> 'a' S | ‘B’ | '|' | ' ' | ''", r"a*[B| ]?"),
        ("S -> aS | epsilon\nS -> \\epsilon", "a*"),
        ("<some list> ::= \"a\" <some list> | <empty>", "a*"),
        ("S -> aS' | b\nS' -> cS'|'d'", "ac*d|b"),
        // As the first release wrote them.
        ("S -> S→ | ε", "→*"),
        ("S -> 'S | #S | 'A\nA -> ε", "['#]*'"),
        ("S -> A1 # | A1 '\nA1 -> ε", "[#']"),
    ] {
        assert_clear("grammar.txt", text, pattern);
    }
    assert_warned(&assert_language("m.grammar", "S -> a # b", "a"), "not as a terminal");
    assert_warned(
        &assert_language("m.grammar", "<digits> ::= 0 | 1<digit>", "0"),
        "did you mean `<digits>`?",
    );
}

#[test]
fn grammars_are_read_as_documents_have_them() {
    for text in [
        "My grammar:\nS → aS | b",
        "Jane Doe\nExercise 2 (b)\n\n- S ---> aS\n- S ==> b",
        "1. S —> aS\n(2) S ⇒ b",
        "S -> aT | b; T -> aT | b",
        "S -> aT | b, T -> aT | b.",
        "S -> aT | b    T -> aT | b",
        "S -> b | aS;",
        "S -> aT | b;\nT -> b | aT;\nT -> b.",
        "S -> aS / b",
        "S -> aS, bT\nT -> epsilon;",
        "S -> aS | bT\nT -> ∈",
        "$$S \\rightarrow aS \\mid b$$",
        "S -> aS | bT\nT -> $\\epsilon$",
        "\\begin{align*}\nS &\\to aS \\\\\n &\\mid bT_1 \\\\ T_1 &\\to \\varepsilon\n\\end{align*}",
        "G = (V, Σ, P, A)\nV = {A, B}, Σ = {a, b}\nP = {\n  B → b,\n  A → aA | B\n}",
        "G = ({A, B}, {a, b}, {B → b, A → aA | B}, A)",
        "P: B -> b\nA -> aA | B\nThe start symbol is A.",
        "A is the start variable\n```\nB -> b\nA -> aA | B\n```",
    ] {
        for name in ["g.txt", "g.md", "g.grammar"] {
            assert_eq!(assert_clear(name, text, "a*b").format, Format::Grammar);
        }
    }
    let declared = assert_clear("g.txt", "Σ = {A, ;, &, x}\nS -> A; | &", "A;|&");
    assert_eq!(declared.machine.summary().symbols, 4);
    assert_refused("g.txt", "S = aS | T\nT -> b", Some(1), "not a rule");
    assert_refused("g.txt", "S -> aS | T\nT b", Some(2), "not a rule");
    assert_refused("g.txt", "Start symbol: X\nS -> a", Some(1), "names no variable");
    assert_refused("g.txt", "E -> E/E\nE -> n", Some(1), "neither right-linear");
}

#[test]
fn a_mark_in_a_grammar_that_may_be_a_terminal_stays_one() {
    for (text, pattern, other) in [
        ("S -> aS | &", "a*&", "the empty word"),
        ("S -> # | aS", "a*#", "the empty word"),
        ("S -> aS | b;", "a*b;", "the end of the rule"),
        ("S -> aT\nT -> b / c", "ab/c", "the bar"),
        // As releases wrote them.
        ("S -> ε | S.", r"\.*", "the end of the rule"),
    ] {
        assert_warned(&assert_language("g.grammar", text, pattern), other);
    }
    assert_clear("g.grammar", "S -> ,A | ;A | /A | &A | ∈A | \\A | $A\nA -> ε", r"[,;/&∈\\$]");
    assert_clear("g.grammar", "S -> aS | '&' | b';'", "a*(&|b;)");
}

#[test]
fn tables_have_captions_emphasis_and_mathematics() {
    for text in [
        "| State | Input a | On input 'b' |\n|---|---|---|\n| →p | p | q |\n| *q | - | - |",
        "State,\"δ(q, a)\",Next state for input b\n->p,p,q\n*q,,",
        "q,\"δ(q,a)\",\"δ(q,b)\"\n->p,p,r\n*r,,",
        "| | **a** | _b_ |\n|-|-|-|\n| **→ p** | *p* | __q__ |\n| **\\* q** | | |",
        "| | a | b |\n|-|-|-|\n| &rarr; *p<sub>0</sub>* | p0 | q |\n| ***q** | &empty; | |",
        "| $\\delta$ | $a$ | $b$ |\n|-|-|-|\n| $\\rightarrow q_0$ | $\\{q_0\\}$ | $q_{12}$ |\n| $^*q_{12}$ | $\\emptyset$ | $\\varnothing$ |",
        "$\\delta$;$a$;$b$\n$\\to q_0$;$q_0$;$q_1$\n$*q_1$;;",
        "| Week | Topic |\n|-|-|\n| 1 | DFAs |\n\n| | a | b |\n|-|-|-|\n| →p | p | q |\n| *q | | |\n\n| Word | Verdict |\n|-|-|\n| ab | yes |",
        "| | a | b |\n|-|-|-|\n| →p | p | q |\n| *q | | |\n\nAll its words have |w| > 0 | really.",
    ] {
        assert_clear("m.md", text, "a*b");
    }
    let one = "| | a |\n|-|-|\n| →*p | p |\n\n";
    assert_refused("m.md", one.repeat(2), Some(5), "several machines");
    assert_warned(
        &assert_language("m.md", format!("{one}{}", one.replace("| p |", "| r |")), "a*"),
        "passed over",
    );
    assert_warned(
        &load("m.md", "| | a |\n|-|-|\n| →p | q |\n| **q** | q |").unwrap(),
        "not read as acceptance",
    );
    assert_warned(&load("m.csv", "State,after seeing a\n->p,p").unwrap(), "not as a caption");
    // The first release wrote such names bare.
    assert!(
        load("m.csv", "State,$a$,lambda,\"δ(p,a)\"\n→*p,p,p,p")
            .unwrap()
            .machine
            .accepts("$a$ lambda δ(p,a)")
    );
}

#[test]
fn alphabets_are_characters_ranges_or_lists() {
    for (text, symbols) in [
        ("a-c", "a b c"),
        ("0-2x-z_", "0 1 2 _ x y z"),
        ("α-γ", "α β γ"),
        ("{0,1}", "0 1"),
        ("Σ = {0,1}", "0 1"),
        ("{ a-c, 7 }", "7 a b c"),
        ("{SYN}", "SYN"),
        ("SYN,ACK", "ACK SYN"),
        ("SYN,+,x", "+ SYN x"),
        ("0,1,...,3", "0 1 2 3"),
        ("\"a-c\" x", "a-c x"),
        ("+-.", "+ - ."),
        ("01,.", ", . 0 1"),
        ("{}", "{ }"),
        ("{()}", "( ) { }"),
    ] {
        let expected = symbols.split(' ').collect();
        assert_eq!(parse_alphabet(text).unwrap(), expected, "{text}");
    }
}
