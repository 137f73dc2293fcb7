//! `--help`: the commands in groups, and an example for each.

use std::ffi::{OsStr, OsString};
use std::fmt::Write;

use clap::parser::ValueSource;
use clap::{Arg, Args, CommandFactory, FromArgMatches, Subcommand};

use super::command::Command;
use super::idle::applies;
use super::line::Cli;
use super::options::Options;

/// Each example begins with its command's name, and runs from the root of the repository.
const GROUPS: &[(&str, &[&str])] = &[
    (
        "Look at a machine",
        &[
            "info examples/decimal.fa",
            "run examples/decimal.fa 5.6 --trace",
            "closure examples/decimal.fa q0",
            "draw examples/decimal.fa --word 5.6 --to tikz",
        ],
    ),
    (
        "Convert and minimize",
        &[
            "convert examples/decimal.fa --to jflap",
            "determinize examples/decimal.fa --explain",
            "remove-epsilon examples/decimal.fa",
            "trim examples/unreachable.tsv",
            "minimize examples/five-states.md --algorithm table --explain",
            "reduce 're:a*b|a*[bc]'",
            "merge-rows examples/unreachable.tsv",
            "to-regex examples/ends-ab.fa",
            "to-moore examples/repeats.fa",
            "to-mealy examples/mod-three.fa",
        ],
    ),
    (
        "Combine languages",
        &[
            "union examples/no-aa.fa examples/ends-ab.fa",
            "intersect examples/no-aa.fa examples/ends-ab.fa --minimize",
            "difference 're:[a-z]+' 're:if|else'",
            "xor examples/no-aa.fa examples/ends-ab.fa",
            "complement 're:a*' --alphabet abc",
            "concat 're:(xy)*' 're:z*'",
            "star examples/ends-ab.fa",
            "reverse examples/ends-ab.fa",
            "shuffle re:ab re:c",
            "quotient examples/decimal.fa 5.",
            "near re:cat --edits 1 --alphabet '[a-z]'",
        ],
    ),
    (
        "Decide, with a shortest witness for a no",
        &[
            "equiv examples/ends-ab.fa 'textbook:(a+b)*ab'",
            "subset examples/ends-ab.fa 're:.*b'",
            "disjoint examples/no-aa.fa 're:.*aa'",
            "empty textbook:a∅",
            "universal 'textbook:(a*b*)*'",
            "finite 're:z{50000}'",
        ],
    ),
    (
        "Words",
        &[
            "words examples/no-aa.fa --limit 10",
            "count examples/no-aa.fa --length 100",
            "sample examples/no-aa.fa --length 40 --limit 3",
            "classes 're:[ab]*aa'",
            "distinguish 're:[ab]*aa' b a",
            "pump examples/ends-ab.fa aaab",
        ],
    ),
    (
        "Scan text",
        &[
            "search -k state -k start examples/decimal.fa",
            "lex examples/tokens.rules examples/program.txt",
        ],
    ),
    (
        "Many files, benchmarks and packaging",
        &[
            "batch examples/no-aa.fa examples/ends-ab.fa --csv -- subset {} 're:[ab]*'",
            "grade examples/homework.toml examples/submissions",
            "generate random-dfa --states 1000 --symbols 4 --seed 7",
            "bench 're:[ab]*a[ab]{5}'",
            "completions bash",
            "man",
        ],
    ),
];

const FOOTER: &str = "\
A machine is a file, `-` for standard input, `re:PATTERN`, `textbook:EXPR`, `words:FILE` or `keywords:FILE`.
For the pattern of another engine, write `js:`, `python:` or `pcre:` in place of `re:`.
The exit code is 0 for success or yes, 1 for no, 2 for an error and 3 for a limit.
`fa COMMAND --help` shows a command's arguments, the flags that apply to it and an example.";

fn examples() -> impl Iterator<Item = (&'static str, &'static str)> {
    GROUPS.iter().flat_map(|group| group.1).map(|example| (name_in(example), *example))
}

fn name_in(example: &str) -> &str {
    example.split(' ').next().unwrap_or_default()
}

/// Parses a command line, or prints help or an error and exits.
pub fn parse(arguments: Vec<OsString>) -> Cli {
    let wants_help = arguments.iter().any(|argument| argument == "-h" || argument == "--help");
    let alone = arguments.get(1).filter(|_| !wants_help).and_then(|name| line_for(name));
    let matches = alone.unwrap_or_else(command).get_matches_from(arguments);
    let is_flag = |id: &&str| {
        Options::group_id().is_none_or(|group| group != *id)
            && matches.value_source(id) == Some(ValueSource::CommandLine)
    };
    Cli {
        name: matches.subcommand_name().unwrap_or_default().into(),
        flags: matches.ids().map(clap::Id::as_str).filter(is_flag).map(String::from).collect(),
        ..Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit())
    }
}

/// A command line with one command. clap copies the common flags into every command, which takes
/// longer than a small job does.
fn line_for(name: &OsStr) -> Option<clap::Command> {
    let named =
        Command::augment_subcommands(clap::Command::new("fa")).find_subcommand(name)?.clone();
    Some(Options::augment_args(clap::Command::new("fa")).subcommand(named))
}

/// Adds its example, and hides the common flags that do nothing for it. They are still taken.
fn with_help(command: clap::Command) -> clap::Command {
    let Some((name, example)) = examples().find(|entry| entry.0 == command.get_name()) else {
        return command;
    };
    let words = ["fa"].into_iter().chain(example.split(' '));
    let matches = line_for(name.as_ref()).and_then(|line| line.try_get_matches_from(words).ok());
    let parsed = matches.and_then(|matches| Command::from_arg_matches(&matches).ok());
    let common = Options::augment_args(clap::Command::new("fa"));
    let is_idle = |flag: &&Arg| {
        parsed.as_ref().is_some_and(|parsed| !applies(flag.get_id().as_str(), parsed))
    };
    let hidden = common.get_arguments().filter(is_idle).map(|flag| flag.clone().hide(true));
    command.args(hidden).after_help(format!("Example:\n  fa {example}"))
}

/// The whole command line, with its help.
pub fn command() -> clap::Command {
    let command = Cli::command().mut_subcommands(with_help);
    let mut listing = String::new();
    for (group, examples) in GROUPS {
        let _ = writeln!(listing, "{group}:");
        for own in examples.iter().filter_map(|example| command.find_subcommand(name_in(example))) {
            let _ = writeln!(
                listing,
                "  {:<16}{}",
                own.get_name(),
                own.get_about().unwrap_or_default()
            );
        }
        listing.push('\n');
    }
    command
        .after_help(FOOTER)
        .help_template(format!("{{about}}\n\n{{usage-heading}} {{usage}}\n\n{listing}{FOOTER}\n"))
}
