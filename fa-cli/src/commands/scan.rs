//! `search` and `lex`.

use std::io::{self, BufRead, BufReader, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use fa_convert::lexer::{self, Compiled};
use fa_convert::regex::Regex;
use fa_io::{Diagnostic, Text, explain};
use fa_minimize::{Options, minimize_with};
use fa_model::{Limits, Stage, SymbolSet};
use fa_ops::scan::{Lexer, Searcher};
use serde_json::json;

use super::decide::show;
use crate::arguments::command::Command;
use crate::arguments::source::is_dash;
use crate::failure::{Failure, Outcome};
use crate::job::{Job, Scanner};
use crate::minimizing::small_dfa;
use crate::terminal::as_cell;

/// Rules with more subsets than this are minimized one by one before they are put together.
const MAX_PLAIN_SUBSETS: usize = 20_000;

/// Compiles what a command scans with, if it scans.
pub fn prepare(job: &mut Job<'_>, command: &Command) -> Outcome<Option<Scanner>> {
    match command {
        Command::Search { keyword, keywords, .. } => {
            let file =
                keywords.as_ref().map(|file| job.list(file, &SymbolSet::default())).transpose()?;
            let listed = file.iter().flat_map(|file| file.lines()).map(str::as_bytes);
            let all: Vec<&[u8]> =
                keyword.iter().map(|word| word.as_encoded_bytes()).chain(listed).collect();
            if all.is_empty() || all.contains(&&[][..]) {
                return Err(Failure::usage("there must be a keyword, and none can be empty"));
            }
            let shown =
                all.iter().map(|bytes| String::from_utf8_lossy(bytes).into_owned()).collect();
            Ok(Some(Scanner::Keywords(Searcher::new(&all, &job.limits)?.into(), shown)))
        }
        Command::Lex { rules, check: false, .. } => {
            let text = job.text(rules)?;
            let rules = read_rules(job, &text)?;
            let compiled = compile(job, &rules)?;
            let minimal = minimize_with(&compiled.machine, &Options::new().limits(&job.limits))?
                .into_machine();
            Ok(Some(Scanner::Rules(Lexer::new(&minimal, &job.limits)?.into())))
        }
        _ => Ok(None),
    }
}

fn read_rules<'t>(job: &mut Job<'_>, text: &'t Text) -> Outcome<Vec<(&'t str, Regex)>> {
    let (rules, warnings) = text.rules_with_warnings()?;
    warnings.iter().for_each(|warning| job.output.warn(warning));
    Ok(rules)
}

fn compile(job: &mut Job<'_>, rules: &[(&str, Regex)]) -> Outcome<Compiled> {
    if let Some(compiled) =
        job.if_small(MAX_PLAIN_SUBSETS, |job| Ok(lexer::compile(rules, &job.limits)?))?
    {
        return Ok(compiled);
    }
    let mut machines = Vec::new();
    for (name, pattern) in rules {
        machines.push((name, small_dfa(&pattern.to_nfa(&job.limits)?, &job.limits)?.into()));
    }
    Ok(lexer::compile_machines(&machines, &job.limits)?)
}

pub fn scan(job: &mut Job<'_>, command: &Command) -> Outcome<bool> {
    let shared = job.batch.and_then(|(_, shared)| shared.scanner.clone());
    let scanner = if shared.is_some() { shared } else { prepare(job, command)?.map(Arc::new) };
    match (command, scanner.as_deref()) {
        (Command::Search { texts, count, .. }, Some(Scanner::Keywords(searcher, keywords))) => {
            job.explain(|limits| {
                let listed = Vec::from_iter(keywords.iter().map(String::as_str));
                explain::keywords(&listed, &SymbolSet::unicode(), limits)
            })?;
            // Whoever asks for steps at a terminal is not about to type a text.
            if job.wants_steps()
                && texts.iter().all(|text| is_dash(text))
                && io::stdin().is_terminal()
            {
                return Ok(true);
            }
            search(job, searcher, keywords, texts, *count)
        }
        (Command::Lex { text, .. }, Some(Scanner::Rules(lexer))) => lex(job, lexer, text),
        _ => check(job, command.texts()[0]),
    }
}

/// A stream that ends in an error once a limit is reached.
struct Limited<R>(R, Limits);

impl<R: Read> Read for Limited<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.check(Stage::Running).map_err(io::Error::other)?;
        self.0.read(buffer)
    }
}

fn search(
    job: &mut Job<'_>,
    searcher: &Searcher,
    keywords: &[String],
    texts: &[PathBuf],
    only_counts: bool,
) -> Outcome<bool> {
    let shown: Vec<_> = keywords.iter().map(as_cell).collect();
    let mut has_found = false;
    for argument in texts {
        let (reader, file) = job.open(argument)?;
        let mut reader = BufReader::new(reader);
        // An error shows again in the search.
        if reader.fill_buf().is_ok_and(fa_io::is_utf16) {
            job.output.warn(format!("{file}: the text is UTF-16, but keywords are searched as UTF-8 bytes; convert it with `iconv -f UTF-16 -t UTF-8`"));
        }
        let prefix = if texts.len() > 1 { format!("{file}\t") } else { String::new() };
        let (mut count, mut failure) = (0_u64, None);
        let searched = searcher.search_stream(Limited(reader, job.limits.clone()), |hit| {
            count += 1;
            if only_counts {
                return Ok(());
            }
            let line = || format!("{prefix}{}\t{}\t{}", hit.start, hit.end, shown[hit.keyword]);
            failure = job.output.item(line, || json!({"file": file, "start": hit.start, "end": hit.end, "keyword": keywords[hit.keyword]})).err();
            if failure.is_some() { Err(io::ErrorKind::Other.into()) } else { Ok(()) }
        });
        has_found |= count > 0;
        let printed = match searched {
            Ok(_) if only_counts => job
                .output
                .item(|| format!("{prefix}{count}"), || json!({"file": file, "count": count})),
            Ok(_) => Ok(()),
            Err(error) => Err(failure.unwrap_or_else(|| match error.into() {
                Failure::File(error) => Failure::File(error.in_file(file.as_ref())),
                other => other,
            })),
        };
        match printed {
            Err(failure) if failure.is_closed_pipe() && has_found => break,
            other => other?,
        }
    }
    Ok(has_found)
}

fn lex(job: &mut Job<'_>, lexer: &Lexer, argument: &Path) -> Outcome<bool> {
    let (reader, name) = job.open(argument)?;
    let text = job.read(|job| Text::read_verbatim(reader, &name, &job.limits))?;
    if let Some(warning) = text.warning() {
        job.output.warn(warning);
    }
    for (index, token) in lexer.tokens(text.as_str()).enumerate() {
        if index % 1024 == 0 {
            job.limits.check(Stage::Running)?;
        }
        match token {
            Ok(token) if token.name.starts_with('_') => {}
            Ok(token) => job.output.item(
                || format!("{}\t{}", token.name, as_cell(token.text)),
                || json!({"token": token.name, "text": token.text, "start": token.span.start, "end": token.span.end}),
            )?,
            Err(error) => {
                job.output.object(Diagnostic::error(&name, text.as_str(), Some(error.offset), format!("no rule matches the text that begins with {:?}", error.found)));
                return Ok(false);
            }
        }
    }
    Ok(true)
}

fn check(job: &mut Job<'_>, argument: &Path) -> Outcome<bool> {
    let text = job.text(argument)?;
    let rules = read_rules(job, &text)?;
    let compiled = compile(job, &rules)?;
    let (mut lines, mut overlaps) = (Vec::new(), Vec::new());
    for overlap in &compiled.overlaps {
        let (earlier, later) = (rules[overlap.earlier].0, rules[overlap.later].0);
        lines.push(format!(
            "{earlier} and {later} both match {}; {earlier} comes first",
            show(&overlap.word)
        ));
        overlaps.push(json!({"rules": [earlier, later], "word": overlap.word.symbols()}));
    }
    let unreachable: Vec<_> = compiled.unreachable.iter().map(|&rule| rules[rule].0).collect();
    lines.extend(
        unreachable
            .iter()
            .map(|name| format!("{name} can never win: earlier rules match all its words")),
    );
    if lines.is_empty() {
        lines.push("no two rules match the same word".into());
    }
    job.output.answer(
        &lines.join("\n"),
        json!({"holds": unreachable.is_empty(), "overlaps": overlaps, "unreachable": unreachable}),
    )?;
    Ok(unreachable.is_empty())
}
