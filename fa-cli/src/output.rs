//! Where a command's results go: to its user, or into the record of a batch.

use std::collections::BTreeMap;
use std::io::{self, BufWriter, Stdout, Write};
use std::path::PathBuf;

use fa_io::AtomicFile;
use fa_model::Word;
use serde_json::{Map, Value};

use crate::arguments::options::Options;
use crate::failure::{Failure, Outcome, ignoring_closed_pipe};
use crate::terminal::{as_lines, clear_progress, complain, painted, wants_colour};

/// Standard output, without the spinner in its way.
pub struct Console(Stdout);

impl Console {
    pub fn buffered() -> BufWriter<Self> {
        BufWriter::with_capacity(1 << 16, Self(io::stdout()))
    }
}

impl Write for Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        clear_progress();
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// What a batch keeps of a command.
#[derive(Default)]
pub struct Collected {
    pub fields: Map<String, Value>,
    /// The fields that are words, as they print.
    pub words: BTreeMap<String, String>,
    pub items: Vec<Value>,
    pub message: String,
    pub warnings: Vec<String>,
}

/// A field of an item.
pub enum Field<'a> {
    Value(Value),
    Word(&'a Word),
}

pub struct Output {
    /// The file for the main result, if it is not standard output.
    pub path: Option<PathBuf>,
    /// Present in a batch, which has no standard output for its commands.
    pub collected: Option<Collected>,
    file: Option<AtomicFile>,
    console: Option<BufWriter<Console>>,
    is_json: bool,
    is_quiet: bool,
    /// The worked steps take the place of the result.
    is_replaced: bool,
    /// A page is still to be written, so the work goes on when nobody reads its lines any more.
    has_report: bool,
}

impl Output {
    pub fn to_user(options: &Options) -> Self {
        Self {
            path: options.output.clone().filter(|path| path.as_os_str() != "-"),
            collected: None,
            file: None,
            console: Some(Console::buffered()),
            is_json: options.json,
            is_quiet: options.quiet,
            is_replaced: options.explain.is_some(),
            has_report: options.report.is_some(),
        }
    }

    pub fn to_record(path: Option<PathBuf>) -> Self {
        Self {
            path,
            collected: Some(Collected::default()),
            file: None,
            console: None,
            is_json: false,
            is_quiet: true,
            is_replaced: false,
            has_report: false,
        }
    }

    /// Whether anyone will see the fields of an answer.
    pub fn wants_fields(&self) -> bool {
        self.is_json || self.collected.is_some()
    }

    pub fn has_colour(&self) -> bool {
        self.console.is_some() && self.path.is_none() && wants_colour()
    }

    /// Standard output, unless the result does not go there.
    pub fn console(&mut self) -> Option<&mut BufWriter<Console>> {
        self.console.as_mut().filter(|_| !self.is_replaced)
    }

    /// Writes text as the whole main result.
    pub fn text(&mut self, text: &str) -> Outcome {
        ignoring_closed_pipe(self.put(text))
    }

    fn put(&mut self, text: &str) -> Outcome {
        if let Some(path) = &self.path {
            let file = match &mut self.file {
                Some(file) => file,
                unopened => unopened.insert(AtomicFile::create(path)?),
            };
            file.write_all(text.as_bytes())
                .map_err(|cause| fa_io::Error::from(cause).in_file(path))?;
        } else if let Some(console) = self.console() {
            console.write_all(text.as_bytes())?;
        }
        Ok(())
    }

    /// Prints worked steps, in place of the result.
    pub fn steps(&mut self, text: &str) -> Outcome {
        let Some(console) = &mut self.console else { return Ok(()) };
        ignoring_closed_pipe(console.write_all(text.as_bytes()).map_err(Failure::from))
    }

    /// Gives the command's one answer, for people and as a JSON object.
    pub fn answer(&mut self, text: &str, fields: Value) -> Outcome {
        let text = &as_lines(text.into());
        self.text(&if self.is_json {
            as_lines(format!("{fields}\n"))
        } else {
            format!("{}\n", painted(text, self.has_colour()))
        })?;
        self.keep(text, fields);
        Ok(())
    }

    /// Gives a yes. Like `cmp`, it leaves standard output to differences and to the next command.
    pub fn confirm(&mut self, text: &str, fields: Value) -> Outcome {
        if self.wants_fields() || self.path.is_some() {
            return self.answer(text, fields);
        }
        if !self.is_quiet && !self.is_replaced {
            complain(format_args!("{text}"));
        }
        Ok(())
    }

    /// Describes a result that went elsewhere: to a batch, or on standard output with `--json`.
    pub fn describe(&mut self, text: &str, fields: Value) -> Outcome {
        if self.is_json
            && self.path.is_some()
            && let Some(console) = self.console()
        {
            ignoring_closed_pipe(writeln!(console, "{fields}").map_err(Failure::from))?;
        }
        self.keep(text, fields);
        Ok(())
    }

    fn keep(&mut self, text: &str, fields: Value) {
        if let (Some(collected), Value::Object(fields)) = (&mut self.collected, fields) {
            collected.message = text.lines().collect::<Vec<_>>().join("; ").replace('\t', " ");
            collected.fields.extend(fields);
        }
    }

    /// Tells a batch how a field that is a word prints.
    pub fn keep_word(&mut self, field: &str, word: &Word) {
        if let Some(collected) = &mut self.collected {
            collected.words.insert(field.to_owned(), format!("{word:#}"));
        }
    }

    /// Gives one item of a list. A closed pipe is a failure, since only the caller knows whether its
    /// verdict is settled.
    pub fn item(
        &mut self,
        text: impl FnOnce() -> String,
        fields: impl FnOnce() -> Value,
    ) -> Outcome {
        if self.is_json {
            return self.line(&as_lines(format!("{}\n", fields())));
        }
        self.text_item(as_lines(text()), fields)
    }

    fn text_item(&mut self, text: String, fields: impl FnOnce() -> Value) -> Outcome {
        let line = text + "\n";
        if let Some(collected) = self.collected.as_mut().filter(|_| self.path.is_none()) {
            collected.message = if collected.items.is_empty() {
                line.trim_end().to_owned()
            } else {
                format!("{} results", collected.items.len() + 1)
            };
            collected.items.push(fields());
        }
        self.line(&line)
    }

    /// [`item`](Self::item) for one with words that may be long. They never become JSON values,
    /// which take some fifty bytes a symbol, unless a batch has to keep them. The text may have
    /// colour, so the caller escapes any names in it.
    pub fn item_with_words<'a>(
        &mut self,
        text: impl FnOnce() -> String,
        fields: impl IntoIterator<Item = (&'a str, Field<'a>)>,
    ) -> Outcome {
        if !self.is_json {
            let value = |field| match field {
                Field::Value(value) => value,
                Field::Word(word) => word.iter().collect(),
            };
            return self.text_item(text(), || {
                fields.into_iter().map(|(name, field)| (name, value(field))).collect()
            });
        }
        let mut line = String::new();
        for (name, field) in fields {
            line += &format!("{}\"{name}\":", if line.is_empty() { '{' } else { ',' });
            match field {
                Field::Value(value) => line += &value.to_string(),
                Field::Word(word) => {
                    line.push('[');
                    for (at, symbol) in word.iter().enumerate() {
                        line += if at == 0 { "" } else { "," };
                        line += &Value::from(symbol).to_string();
                    }
                    line.push(']');
                }
            }
        }
        self.line(&as_lines(line + "}\n"))
    }

    fn line(&mut self, line: &str) -> Outcome {
        if self.has_report { self.text(line) } else { self.put(line) }
    }

    /// Warns. The text may have a longer form, which `{:#}` cuts to one line.
    pub fn warn(&mut self, warning: impl std::fmt::Display) {
        self.remark("warning", warning);
    }

    pub fn note(&mut self, note: impl std::fmt::Display) {
        self.remark("note", note);
    }

    /// Says why the answer is no. Unlike a note, it is never left out.
    pub fn object(&mut self, reason: impl std::fmt::Display) {
        self.is_quiet = false;
        self.remark("error", reason);
    }

    fn remark(&mut self, kind: &str, text: impl std::fmt::Display) {
        if let Some(collected) = &mut self.collected {
            collected.warnings.push(format!("{text:#}"));
        } else if !self.is_quiet {
            // What was printed before belongs before it. A failure shows again when the output ends.
            let _ = self.console.as_mut().map(Write::flush);
            complain(format_args!("{kind}: {text}"));
        }
    }

    /// Ends the output. `is_text` says whether an output file is due even if nothing was written.
    pub fn finish(&mut self, is_text: bool) -> Outcome {
        if is_text {
            self.text("")?;
        }
        if let Some(file) = self.file.take() {
            ignoring_closed_pipe(file.commit().map_err(Failure::from))?;
        }
        let flushed = self.console.as_mut().map_or(Ok(()), Write::flush);
        ignoring_closed_pipe(flushed.map_err(Failure::from))
    }
}
