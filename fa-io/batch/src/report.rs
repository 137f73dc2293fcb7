//! A batch's results as CSV and as an HTML page. Neither holds them in memory.

use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};
use std::path::Path;

use fa_formats::internal::markup::{spreadsheet, xml};
use fa_formats::{AtomicFile, Error};
use fa_show::page;
use serde_json::Value;

use crate::{Record, Tally};

/// A field for people. A list of strings is a word.
fn show(record: &Record, field: &str) -> String {
    if let Some(word) = record.printed_words.get(field) {
        return word.clone();
    }
    let value = record.fields.get(field).unwrap_or(&Value::Null);
    let symbols = value
        .as_array()
        .and_then(|items| items.iter().map(Value::as_str).collect::<Option<fa_model::Word>>());
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        _ => symbols.map_or_else(|| value.to_string(), |word| word.to_string()),
    }
}

/// Writes a row for each record: `file`, `status`, some fields, `message`, `warnings`, `time_s` and
/// `diagram`. No cell can run as a formula.
#[derive(Debug)]
pub struct CsvWriter<W: Write> {
    writer: W,
    fields: Vec<String>,
}

impl<W: Write> CsvWriter<W> {
    /// Writes the header.
    ///
    /// # Errors
    ///
    /// If writing fails.
    pub fn new(writer: W, fields: &[&str]) -> Result<Self, Error> {
        let mut this = Self { writer, fields: fields.iter().map(|&field| field.into()).collect() };
        this.row(
            ["file", "status"]
                .iter()
                .chain(fields)
                .chain(&["message", "warnings", "time_s", "diagram"])
                .map(|&name| name.into())
                .collect(),
        )?;
        Ok(this)
    }

    /// Writes a record.
    ///
    /// # Errors
    ///
    /// If writing fails.
    pub fn add(&mut self, record: &Record) -> Result<(), Error> {
        let mut cells = vec![record.file.clone(), record.status.to_string()];
        cells.extend(self.fields.iter().map(|field| show(record, field)));
        let diagram = record
            .mermaid
            .iter()
            .flat_map(|chart| chart.lines())
            .map(str::trim)
            .collect::<Vec<_>>()
            .join("; ");
        cells.extend([
            record.message.clone(),
            record.warnings.join(" | "),
            format!("{:.6}", record.seconds),
            diagram,
        ]);
        self.row(cells)
    }

    fn row(&mut self, cells: Vec<String>) -> Result<(), Error> {
        // Through memory, since the csv crate would hide the kind of an I/O error.
        let mut line = csv::Writer::from_writer(Vec::new());
        line.write_record(cells.iter().map(|cell| spreadsheet(cell))).map_err(io::Error::from)?;
        Ok(self.writer.write_all(&line.into_inner().map_err(csv::IntoInnerError::into_error)?)?)
    }

    /// The writer.
    pub fn into_inner(self) -> W {
        self.writer
    }
}

/// A self-contained page with a summary, and each file's result and diagram.
#[derive(Debug)]
pub struct HtmlReport {
    file: AtomicFile,
    /// The summary stands first but is known last, so the results wait here.
    body: BufWriter<File>,
}

impl HtmlReport {
    /// Starts a page, which appears at `path` when it is finished.
    ///
    /// # Errors
    ///
    /// If the file cannot be written.
    pub fn create(path: impl AsRef<Path>, title: &str) -> Result<Self, Error> {
        let mut file = AtomicFile::create(path)?;
        file.write_all(page::head(title).as_bytes())?;
        Ok(Self { file, body: BufWriter::new(tempfile::tempfile()?) })
    }

    /// Adds a record.
    ///
    /// # Errors
    ///
    /// If writing fails.
    pub fn add(&mut self, record: &Record) -> Result<(), Error> {
        let (body, status) = (&mut self.body, record.status);
        writeln!(
            body,
            "<section class=\"file\"><div><h2><span class=\"{status}\">{status}</span> {}</h2>",
            xml(&record.file)
        )?;
        write!(body, "<p>{}</p><dl>", xml(&record.message))?;
        for (name, _) in record.fields.iter().filter(|(name, value)| {
            !value.is_null() && !["holds", "accepted_by"].contains(&name.as_str())
        }) {
            write!(
                body,
                "<dt>{}</dt><dd>{}</dd>",
                xml(&name.replace('_', " ")),
                xml(&show(record, name))
            )?;
        }
        for warning in &record.warnings {
            write!(body, "<dt>warning</dt><dd>{}</dd>", xml(warning))?;
        }
        Ok(writeln!(
            body,
            "</dl></div><div>{}</div></section>",
            record.svg.as_deref().unwrap_or_default()
        )?)
    }

    /// Finishes the page.
    ///
    /// # Errors
    ///
    /// If writing fails.
    pub fn finish(mut self, tally: &Tally) -> Result<(), Error> {
        writeln!(self.file, "<p><strong>{tally}</strong></p>")?;
        self.body.rewind()?;
        io::copy(self.body.get_mut(), &mut self.file)?;
        self.file.write_all(page::FOOT.as_bytes())?;
        self.file.commit()
    }
}
