//! The signs that textbooks use, and the characters that look like signs but are symbols.

/// A unit of an expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Symbol(String),
    /// Σ.
    AnySymbol,
    EmptyWord,
    EmptySet,
    Union,
    /// A sign for concatenation, which needs none.
    Then,
    Repeat {
        min: u32,
        max: Option<u32>,
    },
    Open(Bracket),
    Close(Bracket),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bracket {
    Round,
    /// Of a set, whose members are split by commas.
    Curly,
}

pub(super) const STAR: Token = Token::Repeat { min: 0, max: None };
pub(super) const PLUS: Token = Token::Repeat { min: 1, max: None };

pub(super) const SUPERSCRIPT_DIGITS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
/// The exponents that stand for a variable or an operation.
pub(super) const SUPERSCRIPT_LETTERS: &str = "ⁿᵐᵏⁱʲᴿ";

/// A sign that is one whatever the alphabet holds.
pub(super) fn fixed_sign(c: char) -> Option<Token> {
    Some(match c {
        '+' | '|' | '∪' => Token::Union,
        '*' => STAR,
        '(' => Token::Open(Bracket::Round),
        ')' => Token::Close(Bracket::Round),
        'ε' | 'ϵ' | 'λ' | 'Λ' => Token::EmptyWord,
        '∅' => Token::EmptySet,
        _ => return None,
    })
}

/// A sign that gives way to a declared symbol.
pub(super) fn yielding_sign(c: char) -> Option<Token> {
    Some(match c {
        '⋃' | '∨' | '∣' => Token::Union,
        '∗' | '⋆' | '﹡' | '＊' => STAR,
        '⁺' => PLUS,
        '·' | '⋅' | '∙' | '•' | '∘' | '◦' => Token::Then,
        'ɛ' | '𝜀' | '𝜖' | '𝜆' => Token::EmptyWord,
        'Ø' | 'ø' | '⌀' | 'φ' | 'ϕ' | 'Φ' => Token::EmptySet,
        'Σ' | '∑' => Token::AnySymbol,
        _ => return None,
    })
}

/// The sign that a LaTeX command stands for.
pub(super) fn command(name: &str) -> Option<Token> {
    Some(match name {
        "epsilon" | "varepsilon" | "eps" | "lambda" | "Lambda" => Token::EmptyWord,
        "emptyset" | "varnothing" | "phi" | "varphi" | "Phi" => Token::EmptySet,
        "cup" | "mid" | "vert" | "vee" | "lor" => Token::Union,
        "cdot" | "circ" | "bullet" => Token::Then,
        "ast" | "star" => STAR,
        "Sigma" => Token::AnySymbol,
        "lbrace" => Token::Open(Bracket::Curly),
        "rbrace" => Token::Close(Bracket::Curly),
        _ => return None,
    })
}

/// Whether a LaTeX command changes only how the expression looks.
pub(super) fn is_styling(name: &str) -> bool {
    let sizes = ["left", "right", "big", "Big", "bigl", "bigr", "quad"];
    let fonts = ["mathtt", "texttt", "mathbf", "textbf", "mathrm", "mathit", "mathsf", "text"];
    sizes.contains(&name) || fonts.contains(&name)
}

/// For a symbol that is a sign elsewhere: what it means there, and how to say that here.
pub(super) fn false_friend(c: char) -> Option<(&'static str, &'static str)> {
    Some(match c {
        '.' => ("concatenation or any symbol", "write nothing for the one and `Σ` for the other"),
        '?' => ("an optional part", "write `(a+ε)` for that"),
        '[' => ("a class or a group", "write `(a+b)` for that"),
        ',' => ("union", "write `a+b` or `{a,b}` for that"),
        '∈' => ("the empty word", "write `ε` for that"),
        '∩' => ("intersection", "expressions have none"),
        '¬' => ("complement", "expressions have none"),
        '∖' => ("difference", "expressions have none"),
        _ => return None,
    })
}

/// Whether a character needs a backslash to be a symbol beyond doubt.
pub(crate) fn is_reserved(c: char) -> bool {
    fixed_sign(c).is_some()
        || yielding_sign(c).is_some()
        || false_friend(c).is_some()
        || ["\\\"^{}$", SUPERSCRIPT_DIGITS, SUPERSCRIPT_LETTERS].iter().any(|list| list.contains(c))
}
