//! The labels and file names that the tools agree on.

/// The spelling of ε that foma and HFST need. OpenFst takes any that its table names.
pub(super) const EPSILON: &str = "@0@";
pub(super) const EPSILONS: [&str; 4] = [EPSILON, "<eps>", "<epsilon>", "@_EPSILON_SYMBOL_@"];
pub(super) const IDENTITY: &str = "@_IDENTITY_SYMBOL_@";
pub(super) const UNKNOWN: &str = "@_UNKNOWN_SYMBOL_@";
const BLANKS: [(&str, &str); 2] = [("@_SPACE_@", " "), ("@_TAB_@", "\t")];

pub(super) fn with_blanks(label: &str) -> String {
    BLANKS.iter().fold(label.to_owned(), |text, (name, blank)| text.replace(name, blank))
}

pub(super) fn without_blanks(symbol: &str) -> String {
    BLANKS.iter().fold(symbol.to_owned(), |text, (name, blank)| text.replace(blank, name))
}

pub(super) fn is_flag_diacritic(label: &str) -> bool {
    matches!(
        label.as_bytes(),
        [b'@', b'P' | b'N' | b'R' | b'D' | b'C' | b'U' | b'E', b'.', .., b'@']
    )
}

pub(super) fn is_wildcard(label: &str) -> bool {
    matches!(label, IDENTITY | UNKNOWN)
}

pub(super) fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The symbol table that goes with a file, unless another is named.
pub fn table_beside(path: &std::path::Path) -> std::path::PathBuf {
    path.with_extension("syms")
}
