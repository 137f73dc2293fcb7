//! Where a batch's records go: lines of text or JSON, CSV, a page, and the progress bar.

use std::io::{self, Write};
use std::path::Path;
use std::time::Instant;

use fa_io::batch::{CsvWriter, HtmlReport, Record, Tally};
use fa_io::{AtomicFile, Error};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::arguments::command::Command;
use crate::arguments::options::Options;
use crate::arguments::source::is_dash;
use crate::summary;
use crate::supervisor::PROGRESS_AFTER;
use crate::terminal::{as_lines, painted, wants_colour};

/// Standard output, which is written line by line, or a file that appears when the batch is done.
struct Target {
    file: Option<AtomicFile>,
    /// Whether the batch leaves files, and so goes on when nobody reads its lines any more.
    leaves_files: bool,
}

impl Target {
    fn new(path: Option<&Path>, leaves_files: bool) -> Result<Self, Error> {
        let file = path.filter(|path| !is_dash(path)).map(AtomicFile::create).transpose()?;
        Ok(Self { file, leaves_files })
    }

    fn finish(self) -> Result<(), Error> {
        self.file.map_or(Ok(()), AtomicFile::commit)
    }
}

impl Write for Target {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = match &mut self.file {
            Some(file) => file.write(bytes),
            None => io::stdout().write(bytes),
        };
        match written {
            Err(error) if self.leaves_files && error.kind() == io::ErrorKind::BrokenPipe => {
                Ok(bytes.len())
            }
            other => other,
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub struct Reporters {
    lines: Option<Target>,
    is_json: bool,
    csv: Option<CsvWriter<Target>>,
    page: Option<HtmlReport>,
    progress: ProgressBar,
    /// When the batch began, until its progress is shown.
    hidden_since: Option<Instant>,
}

/// The fields that get a column of their own.
fn columns(command: &Command) -> &'static [&'static str] {
    use Command::*;
    match command {
        Equiv(_) => fa_io::batch::Grade::COLUMNS,
        Subset(_) | Disjoint(_) | Empty(_) | Universal(_) | Finite(_) | Distinguish { .. } => {
            &["holds", "witness"]
        }
        Count { .. } | Search { count: true, .. } => &["count"],
        ToRegex { .. } => &["regex"],
        Pump { .. } => &["u", "v", "w", "pumping_length"],
        Run { .. } | Words { .. } | Sample { .. } | Search { .. } | Lex { check: false, .. } => {
            &["results"]
        }
        _ if command.makes_machine() || matches!(command, Info(_)) => &summary::SUMMARY_FIELDS,
        _ => &[],
    }
}

impl Reporters {
    pub fn new(
        options: &Options,
        csv: Option<&Path>,
        has_out_dir: bool,
        command: &Command,
        title: &str,
        files: usize,
    ) -> Result<Self, Error> {
        let takes_lines_place = csv.is_some_and(is_dash);
        let leaves_files =
            has_out_dir || options.report.is_some() || csv.is_some() && !takes_lines_place;
        let csv = csv.map(|path| {
            Target::new(
                if takes_lines_place { options.output.as_deref() } else { Some(path) },
                leaves_files,
            )
        });
        let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} files, {eta} left")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        Ok(Self {
            lines: (!takes_lines_place)
                .then(|| Target::new(options.output.as_deref(), leaves_files))
                .transpose()?,
            is_json: options.json,
            csv: csv.map(|target| CsvWriter::new(target?, columns(command))).transpose()?,
            page: options
                .report
                .as_ref()
                .map(|path| HtmlReport::create(path, &format!("fa {title}")))
                .transpose()?,
            progress: ProgressBar::with_draw_target(
                Some(files as u64),
                ProgressDrawTarget::hidden(),
            )
            .with_style(style),
            hidden_since: options.shows_progress().then(Instant::now),
        })
    }

    pub fn add(&mut self, record: &Record) -> Result<(), Error> {
        if self.hidden_since.take_if(|since| since.elapsed() > PROGRESS_AFTER).is_some() {
            self.progress.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.progress.inc(1);
        if let Some(page) = &mut self.page {
            page.add(record)?;
        }
        let (csv, lines) = (&mut self.csv, &mut self.lines);
        let mut print = || {
            if let Some(csv) = csv {
                csv.add(record)?;
            }
            let Some(lines) = lines else { return Ok(()) };
            let line = if self.is_json {
                as_lines(record.to_json().to_string())
            } else {
                let warnings: String =
                    record.warnings.iter().map(|warning| format!("\twarning: {warning}")).collect();
                format!("{}\t{}\t{}{warnings}", record.status, record.file, record.message)
                    .replace(|c: char| c.is_control() && c != '\t', " ")
            };
            let line = painted(&line, lines.file.is_none() && wants_colour());
            Ok(lines.write_all(format!("{line}\n").as_bytes())?)
        };
        if self.progress.is_hidden() || !io::IsTerminal::is_terminal(&io::stdout()) {
            print()
        } else {
            self.progress.suspend(print)
        }
    }

    pub fn finish(self, tally: &Tally) -> Result<(), Error> {
        self.progress.finish_and_clear();
        self.page.map_or(Ok(()), |page| page.finish(tally))?;
        self.csv
            .map(CsvWriter::into_inner)
            .into_iter()
            .chain(self.lines)
            .try_for_each(Target::finish)
    }
}
