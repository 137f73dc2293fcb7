//! An explanation as one page. Without scripts it shows all steps; with them, one at a time.

use std::fmt::Write;

use fa_formats::Error;
use fa_formats::internal::markup::xml;

use super::explanation::Explanation;
use super::step::{Figure, Step};
use crate::draw::{DrawOptions, Picture};
use crate::page;

/// As many as the style sheet has.
const COLOURS: usize = 8;

impl Explanation {
    /// A self-contained page with the diagrams, which grow and light up as one walks through the steps.
    ///
    /// # Errors
    ///
    /// If a limit is reached while drawing. A machine that is too large to draw is only left out.
    pub fn to_html(&self, options: &DrawOptions) -> Result<String, Error> {
        let mut html = page::head(&self.title) + "<div class=\"figures\">\n";
        for figure in &self.figures {
            add_figure(&mut html, figure, options)?;
        }
        html.push_str(
            "</div>\n<nav hidden><button id=\"previous\">← Back</button><button id=\"next\">Next →</button>\
             <button id=\"all\">Show all</button><span id=\"place\" class=\"note\" aria-live=\"polite\"></span></nav>\n<main>\n",
        );
        for (step, number) in self.steps.iter().zip(1..) {
            add_step(&mut html, step, number, options)?;
        }
        Ok(format!(
            "{html}</main>\n<script>\n{}</script>\n{}",
            include_str!("stepper.js"),
            page::FOOT
        ))
    }
}

fn add_figure(html: &mut String, figure: &Figure, options: &DrawOptions) -> Result<(), Error> {
    let picture = figure.draw(Picture::Svg, options)?;
    let _ = writeln!(
        html,
        "<figure data-since=\"{}\"><figcaption>{}</figcaption>\n{}</figure>",
        figure.since,
        xml(&figure.caption),
        picture.unwrap_or_else(|limit| format!("<p class=\"note\">Not drawn: {limit}.</p>"))
    );
    Ok(())
}

fn add_step(
    html: &mut String,
    step: &Step,
    number: usize,
    options: &DrawOptions,
) -> Result<(), Error> {
    let marks = step
        .marks
        .iter()
        .map(|(figure, state, colour)| format!("{figure}:{state}:{}", colour % COLOURS));
    let additions = step.additions.iter().map(|(figure, (state, target))| {
        format!("{figure}:{state}{}", target.map_or(String::new(), |target| format!("-{target}")))
    });
    let _ = writeln!(
        html,
        "<section class=\"step\" data-marks=\"{}\" data-adds=\"{}\">\n<h2>{number}. {}</h2>",
        Vec::from_iter(marks).join(" "),
        Vec::from_iter(additions).join(" "),
        xml(&step.heading)
    );
    if !step.marks.is_empty() {
        let is_used = |entry: &(usize, &String)| step.marks.iter().any(|mark| mark.2 == entry.0);
        let entry = |(colour, meaning): (usize, &String)| {
            format!("<li data-key=\"{}\">{}</li>", colour % COLOURS, xml(meaning))
        };
        let entries: String = step.legend.iter().enumerate().filter(is_used).map(entry).collect();
        let _ = writeln!(html, "<ul class=\"legend\" aria-label=\"Colours\">{entries}</ul>");
    }
    html.extend(step.paragraphs.iter().map(|text| format!("<p>{}</p>\n", xml(text))));
    if !step.lines.is_empty() {
        let _ = writeln!(html, "<p class=\"lines\">{}</p>", xml_lines(&step.lines));
    }
    html.extend(step.tables.iter().map(page::table));
    step.picture.iter().try_for_each(|figure| add_figure(html, figure, options))?;
    html.push_str("</section>\n");
    Ok(())
}

fn xml_lines(lines: &[String]) -> String {
    lines.iter().map(|line| xml(line)).collect::<Vec<_>>().join("<br>\n")
}
