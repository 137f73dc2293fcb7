//! SVG. Colours are attributes, so any viewer shows them, and a page's CSS can override them.

use std::fmt::Write;

use fa_formats::internal::markup::xml;

use super::diagram::{Diagram, FONT_SIZE, LINE_HEIGHT};
use super::geometry::Point;
use super::placed::{HEAD_LENGTH, Layout, START_ARROW};

const INK: &str = "#1f2328";
const HIGHLIGHT: &str = "#c2410c";
const HIGHLIGHT_FILL: &str = "#ffedd5";

pub(super) fn render(diagram: &Diagram, layout: &Layout) -> String {
    let (width, height) = (layout.size.x.ceil(), layout.size.y.ceil());
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" role=\"img\" \
         aria-label=\"A state diagram with {} states\" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"{FONT_SIZE}\" text-anchor=\"middle\">\n\
         <rect class=\"paper\" width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n",
        diagram.nodes.len()
    );
    let open = |svg: &mut String, class: &str, data: String, is_lit: bool| {
        let (lit, colour, pen) = if is_lit { (" lit", HIGHLIGHT, 2.2) } else { ("", INK, 1.2) };
        let _ =
            write!(svg, r#"<g class="{class}{lit}"{data} color="{colour}" stroke-width="{pen}">"#);
    };
    for (arrow, route) in diagram.arrows.iter().zip(&layout.routes) {
        open(&mut svg, "move", String::new(), arrow.is_highlighted);
        line(&mut svg, &route.curve, route.tip);
        text(&mut svg, &arrow.lines, route.label);
        svg.push_str("</g>\n");
    }
    for (state, (node, &centre)) in diagram.nodes.iter().zip(&layout.centres).enumerate() {
        open(&mut svg, "state", format!(r#" data-state="{state}""#), node.is_highlighted);
        if node.is_start {
            let way = layout.start_direction(diagram, state);
            let [tail, neck, tip] = [START_ARROW, HEAD_LENGTH, 0.0]
                .map(|distance| centre + way * (node.radius + distance));
            line(&mut svg, &[tail, tail, neck, neck], tip);
        }
        let fill = if node.is_highlighted { HIGHLIGHT_FILL } else { "#fff" };
        for radius in
            [node.radius].into_iter().chain(node.is_accepting.then_some(node.radius - 4.0))
        {
            let _ = write!(
                svg,
                r#"<circle cx="{:.1}" cy="{:.1}" r="{radius:.1}" fill="{fill}" stroke="currentColor"/>"#,
                centre.x, centre.y
            );
        }
        text(&mut svg, &node.lines, centre);
        svg.push_str("</g>\n");
    }
    svg + "</svg>\n"
}

fn coordinates(points: &[Point]) -> String {
    points
        .iter()
        .map(|point| format!("{:.1},{:.1}", point.x, point.y))
        .collect::<Vec<_>>()
        .join(" ")
}

fn line(svg: &mut String, curve: &[Point], tip: Point) {
    let end = curve[curve.len() - 1];
    let along = end.towards(tip);
    let (base, across) = (tip - along * HEAD_LENGTH, Point::new(-along.y, along.x) * 3.6);
    let _ = write!(
        svg,
        r#"<path d="M{} C{} L{}" fill="none" stroke="currentColor"/><polygon points="{}" fill="currentColor"/>"#,
        coordinates(&curve[..1]),
        coordinates(&curve[1..]),
        coordinates(&[base]),
        coordinates(&[tip, base + across, base - across]),
    );
}

fn text(svg: &mut String, lines: &[String], middle: Point) {
    for (at, line) in lines.iter().enumerate() {
        let baseline = middle.y
            + LINE_HEIGHT * (at as f64 - (lines.len() - 1) as f64 / 2.0)
            + 0.35 * FONT_SIZE;
        let _ = write!(
            svg,
            r#"<text x="{:.1}" y="{baseline:.1}" fill="currentColor">{}</text>"#,
            middle.x,
            xml(line)
        );
    }
}
