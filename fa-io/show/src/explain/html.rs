//! An explanation as one page. Without scripts it shows all steps; with them, one at a time.

use std::fmt::Write;

use fa_formats::Error;
use fa_formats::internal::markup::xml;
use fa_model::Resource;

use super::explanation::Explanation;
use crate::draw::{DrawOptions, Picture, draw};
use crate::page;

impl Explanation {
    /// A self-contained page with the diagrams, whose states light up as one walks through the steps.
    ///
    /// # Errors
    ///
    /// If a limit is reached while drawing. A machine that is too large to draw is only left out.
    pub fn to_html(&self, options: &DrawOptions) -> Result<String, Error> {
        let mut html = page::head(&self.title) + "<div class=\"figures\">\n";
        for figure in &self.figures {
            let picture = match draw(&figure.machine, &figure.names, Picture::Svg, options) {
                Err(Error::Limit(limit)) if matches!(limit.resource(), Resource::Capacity(..)) => {
                    format!("<p class=\"note\">Not drawn: {limit}.</p>")
                }
                other => other?,
            };
            let _ = writeln!(
                html,
                "<figure><figcaption>{}</figcaption>\n{picture}</figure>",
                xml(&figure.caption)
            );
        }
        html.push_str(
            "</div>\n<nav hidden><button id=\"previous\">← Back</button><button id=\"next\">Next →</button>\
             <button id=\"all\">Show all</button><span id=\"place\" class=\"note\" aria-live=\"polite\"></span></nav>\n<main>\n",
        );
        for (step, number) in self.steps.iter().zip(1..) {
            let marks: Vec<_> = step
                .marks
                .iter()
                .map(|(figure, state, group)| format!("{figure}:{state}:{}", group % 8))
                .collect();
            let _ = writeln!(
                html,
                "<section class=\"step\" data-marks=\"{}\">\n<h2>{number}. {}</h2>",
                marks.join(" "),
                xml(&step.heading)
            );
            html.extend(step.paragraphs.iter().map(|text| format!("<p>{}</p>\n", xml(text))));
            html.extend(step.table.as_ref().map(page::table));
            html.push_str("</section>\n");
        }
        Ok(format!(
            "{html}</main>\n<script>\n{}</script>\n{}",
            include_str!("stepper.js"),
            page::FOOT
        ))
    }
}
