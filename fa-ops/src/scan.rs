//! Running machines over text: whole-word matching, keyword search and lexing.

mod dense;
mod lexer;
mod matcher;
mod search;

pub use lexer::{LexError, Lexer, Token, Tokens};
pub use matcher::Matcher;
pub use search::{Match, Searcher};
