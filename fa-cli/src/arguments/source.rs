//! What an argument names: an expression, or a file whose name need not be UTF-8.

use std::ffi::OsString;
use std::fmt;
use std::path::{Path, PathBuf};

use clap::builder::{MapValueParser, OsStringValueParser, TypedValueParser, ValueParserFactory};
use clap_lex::OsStrExt;
use fa_convert::regex::Syntax;
use fa_io::Format;

/// What stands for the file in a batch.
pub const PLACEHOLDER: &str = "{}";

/// The syntaxes whose names are prefixes.
const PREFIXED: [Syntax; 5] =
    [Syntax::Standard, Syntax::Textbook, Syntax::JavaScript, Syntax::Python, Syntax::Pcre];

/// Where a machine comes from.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    Expression(Syntax, OsString),
    Words(PathBuf),
    Keywords(PathBuf),
    File(PathBuf),
}

impl From<OsString> for Source {
    fn from(argument: OsString) -> Self {
        match argument.split_once(":").and_then(|(prefix, rest)| Some((prefix.to_str()?, rest))) {
            Some(("words", file)) => Self::Words(file.into()),
            Some(("keywords", file)) => Self::Keywords(file.into()),
            Some((prefix, pattern)) => match PREFIXED.iter().find(|syntax| syntax.name() == prefix)
            {
                Some(&syntax) => Self::Expression(syntax, pattern.into()),
                None => Self::File(argument.into()),
            },
            None => Self::File(argument.into()),
        }
    }
}

impl ValueParserFactory for Source {
    type Parser = MapValueParser<OsStringValueParser, fn(OsString) -> Self>;

    fn value_parser() -> Self::Parser {
        OsStringValueParser::new().map(Self::from)
    }
}

impl Source {
    /// The file that is read, if one is.
    pub fn file(&self) -> Option<&Path> {
        match self {
            Self::Expression(..) => None,
            Self::Words(file) | Self::Keywords(file) | Self::File(file) => Some(file),
        }
    }

    /// Whether it stands for each file of a batch.
    pub fn is_placeholder(&self) -> bool {
        self.file().is_some_and(has_placeholder)
    }
}

/// The argument, as it was typed.
impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Expression(syntax, pattern) => write!(f, "{syntax}:{}", pattern.display()),
            Self::Words(file) => write!(f, "words:{}", file.display()),
            Self::Keywords(file) => write!(f, "keywords:{}", file.display()),
            Self::File(file) => write!(f, "{}", file.display()),
        }
    }
}

/// Whether a path is `-`, for standard input or output.
pub fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn has_placeholder(path: &Path) -> bool {
    path.as_os_str().contains(PLACEHOLDER)
}

/// The path that `pattern` names for one file of a batch.
pub fn filled_in(pattern: &Path, file: &Path) -> PathBuf {
    pattern.as_os_str().split(PLACEHOLDER).collect::<Vec<_>>().join(file.as_os_str()).into()
}

/// Whether a file's ending names a format, and is not also that of the one that `--from` names.
pub fn has_telling_ending(file: &Path, from: Format) -> bool {
    let is_variant = |own: Format| {
        own.extension() == from.extension() && (own != from || own.syntax().is_some())
    };
    Format::from_path(file).is_some_and(|own| own != Format::Table && !is_variant(own))
}

/// Whether a path that leads to no file may be an expression without its prefix.
pub fn looks_like_expression(path: &Path) -> bool {
    let text = path.to_string_lossy().replace(PLACEHOLDER, "");
    let has_sign = text.contains(|c| "*+|?([{^$ε∪∗Σ".contains(c));
    text.starts_with("regex:") || has_sign && Format::from_path(path).is_none()
}
