//! Mermaid flowcharts, which Markdown viewers lay out themselves.

use std::fmt::Write;

use super::diagram::Diagram;

const HIGHLIGHT: &str = "stroke:#c2410c,stroke-width:3px";

pub(super) fn render(diagram: &Diagram) -> String {
    let mut chart = String::from("flowchart LR\n");
    for (state, node) in diagram.nodes.iter().enumerate() {
        let rings = if node.is_accepting { 3 } else { 2 };
        let _ = writeln!(
            chart,
            "  s{state}{}\"{}\"{}",
            "(".repeat(rings),
            text(&node.lines),
            ")".repeat(rings)
        );
        if node.is_highlighted {
            let _ = writeln!(chart, "  style s{state} {HIGHLIGHT}");
        }
    }
    for (at, arrow) in diagram.arrows.iter().enumerate() {
        let _ = writeln!(chart, "  s{} -->|\"{}\"| s{}", arrow.from, text(&arrow.lines), arrow.to);
        if arrow.is_highlighted {
            let _ = writeln!(chart, "  linkStyle {at} {HIGHLIGHT}");
        }
    }
    for (state, _) in diagram.nodes.iter().enumerate().filter(|(_, node)| node.is_start) {
        let _ = writeln!(
            chart,
            "  start{state}[\" \"] --> s{state}\n  style start{state} fill:none,stroke:none"
        );
    }
    chart
}

/// Mermaid reads labels as Markdown and HTML, so punctuation becomes entities.
fn text(lines: &[String]) -> String {
    let escape = |(at, c): (usize, char)| {
        let is_safe =
            c.is_alphanumeric() || !c.is_ascii() || ",{}/ ".contains(c) || c == '-' && at > 0;
        if is_safe { c.to_string() } else { format!("#{};", u32::from(c)) }
    };
    lines
        .iter()
        .map(|line| line.chars().enumerate().map(escape).collect::<String>())
        .collect::<Vec<_>>()
        .join("<br>")
}
