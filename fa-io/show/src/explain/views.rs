//! An explanation as text, Markdown or LaTeX.

use std::fmt::Write;

use fa_formats::internal::Grid;
use fa_formats::internal::markup::markdown;
use unicode_width::UnicodeWidthStr;

use super::explanation::Explanation;
use crate::latex::latex;

const TEXT_WIDTH: usize = 88;
/// A longer table may break across pages, and then cannot be shrunk to fit.
const MAX_BOXED_ROWS: usize = 40;

/// A way to show an [`Explanation`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum View {
    /// Plain text.
    #[default]
    Text,
    /// Text with the colours of a terminal.
    Terminal,
    /// Markdown with tables.
    Markdown,
    /// A whole document for pdflatex.
    Latex,
}

/// Names and symbols may hold line breaks, or codes that would steer a terminal.
fn printable(text: &str) -> String {
    text.chars()
        .map(|c| if c.is_control() { c.escape_default().to_string() } else { c.into() })
        .collect()
}

impl Explanation {
    /// The steps in one of the views.
    pub fn render(&self, view: View) -> String {
        let heading = |text: &str, is_title: bool| match view {
            View::Text if is_title => format!("{text}\n{}", "=".repeat(text.width())),
            View::Text => text.to_owned(),
            View::Terminal => format!("\x1b[1;{}m{text}\x1b[0m", if is_title { 4 } else { 33 }),
            View::Markdown => format!("{} {}", if is_title { "#" } else { "##" }, markdown(text)),
            View::Latex => {
                format!("\\{}section*{{{}}}", if is_title { "" } else { "sub" }, latex(text))
            }
        };
        let mut blocks = vec![heading(&printable(&self.title), true)];
        for (step, number) in self.steps.iter().zip(1..) {
            blocks.push(heading(&format!("{number}. {}", printable(&step.heading)), false));
            blocks.extend(step.paragraphs.iter().map(|text| match view {
                View::Markdown => markdown(&printable(text)),
                View::Latex => latex(&printable(text)),
                _ => wrapped(&printable(text)),
            }));
            blocks.extend(step.table.as_ref().map(|table| table.map(printable)).map(|table| {
                match view {
                    View::Markdown => table.markdown().join("\n"),
                    View::Latex => tabular(&table),
                    _ => table
                        .text(view == View::Terminal)
                        .map(|line| format!("   {line}"))
                        .collect::<Vec<_>>()
                        .join("\n"),
                }
            }));
        }
        let body = blocks.join("\n\n");
        if view == View::Latex {
            format!("{PREAMBLE}\n{body}\n\n\\end{{document}}\n")
        } else {
            body + "\n"
        }
    }
}

fn wrapped(text: &str) -> String {
    let mut lines = vec![String::from("  ")];
    for word in text.split(' ') {
        match lines
            .last_mut()
            .filter(|line| line.len() == 2 || line.width() + word.width() < TEXT_WIDTH)
        {
            Some(line) => line.extend([" ", word]),
            None => lines.push(format!("   {word}")),
        }
    }
    lines.join("\n")
}

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[T1]{fontenc}
\usepackage[margin=2.5cm]{geometry}
\usepackage{graphicx,longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\raggedright
% Shrinks a table that is wider than the page.
\newcommand{\fit}[1]{\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{#1}}
\begin{document}
";

fn tabular(table: &Grid) -> String {
    let (open, name, close) = if table.0.len() > MAX_BOXED_ROWS {
        ("", "longtable", "")
    } else {
        ("\\fit{", "tabular", "}")
    };
    let width = table.0.iter().map(Vec::len).max().unwrap_or(1);
    let mut tex = format!("{open}\\begin{{{name}}}{{l|{}}}\n", "l".repeat(width - 1));
    for (at, row) in table.map(latex).0.iter().enumerate() {
        let _ = writeln!(tex, "{} \\\\{}", row.join(" & "), if at == 0 { " \\hline" } else { "" });
    }
    format!("{tex}\\end{{{name}}}{close}")
}
