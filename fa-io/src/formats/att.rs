//! The AT&T text of OpenFst, foma and HFST.

mod read;
mod write;

pub(crate) use read::{SymbolTable, read};
pub(crate) use write::write;

/// The spelling of ε that foma and HFST need. OpenFst takes any that its table names.
const EPSILON: &str = "@0@";
const EPSILONS: [&str; 4] = [EPSILON, "<eps>", "<epsilon>", "@_EPSILON_SYMBOL_@"];
const BLANKS: [(&str, &str); 2] = [("@_SPACE_@", " "), ("@_TAB_@", "\t")];

fn with_blanks(label: &str) -> String {
    BLANKS.iter().fold(label.to_owned(), |text, (name, blank)| text.replace(name, blank))
}

fn is_flag_diacritic(label: &str) -> bool {
    matches!(
        label.as_bytes(),
        [b'@', b'P' | b'N' | b'R' | b'D' | b'C' | b'U' | b'E', b'.', .., b'@']
    )
}

fn is_wildcard(label: &str) -> bool {
    matches!(label, "@_IDENTITY_SYMBOL_@" | "@_UNKNOWN_SYMBOL_@")
}

/// The symbol table that goes with a file, unless another is named.
pub(crate) fn table_beside(path: &std::path::Path) -> std::path::PathBuf {
    path.with_extension("syms")
}
