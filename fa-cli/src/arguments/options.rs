//! The flags that all commands share.

use std::io::IsTerminal;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use fa_io::Format;
use fa_io::draw::{DrawOptions, Engine, Picture};
use fa_model::{Limits, UnknownName};

use crate::failure::{Failure, Outcome};
use crate::memory;

const INPUT: &str = "Input";
const OUTPUT: &str = "Output";
const MACHINES: &str = "Resulting machines";
const LIMITS: &str = "Limits";

#[derive(Args, Clone, Debug)]
pub struct Options {
    /// The format of input files [default: by ending, else by content]
    #[arg(long, global = true, help_heading = INPUT, value_name = "FORMAT", value_parser = one_of(Format::ALL, Format::name))]
    pub from: Option<Format>,
    /// Set the alphabet of every operand: `abc`, `a-z`, `{0,1}` or `SYN,ACK`
    #[arg(long, global = true, help_heading = INPUT, value_name = "SYMBOLS", allow_hyphen_values = true)]
    pub alphabet: Option<String>,
    /// The symbol table for AT&T text [default: the .syms file beside it]; for `generate`, the number of symbols
    #[arg(long, global = true, help_heading = INPUT, value_name = "FILE")]
    pub symbols: Option<PathBuf>,
    /// Read a JFLAP label like `a,b` as a choice
    #[arg(long, global = true, help_heading = INPUT)]
    pub comma_lists: bool,
    /// Read every label of a Graphviz or JFLAP file as one symbol
    #[arg(long, global = true, help_heading = INPUT)]
    pub literal_labels: bool,
    /// The start state, for a file that marks none
    #[arg(long, global = true, help_heading = INPUT, value_name = "STATE")]
    pub start: Option<String>,
    /// The accepting states, separated by commas, for a file that marks none
    #[arg(long, global = true, help_heading = INPUT, value_name = "STATES")]
    pub accept: Vec<String>,
    /// Take an expression for the texts that contain a match, as grep and JSON Schema do
    #[arg(long, global = true, help_heading = INPUT)]
    pub search: bool,
    /// Keep the blanks at the ends of the lines in lists of words and keywords
    #[arg(long, global = true, help_heading = INPUT)]
    pub keep_blanks: bool,

    /// Write to a file, which is replaced only on success
    #[arg(short, long, global = true, help_heading = OUTPUT, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The format of a machine or picture [default: by ending, else a table on a terminal, else fa]
    #[arg(long, global = true, help_heading = OUTPUT, value_name = "FORMAT", value_parser = PossibleValuesParser::new(targets()))]
    pub to: Option<String>,
    /// Print JSON: one object, or one on each line for a list
    #[arg(long, global = true, help_heading = OUTPUT)]
    pub json: bool,
    /// Print the worked steps in place of the result
    #[arg(long, global = true, help_heading = OUTPUT, value_name = "VIEW", num_args = 0..=1, require_equals = true, default_missing_value = "text")]
    pub explain: Option<View>,
    /// Write the steps or results as an HTML page; steps also as .tex, .md or .txt
    #[arg(long, global = true, help_heading = OUTPUT, value_name = "FILE")]
    pub report: Option<PathBuf>,
    /// What lays out diagrams [default: auto]
    #[arg(long, global = true, help_heading = OUTPUT, value_name = "ENGINE")]
    pub layout: Option<Layout>,
    /// Print no warnings, notes or progress
    #[arg(short, long, global = true, help_heading = OUTPUT)]
    pub quiet: bool,
    /// End stderr with a JSON line of the seconds spent reading, working and writing
    #[arg(long, global = true, help_heading = OUTPUT)]
    pub stats: bool,

    /// How states are named [default: origin if small, else number]
    #[arg(long, global = true, help_heading = MACHINES, value_name = "HOW")]
    pub names: Option<Naming>,
    /// Give a DFA its trap state
    #[arg(long, global = true, help_heading = MACHINES, conflicts_with = "partial")]
    pub complete: bool,
    /// Leave the trap state out
    #[arg(long, global = true, help_heading = MACHINES)]
    pub partial: bool,
    /// Minimize the result
    #[arg(long, global = true, help_heading = MACHINES)]
    pub minimize: bool,
    /// Write a grammar left-linear
    #[arg(long, global = true, help_heading = MACHINES)]
    pub left_linear: bool,

    /// The number of threads [default: one for each core]
    #[arg(long, global = true, help_heading = LIMITS, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
    /// The most states in any machine or search
    #[arg(long, global = true, help_heading = LIMITS, value_name = "N")]
    pub max_states: Option<usize>,
    /// The most memory, like 200M or 4G [default: half of what there is]
    #[arg(long, global = true, help_heading = LIMITS, value_name = "SIZE", value_parser = memory::parse_size)]
    pub max_memory: Option<usize>,
    /// The most time
    #[arg(long, global = true, help_heading = LIMITS, value_name = "SECONDS", value_parser = parse_seconds)]
    pub timeout: Option<Duration>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum View {
    Text,
    Markdown,
    Latex,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Naming {
    Origin,
    Number,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Layout {
    /// The file's own positions if it has them, else as `graphviz`
    Auto,
    /// Needs nothing installed
    Builtin,
    /// `dot` if it is installed, else as `builtin`
    Graphviz,
}

/// A parser for the values of a library's enum, by their names.
pub fn one_of<T>(values: &[T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: Copy + FromStr<Err = UnknownName> + Send + Sync + 'static,
{
    PossibleValuesParser::new(values.iter().map(|&value| name(value))).try_map(|text| text.parse())
}

fn targets() -> impl Iterator<Item = &'static str> {
    let pictures = Picture::ALL
        .iter()
        .map(|picture| picture.name())
        .filter(|name| name.parse::<Format>().is_err());
    Format::ALL.iter().map(|format| format.name()).chain(pictures)
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    text.trim_end_matches('s')
        .parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("write a number of seconds, like 0.5")
}

impl Options {
    pub fn shows_progress(&self) -> bool {
        !self.quiet && std::io::stderr().is_terminal()
    }

    /// How many files to work on at once, where `chosen` is the value of `--jobs`.
    pub fn jobs(&self, chosen: Option<NonZeroUsize>) -> NonZeroUsize {
        let cores = || std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
        chosen.or(self.threads).unwrap_or_else(cores)
    }

    pub fn max_bytes(&self) -> usize {
        self.max_memory.unwrap_or_else(|| memory::available() / 2)
    }

    /// The limits for work that starts now.
    pub fn limits(&self, max_bytes: usize, timeout: Option<Duration>) -> Limits {
        let limits =
            Limits::none().max_bytes(max_bytes).max_states(self.max_states.unwrap_or(usize::MAX));
        match timeout {
            Some(timeout) => limits.timeout(timeout),
            None => limits,
        }
    }

    pub fn drawing(&self, limits: &Limits) -> DrawOptions {
        DrawOptions::new().limits(limits).engine(self.engine(Engine::Auto))
    }

    /// The engine that `--layout` names, where `auto` is the `usual` one.
    pub fn engine(&self, usual: Engine) -> Engine {
        match self.layout {
            None | Some(Layout::Auto) => usual,
            Some(Layout::Builtin) => Engine::Builtin,
            Some(Layout::Graphviz) => Engine::Graphviz,
        }
    }

    /// The format that `--to` names.
    pub fn format(&self) -> Outcome<Option<Format>> {
        self.target("is a picture; use `fa draw`")
    }

    /// The picture that `--to` names.
    pub fn picture(&self) -> Outcome<Option<Picture>> {
        self.target("is not a picture; use `fa convert`")
    }

    fn target<T: FromStr>(&self, otherwise: &str) -> Outcome<Option<T>> {
        self.to
            .as_ref()
            .map(|name| name.parse().map_err(|_| Failure::usage(format!("{name} {otherwise}"))))
            .transpose()
    }

    /// These flags, and those of `outer` where they say nothing.
    pub fn or(self, outer: &Self) -> Self {
        let outer = outer.clone();
        Self {
            from: self.from.or(outer.from),
            alphabet: self.alphabet.or(outer.alphabet),
            symbols: self.symbols.or(outer.symbols),
            comma_lists: self.comma_lists || outer.comma_lists,
            literal_labels: self.literal_labels || outer.literal_labels,
            start: self.start.or(outer.start),
            accept: if self.accept.is_empty() { outer.accept } else { self.accept },
            search: self.search || outer.search,
            keep_blanks: self.keep_blanks || outer.keep_blanks,
            output: self.output.or(outer.output),
            to: self.to.or(outer.to),
            json: self.json || outer.json,
            explain: self.explain.or(outer.explain),
            report: self.report.or(outer.report),
            layout: self.layout.or(outer.layout),
            quiet: self.quiet || outer.quiet,
            stats: self.stats || outer.stats,
            names: self.names.or(outer.names),
            complete: self.complete || outer.complete && !self.partial,
            partial: self.partial || outer.partial && !self.complete,
            minimize: self.minimize || outer.minimize,
            left_linear: self.left_linear || outer.left_linear,
            threads: self.threads.or(outer.threads),
            max_states: self.max_states.or(outer.max_states),
            max_memory: self.max_memory.or(outer.max_memory),
            timeout: self.timeout.or(outer.timeout),
        }
    }
}
