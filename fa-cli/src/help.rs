//! `--help`: the commands in groups, and an example for each.

use std::fmt::Write;

use clap::CommandFactory;

use crate::Cli;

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
            "generate random-dfa --states 1000 --symbols 4 --seed 7",
            "bench 're:[ab]*a[ab]{5}'",
            "completions bash",
            "man",
        ],
    ),
];

const FOOTER: &str = "\
A machine is a file, `-` for standard input, `re:PATTERN`, `textbook:EXPR`, `words:FILE` or `keywords:FILE`.
The exit code is 0 for success or yes, 1 for no, 2 for an error and 3 for a limit.
`fa COMMAND --help` shows a command's arguments, the common flags and an example.";

/// The command line, with its help.
pub fn command() -> clap::Command {
    let mut command = Cli::command();
    let mut listing = String::new();
    for (group, examples) in GROUPS {
        let _ = writeln!(listing, "{group}:");
        for example in *examples {
            let name = example.split(' ').next().unwrap_or_default();
            command = command.mut_subcommand(name, |own| {
                let _ = writeln!(listing, "  {name:<16}{}", own.get_about().unwrap_or_default());
                own.after_help(format!("Example:\n  fa {example}"))
            });
        }
        listing.push('\n');
    }
    command
        .after_help(FOOTER)
        .help_template(format!("{{about}}\n\n{{usage-heading}} {{usage}}\n\n{listing}{FOOTER}\n"))
}
