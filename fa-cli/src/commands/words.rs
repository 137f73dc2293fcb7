//! `words`, `count` and `sample`.

use fa_model::{Stage, Word};
use fa_ops::Sampler;
use serde_json::{Value, json};

use crate::arguments::source::Source;
use crate::failure::{Outcome, ignoring_closed_pipe};
use crate::job::Job;
use crate::output::Field;

const DEFAULT_LIMIT: usize = 100;

fn print(job: &mut Job<'_>, word: &Word) -> Outcome {
    job.limits.check(Stage::Counting)?;
    job.output.item_with_words(|| word.to_string(), [("word", Field::Word(word))])
}

pub fn list(
    job: &mut Job<'_>,
    source: &Source,
    limit: Option<usize>,
    max_length: Option<usize>,
) -> Outcome<bool> {
    let operand = job.acceptor(source)?;
    let mut words =
        fa_ops::words(operand.graph(), &job.limits)?.max_length(max_length.unwrap_or(usize::MAX));
    let printed =
        words.by_ref().take(limit.unwrap_or(DEFAULT_LIMIT)).try_for_each(|word| print(job, &word?));
    if printed.is_ok() && limit.is_none() && words.next().is_some() {
        job.output.note(format!(
            "there are more than these {DEFAULT_LIMIT} words; raise --limit to see them"
        ));
    }
    ignoring_closed_pipe(printed)?;
    Ok(true)
}

pub fn count(job: &mut Job<'_>, source: &Source, length: Option<usize>) -> Outcome<bool> {
    let operand = job.acceptor(source)?;
    let count = match length {
        Some(length) => Some(fa_ops::count_of_length(operand.graph(), length, &job.limits)?),
        None => fa_ops::count(operand.graph(), &job.limits)?,
    };
    let text = count.map_or("infinite".into(), |count| count.to_string());
    job.output
        .answer(&text, json!({"count": text.parse().map_or(Value::from(&*text), Value::Number)}))?;
    Ok(true)
}

pub fn sample(
    job: &mut Job<'_>,
    source: &Source,
    length: usize,
    limit: usize,
    seed: u64,
) -> Outcome<bool> {
    let operand = job.acceptor(source)?;
    let mut words = Sampler::new(operand.graph(), length, seed, &job.limits)?.peekable();
    if words.peek().is_none() {
        job.output.note(format!("no word of length {length} is accepted"));
        return Ok(false);
    }
    ignoring_closed_pipe(words.take(limit).try_for_each(|word| print(job, &word)))?;
    Ok(true)
}
