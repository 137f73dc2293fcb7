//! The commands and their own arguments.

use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};
use fa_convert::regex::Syntax;
use fa_minimize::{Algorithm, NfaStrategy};
use fa_model::generate::Family;

use super::batch::Batch;
use super::grade::Grade;
use super::options::one_of;
use super::source::Source;

/// The syntaxes that `to-regex` writes.
const PRINTED: [Syntax; 6] = [
    Syntax::Standard,
    Syntax::Textbook,
    Syntax::JavaScript,
    Syntax::Python,
    Syntax::Pcre,
    Syntax::Posix,
];

#[derive(Args, Debug)]
pub struct One {
    /// A file, `-`, `re:PATTERN` (or `js:`, `python:`, `pcre:`), `textbook:EXPR`, `words:FILE` or `keywords:FILE`
    #[arg(value_name = "M")]
    pub machine: Source,
}

#[derive(Args, Debug)]
pub struct Two {
    /// A file, `-`, `re:PATTERN` (or `js:`, `python:`, `pcre:`), `textbook:EXPR`, `words:FILE` or `keywords:FILE`
    pub a: Source,
    /// Another of those
    pub b: Source,
}

#[derive(Args, Debug)]
pub struct Several {
    /// Two or more of: a file, `-`, `re:PATTERN` (or `js:`, `python:`, `pcre:`), `textbook:EXPR`, `words:FILE` or `keywords:FILE`
    #[arg(value_name = "M", num_args = 2.., required = true)]
    pub machines: Vec<Source>,
}

#[derive(Args, Debug)]
pub struct Combined {
    #[command(flatten)]
    pub operands: Several,
    /// Give an NFA of polynomial size, without determinizing
    #[arg(long)]
    pub nfa: bool,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Count the states, symbols and moves of a machine
    Info(One),
    /// Run a machine on words; exit 1 if any is rejected
    Run {
        #[command(flatten)]
        operand: One,
        /// The words; '', ε and λ are the empty word
        #[arg(
            value_name = "WORD",
            required_unless_present_any = ["file", "tests"],
            allow_negative_numbers = true
        )]
        words: Vec<String>,
        /// Also run on each line of a file
        #[arg(long = "words", value_name = "FILE")]
        file: Option<PathBuf>,
        /// Test it on JFLAP's lines of a word and `accept` or `reject`; list those that differ
        #[arg(long, value_name = "FILE", conflicts_with_all = ["words", "file"])]
        tests: Option<PathBuf>,
        /// Start in this state, to find δ*(STATE, WORD)
        #[arg(long, value_name = "STATE")]
        from_state: Option<String>,
        /// Show each configuration
        #[arg(long)]
        trace: bool,
    },
    /// The ε-closure of some states
    Closure {
        #[command(flatten)]
        operand: One,
        /// The states, by name
        #[arg(value_name = "STATE", required = true)]
        states: Vec<String>,
    },
    /// Draw a machine as SVG, DOT, Mermaid or TikZ
    Draw {
        #[command(flatten)]
        operand: One,
        /// Highlight the run on a word
        #[arg(long, allow_hyphen_values = true)]
        word: Option<String>,
    },

    /// Write the same machine in another format
    Convert {
        #[command(flatten)]
        operand: One,
        /// For an expression, give the NFA of the textbook's construction, as the steps do
        #[arg(long)]
        thompson: bool,
    },
    /// The DFA of the reachable subsets
    Determinize(One),
    /// An NFA on the same states with no ε-move
    RemoveEpsilon(One),
    /// The machine without its useless states
    Trim(One),
    /// The minimal DFA, Moore or Mealy machine
    Minimize {
        #[command(flatten)]
        operand: One,
        /// All give the same machine
        #[arg(long, default_value = "auto", value_parser = one_of(Algorithm::ALL, Algorithm::name))]
        algorithm: Algorithm,
        /// How to get from an NFA to a DFA; `auto` races the others
        #[arg(long, default_value = "auto", value_parser = one_of(NfaStrategy::ALL, NfaStrategy::name))]
        strategy: NfaStrategy,
        /// Check by independent methods that the result is equivalent and minimal
        #[arg(long)]
        verify: bool,
    },
    /// A smaller NFA for the same language, without determinizing
    Reduce(One),
    /// Merge identical rows: the classroom shortcut, which is not always minimal
    MergeRows(One),
    /// A short regular expression for the language
    ToRegex {
        #[command(flatten)]
        operand: One,
        /// The engine or notation to write for [default: re]
        #[arg(long, value_parser = one_of(&PRINTED, Syntax::name))]
        syntax: Option<Syntax>,
        /// Write `+` for union, as textbooks do: the same as `--syntax textbook`
        #[arg(long, conflicts_with = "syntax")]
        textbook: bool,
    },
    /// The Moore machine for a Mealy machine
    ToMoore(One),
    /// The Mealy machine for a Moore machine
    ToMealy(One),

    /// The words of any operand
    Union(Combined),
    /// The words of every operand
    Intersect(Combined),
    /// The words of A that are not in B
    Difference(Two),
    /// The words of just one of A and B
    Xor(Two),
    /// The words over the alphabet that are rejected
    Complement(One),
    /// A word of each operand in a row
    Concat(Several),
    /// Any number of words in a row
    Star(One),
    /// The words read backwards
    Reverse(One),
    /// Every interleaving of a word of A and a word of B
    Shuffle(Two),
    /// What may follow a word
    Quotient {
        #[command(flatten)]
        operand: One,
        /// The prefix
        word: String,
        /// Take WORD as the name of a state, and give what is accepted from there
        #[arg(long)]
        states: bool,
    },
    /// The words within an edit distance
    Near {
        #[command(flatten)]
        operand: One,
        /// The most insertions, deletions and substitutions
        #[arg(long, value_name = "K")]
        edits: usize,
    },

    /// Do A and B accept the same words, or print the same?
    Equiv(Two),
    /// Does B accept every word of A?
    Subset(Two),
    /// Is no word accepted by all the operands?
    Disjoint(Several),
    /// Is no word accepted?
    Empty(One),
    /// Is every word accepted?
    Universal(One),
    /// Are only finitely many words accepted?
    Finite(One),

    /// List the words, shortest first
    Words {
        #[command(flatten)]
        operand: One,
        /// The most words [default: 100]
        #[arg(long, value_name = "N")]
        limit: Option<usize>,
        /// The greatest length
        #[arg(long, value_name = "L")]
        max_length: Option<usize>,
    },
    /// Count the words exactly
    Count {
        #[command(flatten)]
        operand: One,
        /// Only those of this length
        #[arg(long, value_name = "N")]
        length: Option<usize>,
    },
    /// Draw words of one length uniformly
    Sample {
        #[command(flatten)]
        operand: One,
        /// Their length
        #[arg(long, value_name = "N")]
        length: usize,
        /// How many
        #[arg(long, value_name = "K", default_value_t = 1)]
        limit: usize,
        /// The same seed gives the same words
        #[arg(long, value_name = "S", default_value_t = 0)]
        seed: u64,
    },
    /// The Myhill–Nerode classes, and the suffixes that separate them
    Classes(One),
    /// A shortest suffix that tells two words or states apart; exit 1 if none
    Distinguish {
        #[command(flatten)]
        operand: One,
        /// A word
        x: String,
        /// Another word
        y: String,
        /// Take X and Y as the names of states
        #[arg(long)]
        states: bool,
    },
    /// Split a word as the pumping lemma does
    Pump {
        #[command(flatten)]
        operand: One,
        /// An accepted word
        word: String,
    },

    /// Find every occurrence of keywords; exit 1 if none
    Search {
        /// A keyword; may be repeated
        #[arg(
            short,
            long = "keyword",
            value_name = "WORD",
            required_unless_present = "keywords",
            allow_hyphen_values = true
        )]
        keyword: Vec<std::ffi::OsString>,
        /// A file with a keyword on each line
        #[arg(long, value_name = "FILE")]
        keywords: Option<PathBuf>,
        /// Print only the number of occurrences
        #[arg(long)]
        count: bool,
        /// The files to search
        #[arg(value_name = "TEXT", default_value = "-")]
        texts: Vec<PathBuf>,
    },
    /// Split text into tokens by named rules
    Lex {
        /// A file with a name and a pattern on each line
        rules: PathBuf,
        /// The text
        #[arg(default_value = "-")]
        text: PathBuf,
        /// List the rules that overlap; exit 1 if one can never win
        #[arg(long)]
        check: bool,
    },

    /// Run a command on many files, with one result for each
    Batch(Batch),
    /// Grade a class, each file for `--timeout` seconds (10 unless told)
    Grade(Grade),
    /// Make a seeded machine, over `--symbols K` symbols (2 unless told)
    Generate {
        /// The family
        #[arg(value_parser = one_of(Family::ALL, Family::name))]
        family: Family,
        /// The number of states
        #[arg(long, value_name = "N", default_value = "10")]
        states: std::num::NonZeroUsize,
        /// The same seed gives the same machine
        #[arg(long, value_name = "S", default_value_t = 0)]
        seed: u64,
    },
    /// Race the minimizers or the ways from an NFA, each for `--timeout` seconds (10 unless told)
    Bench {
        /// The machines
        #[arg(value_name = "M", required = true)]
        machines: Vec<Source>,
    },
    /// Print completions for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    Man {
        /// Write it, and a page for each command, into a folder
        #[arg(long, value_name = "DIR")]
        out_dir: Option<PathBuf>,
    },
}

impl Command {
    /// The arguments that name machines.
    pub fn operands(&self) -> Vec<&Source> {
        use Command::*;
        match self {
            Info(one)
            | Determinize(one)
            | RemoveEpsilon(one)
            | Trim(one)
            | Reduce(one)
            | MergeRows(one)
            | ToMoore(one)
            | ToMealy(one)
            | Complement(one)
            | Star(one)
            | Reverse(one)
            | Empty(one)
            | Universal(one)
            | Finite(one)
            | Classes(one)
            | Run { operand: one, .. }
            | Convert { operand: one, .. }
            | Closure { operand: one, .. }
            | Draw { operand: one, .. }
            | Minimize { operand: one, .. }
            | ToRegex { operand: one, .. }
            | Quotient { operand: one, .. }
            | Near { operand: one, .. }
            | Words { operand: one, .. }
            | Count { operand: one, .. }
            | Sample { operand: one, .. }
            | Distinguish { operand: one, .. }
            | Pump { operand: one, .. } => vec![&one.machine],
            Difference(two) | Xor(two) | Shuffle(two) | Equiv(two) | Subset(two) => {
                vec![&two.a, &two.b]
            }
            Union(Combined { operands: Several { machines }, .. })
            | Intersect(Combined { operands: Several { machines }, .. })
            | Disjoint(Several { machines })
            | Concat(Several { machines })
            | Bench { machines } => machines.iter().collect(),
            Search { .. }
            | Lex { .. }
            | Batch(_)
            | Grade(_)
            | Generate { .. }
            | Completions { .. }
            | Man { .. } => Vec::new(),
        }
    }

    /// The arguments that name other inputs.
    pub fn texts(&self) -> Vec<&Path> {
        match self {
            Self::Run { file, tests, .. } => {
                file.iter().chain(tests).map(PathBuf::as_path).collect()
            }
            Self::Search { keywords, texts, .. } => {
                keywords.iter().chain(texts).map(PathBuf::as_path).collect()
            }
            Self::Lex { rules, text, check } => {
                [rules.as_path(), text].into_iter().take(if *check { 1 } else { 2 }).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Every file that an argument names as an input.
    pub fn files(&self) -> Vec<&Path> {
        self.operands().into_iter().filter_map(Source::file).chain(self.texts()).collect()
    }

    /// Whether the result is a machine.
    pub fn makes_machine(&self) -> bool {
        use Command::*;
        matches!(
            self,
            Convert { .. }
                | Determinize(_)
                | RemoveEpsilon(_)
                | Trim(_)
                | Reduce(_)
                | Minimize { .. }
                | MergeRows(_)
                | ToMoore(_)
                | ToMealy(_)
                | Union(_)
                | Intersect(_)
                | Difference(_)
                | Xor(_)
                | Complement(_)
                | Concat(_)
                | Star(_)
                | Reverse(_)
                | Shuffle(_)
                | Quotient { .. }
                | Near { .. }
                | Generate { .. }
        )
    }

    /// Whether it takes `--explain` and `--report`.
    pub fn has_steps(&self) -> bool {
        use Command::*;
        matches!(
            self,
            Run { .. }
                | Closure { .. }
                | Convert { .. }
                | Determinize(_)
                | RemoveEpsilon(_)
                | Minimize { .. }
                | MergeRows(_)
                | ToRegex { .. }
                | ToMoore(_)
                | ToMealy(_)
                | Union(Combined { nfa: false, .. })
                | Intersect(Combined { nfa: false, .. })
                | Difference(_)
                | Xor(_)
                | Complement(_)
                | Concat(_)
                | Star(_)
                | Reverse(_)
                | Equiv(_)
                | Subset(_)
                | Disjoint(_)
                | Empty(_)
                | Universal(_)
                | Classes(_)
                | Pump { .. }
                | Search { .. }
        )
    }
}
