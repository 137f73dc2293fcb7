//! Why a command stopped, in words for its user.

use std::fmt;
use std::io;

use fa_model::{LimitError, Resource, Stage};

pub type Outcome<T = ()> = Result<T, Failure>;

// The exit codes.
pub const YES: u8 = 0;
pub const NO: u8 = 1;
pub const ERROR: u8 = 2;
pub const LIMIT: u8 = 3;
/// The reader left before the verdict was known. A shell gives this code for death by SIGPIPE.
pub const CUT_SHORT: u8 = 141;

#[derive(Debug)]
pub enum Failure {
    /// The command cannot do what it was asked.
    Usage(String),
    File(fa_io::Error),
    Limit(LimitError),
}

impl Failure {
    pub fn usage(message: impl ToString) -> Self {
        Self::Usage(message.to_string())
    }

    pub fn is_closed_pipe(&self) -> bool {
        matches!(self, Self::File(fa_io::Error::Io { cause, .. }) if cause.kind() == io::ErrorKind::BrokenPipe)
    }

    pub fn exit_code(&self) -> u8 {
        match self {
            Self::Limit(_) => LIMIT,
            _ if self.is_closed_pipe() => CUT_SHORT,
            _ => ERROR,
        }
    }
}

/// For the printing of an answer that is already known, which a closed pipe must not change.
pub fn ignoring_closed_pipe(printed: Outcome) -> Outcome {
    match printed {
        Err(failure) if failure.is_closed_pipe() => Ok(()),
        other => other,
    }
}

fn flag(resource: Resource) -> Option<&'static str> {
    match resource {
        Resource::States(_) => Some("--max-states"),
        Resource::Bytes(_) => Some("--max-memory"),
        Resource::Time => Some("--timeout"),
        _ => None,
    }
}

fn way_out(stage: Stage) -> &'static str {
    match stage {
        Stage::PairTable => "use `--algorithm hopcroft`, which needs no table",
        Stage::Minimization => "use `--algorithm auto` if you chose another",
        Stage::Subsets | Stage::EveryStrategy => {
            "keep the NFA: `run`, `words`, `equiv`, `subset` and `empty` need no DFA"
        }
        Stage::Guessing => "use `--strategy auto` if you chose another",
        Stage::Verifying => "leave out --verify",
        Stage::RegexExpansion => "use smaller counts in `{…}`",
        Stage::Product | Stage::Antichains => "minimize the operands first",
        Stage::StateElimination => {
            "keep the machine, since its expression can be exponentially longer"
        }
        Stage::TwoWayConversion => "use `run`, which needs no conversion",
        Stage::Counting => "minimize the machine first, or ask for shorter words",
        Stage::Drawing => {
            "minimize the machine first, or write `--to dot` for a Graphviz tool such as sfdp"
        }
        Stage::Explaining => "leave out --explain and --report",
        Stage::Alphabet => "use fewer distinct labels or variables",
        Stage::Writing => "write `--to fa`, which is streamed",
        _ => "use a smaller input",
    }
}

/// With `{:#}` it is one line.
impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Usage(message) => f.write_str(message),
            Self::File(fa_io::Error::Invalid(diagnostic)) => diagnostic.fmt(f),
            Self::File(error @ fa_io::Error::Unsupported { .. }) => {
                write!(f, "{error}; `--to fa` and `--to json` hold every machine")
            }
            Self::File(error) => write!(f, "{error}"),
            Self::Limit(limit) => match flag(limit.resource()) {
                Some(flag) => write!(f, "{limit}; raise {flag}, or {}", way_out(limit.stage())),
                None => write!(f, "{limit}; {}", way_out(limit.stage())),
            },
        }
    }
}

impl From<LimitError> for Failure {
    fn from(limit: LimitError) -> Self {
        Self::Limit(limit)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        error.downcast::<LimitError>().map_or_else(|error| Self::File(error.into()), Self::Limit)
    }
}

impl From<fa_io::Error> for Failure {
    fn from(error: fa_io::Error) -> Self {
        match error {
            fa_io::Error::Limit(limit) => Self::Limit(limit),
            fa_io::Error::Minimize(error) => error.into(),
            other => Self::File(other),
        }
    }
}

impl From<fa_minimize::Error> for Failure {
    fn from(error: fa_minimize::Error) -> Self {
        match error {
            fa_minimize::Error::Limit(limit) => Self::Limit(limit),
            other => {
                Self::Usage(format!("{other}; use `--algorithm hopcroft`, `moore` or `table`"))
            }
        }
    }
}

impl From<fa_convert::regex::Error> for Failure {
    fn from(error: fa_convert::regex::Error) -> Self {
        match error {
            fa_convert::regex::Error::Limit(limit) => Self::Limit(limit),
            other => Self::usage(other),
        }
    }
}
