//! Keeps users' text text in each language that is written.

/// For XML, SVG and HTML, in content and in quoted attributes.
#[cfg(any(feature = "draw", feature = "jflap"))]
pub(crate) fn xml(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\t' | '\n' | '\r' => escaped.push_str(&format!("&#{};", u32::from(c))),
            _ if !is_xml_char(c) => escaped.extend(c.escape_unicode()),
            _ => escaped.push(c),
        }
    }
    escaped
}

#[cfg(any(feature = "draw", feature = "jflap"))]
pub(crate) fn is_xml_char(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..)
}

#[cfg(feature = "tables")]
pub(crate) fn markdown(text: &str) -> String {
    text.chars()
        .flat_map(|c| "\\`*_[]<>|&~$!".contains(c).then_some('\\').into_iter().chain([c]))
        .collect()
}

/// Text that a spreadsheet would run as a formula gets a leading apostrophe.
#[cfg(feature = "tables")]
pub(crate) fn spreadsheet(text: &str) -> String {
    if is_formula(text) { format!("'{text}") } else { text.to_owned() }
}

#[cfg(feature = "tables")]
pub(crate) fn is_formula(text: &str) -> bool {
    text.trim_start_matches(' ').starts_with(['=', '+', '-', '@', '\t', '\r'])
}

/// For pdflatex with T1 fonts. A character that it has no glyph for is shown as its code point.
#[cfg(feature = "draw")]
pub(crate) fn latex(text: &str) -> String {
    const MATH: [(char, &str); 28] = [
        ('ε', "varepsilon"),
        ('ϵ', "epsilon"),
        ('λ', "lambda"),
        ('Λ', "Lambda"),
        ('δ', "delta"),
        ('Σ', "Sigma"),
        ('α', "alpha"),
        ('β', "beta"),
        ('γ', "gamma"),
        ('μ', "mu"),
        ('π', "pi"),
        ('σ', "sigma"),
        ('φ', "varphi"),
        ('ω', "omega"),
        ('∅', "emptyset"),
        ('→', "rightarrow"),
        ('⊢', "vdash"),
        ('⊣', "dashv"),
        ('∪', "cup"),
        ('∩', "cap"),
        ('×', "times"),
        ('≠', "neq"),
        ('≡', "equiv"),
        ('∈', "in"),
        ('·', "cdot"),
        ('…', "ldots"),
        ('*', "ast"),
        ('÷', "div"),
    ];
    let escape = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => r"\textbackslash{}".into(),
        '^' => r"\textasciicircum{}".into(),
        '~' => r"\textasciitilde{}".into(),
        '<' => r"\textless{}".into(),
        '>' => r"\textgreater{}".into(),
        '|' => r"\textbar{}".into(),
        '␣' => r"\textvisiblespace{}".into(),
        // Braces stop ligatures, and a bracket from being read as an optional argument.
        '[' | ']' | '-' | '`' | '\'' => format!("{{{c}}}"),
        '₀'..='₉' => format!("$_{}$", u32::from(c) - u32::from('₀')),
        _ => match MATH.iter().find(|entry| entry.0 == c) {
            Some((_, name)) => format!("$\\{name}$"),
            None if matches!(c, ' '..='~' | 'À'..='ÿ' | '–') => c.into(),
            None => format!("\\texttt{{U+{:04X}}}", u32::from(c)),
        },
    };
    text.chars().map(escape).collect()
}
