//! `info`, `closure` and `draw`.

use std::io::IsTerminal;

use fa_io::draw::Picture;
use fa_io::explain;
use serde_json::json;

use crate::arguments::source::Source;
use crate::failure::{Failure, Outcome};
use crate::job::Job;
use crate::summary::{SUMMARY_FIELDS, fields};
use crate::terminal::as_cell;

pub fn info(job: &mut Job<'_>, source: &Source) -> Outcome<bool> {
    let fields = fields(&job.load(source)?.machine.summary());
    // A batch puts all on one line, where columns make no sense.
    let width = if job.batch.is_some() && job.output.path.is_none() { 0 } else { 14 };
    let line = |name: &str| {
        format!(
            "{name:<width$} {}",
            fields[name].as_str().map_or_else(|| fields[name].to_string(), String::from)
        )
    };
    job.output.answer(&SUMMARY_FIELDS.map(line).join("\n"), fields)?;
    Ok(true)
}

pub fn closure(job: &mut Job<'_>, source: &Source, states: &[String]) -> Outcome<bool> {
    let operand = job.load(source)?;
    let (nfa, names) = (operand.graph(), &operand.names);
    let states: Vec<_> = states.iter().map(|name| operand.state(name)).collect::<Outcome<_>>()?;
    job.explain(|limits| explain::closure(nfa, names, &states, limits))?;
    let closure = nfa.closure(&states);
    job.output.answer(
        &as_cell(names.set(&closure)),
        json!({"states": closure.iter().map(|&state| names.get(state)).collect::<Vec<_>>()}),
    )?;
    Ok(true)
}

pub fn draw(job: &mut Job<'_>, source: &Source, word: Option<&str>) -> Outcome<bool> {
    let path = job.output.path.as_deref();
    let picture = job.options.picture()?.or(path.and_then(Picture::from_path));
    if let Some(path) = path.filter(|path| picture.is_none() && path.extension().is_some()) {
        return Err(Failure::usage(format!(
            "{}: pictures are .svg, .dot, .mmd, .tikz or .tex; choose one of those, or name it with --to",
            path.display()
        )));
    }
    let is_on_terminal = path.is_none() && job.batch.is_none() && std::io::stdout().is_terminal();
    let operand = job.load(source)?;
    if is_on_terminal && picture.is_none() {
        return Err(Failure::usage(
            "a terminal cannot show SVG; add `-o picture.svg` and open that in a browser, or `--to svg` for its text",
        ));
    }
    let word = word.map(|word| job.word(&operand, word));
    let options = job.options.drawing(&job.limits).word(word);
    let text =
        fa_io::draw::draw(&operand.machine, &operand.names, picture.unwrap_or_default(), &options)?;
    job.write(|job| job.output.text(&text))?;
    Ok(true)
}
