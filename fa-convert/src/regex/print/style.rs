//! What each syntax writes in its own way.

use fa_model::SymbolSet;

use super::spelling::Spelling;
use super::{brackets, javascript, lists, posix};
use crate::regex::parsed::MAX_NESTING;
use crate::regex::syntax::Syntax;

pub(super) struct Style {
    /// Whether it has `|`, `?`, `+` and counts, as all but the textbook's do.
    pub has_counts: bool,
    pub opener: &'static str,
    pub empty: &'static str,
    pub nothing: &'static str,
    pub max_count: u32,
    /// The deepest nesting, and how much of that a term and a pair of parentheses take.
    pub max_depth: u32,
    pub depth_of_term: u32,
    pub depth_of_group: u32,
    /// For a set that is not empty.
    pub set: fn(&SymbolSet) -> Spelling,
    /// A shorter class for a set that is under a star, if there is one.
    pub starred_set: fn(&SymbolSet) -> Option<String>,
}

const STANDARD: Style = Style {
    has_counts: true,
    opener: "(",
    empty: "()",
    // Unlike `[^\s\S]`, it does not make the alphabet all of Unicode.
    nothing: "[a&&b]",
    max_count: u32::MAX,
    // regex-syntax counts the nodes of its tree, and a class takes up to four.
    max_depth: MAX_NESTING - 4,
    depth_of_term: 2,
    depth_of_group: 0,
    set: |set| brackets::STANDARD.spell(set),
    starred_set: |_| None,
};

/// Groups do not capture here, since engines bound the number of those that do.
const BACKTRACKING: Style = Style {
    opener: "(?:",
    empty: "(?:)",
    nothing: "(?!)",
    max_depth: MAX_NESTING - 1,
    depth_of_term: 0,
    depth_of_group: 1,
    ..STANDARD
};

const TEXTBOOK: Style = Style {
    has_counts: false,
    empty: "ε",
    nothing: "∅",
    depth_of_term: 0,
    set: lists::spell,
    ..STANDARD
};

/// The textbook's, for any set at all.
pub(super) const SKETCH: Style = Style { set: lists::sketch, ..TEXTBOOK };

impl Style {
    pub fn of(syntax: Syntax) -> Self {
        match syntax {
            Syntax::Standard => STANDARD,
            Syntax::Textbook | Syntax::Jflap => TEXTBOOK,
            Syntax::JavaScript => Self {
                nothing: "[]",
                set: javascript::spell,
                starred_set: javascript::spell_starred,
                ..BACKTRACKING
            },
            // Its compiler recurses, within 1,000 frames.
            Syntax::Python => {
                Self { max_depth: 200, set: |set| brackets::PYTHON.spell(set), ..BACKTRACKING }
            }
            // It allows 250 levels, of which the caller may want some.
            Syntax::Pcre => Self {
                max_count: 65_535,
                max_depth: 240,
                set: |set| brackets::PCRE.spell(set),
                ..BACKTRACKING
            },
            Syntax::Posix => Self {
                opener: "(",
                empty: "()",
                nothing: "(a^)",
                max_count: 255,
                set: posix::spell,
                ..BACKTRACKING
            },
        }
    }
}
