//! LaTeX's mathematics as plain text: `$\rightarrow q_0$` is `→ q0`.

fn sign(command: &str) -> Option<&'static str> {
    Some(match command {
        "to" | "rightarrow" | "longrightarrow" | "Rightarrow" | "mapsto" => "→",
        "ast" | "star" => "*",
        "emptyset" | "varnothing" | "phi" | "varphi" | "Phi" => "∅",
        "epsilon" | "varepsilon" => "ε",
        "lambda" | "Lambda" => "λ",
        "delta" => "δ",
        "Delta" => "Δ",
        "Sigma" => "Σ",
        "lbrace" => "{",
        "rbrace" => "}",
        "langle" => "(",
        "rangle" => ")",
        "dots" | "ldots" | "cdots" => "…",
        "prime" => "'",
        "mid" | "vert" => "|",
        "quad" | "qquad" => " ",
        "item" | "left" | "right" | "text" | "textbf" | "texttt" | "textit" | "mathrm"
        | "mathbf" | "mathtt" | "mathit" | "mathsf" | "mathcal" | "boldsymbol" => "",
        _ => return None,
    })
}

/// The text without its dollars, groups and scripts. Lines stay lines, and unknown commands stay.
pub(crate) fn plain(latex: &str) -> String {
    let (mut text, mut rest) = (String::new(), latex);
    // For each open brace, whether it only groups. A bare one is taken to be a set's.
    let (mut braces, mut takes_group) = (Vec::new(), false);
    while let Some(c) = rest.chars().next() {
        rest = &rest[c.len_utf8()..];
        let is_argument = std::mem::take(&mut takes_group);
        match c {
            '$' | '&' => {}
            '~' => text.push(' '),
            '_' | '^' => takes_group = true,
            '{' => {
                let is_group = is_argument || rest.starts_with("}^");
                braces.push(is_group);
                text.extend((!is_group).then_some(c));
            }
            '}' => text.extend((braces.pop() != Some(true)).then_some(c)),
            '\\' => takes_group = take_command(&mut rest, &mut text),
            _ => text.push(c),
        }
    }
    text
}

/// Reads what follows a backslash, and tells whether a group may follow it as its argument.
fn take_command(rest: &mut &str, text: &mut String) -> bool {
    let name;
    (name, *rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_alphabetic).count());
    if matches!(name, "begin" | "end") {
        // The name of the environment, and the layout of its columns.
        while let Some((_, after)) = rest
            .strip_prefix('{')
            .and_then(|group| group.split_once(['}', '\n']))
            .filter(|parts| parts.0.chars().all(|c| c.is_ascii_alphabetic() || "*|".contains(c)))
        {
            *rest = after;
        }
        return false;
    }
    if !name.is_empty() {
        match sign(name) {
            Some(sign) => text.push_str(sign),
            None => text.extend(["\\", name]),
        }
        return sign(name) == Some("");
    }
    let mut chars = rest.chars();
    match chars.next() {
        Some(',' | ';' | ':' | ' ') => text.push(' '),
        // A line break in the middle of a line separates two statements.
        Some('\\')
            if chars.as_str().trim_start_matches([' ', '$']).starts_with(char::is_alphanumeric) =>
        {
            text.push(';')
        }
        Some('!' | '\\' | '(' | ')' | '[' | ']') => {}
        other => text.extend(other),
    }
    *rest = chars.as_str();
    false
}

/// `0` for `₀`. Other characters stay.
pub(crate) fn raised_from_subscript(c: char) -> char {
    ('₀'..='₉').zip('0'..).find(|pair| pair.0 == c).map_or(c, |pair| pair.1)
}
