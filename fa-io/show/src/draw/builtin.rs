//! Layout in columns from left to right, after Sugiyama.
//!
//! States stand in the even columns. The arrows between two states form a *link*, which has a lane of
//! its own through the columns between them, with room for its labels. Each state and each lane is a
//! *block*, and all blocks have one order from top to bottom. Lines change height only between the
//! columns, so none runs through a state or a label.

mod blocks;
mod columns;
mod heights;
mod order;
mod routes;

use fa_model::LimitError;
use fa_model::engine::Meter;
use fastrand::Rng;

use super::diagram::Diagram;
use super::placed::Layout;
use blocks::{Blocks, Link};

/// How often two blocks may be compared in one round of all tries together.
pub(super) const FULL_EFFORT: usize = 1_500_000;
/// The same for one picture among thousands.
pub(super) const QUICK_EFFORT: usize = 2_000;
const MAX_TRIES: usize = 120;
/// Tries that are made even after a picture without crossings has been found.
const MIN_TRIES: usize = 4;
/// Against 1 for a lane's passing one column.
const COST_OF_A_CROSSING: usize = 40;

pub(super) fn lay_out(
    diagram: &Diagram,
    effort: usize,
    meter: &Meter<'_>,
) -> Result<Layout, LimitError> {
    let links = Link::all(diagram);
    let count = diagram.nodes.len() + links.len();
    let mut rng = Rng::with_seed(0);
    let mut attempt = |number| {
        let blocks = Blocks::new(&columns::assign(diagram, &links, number, &mut rng), &links);
        let order = order::untangle(&blocks, number, &mut rng);
        let crossings = order::crossings(&blocks, &order);
        (COST_OF_A_CROSSING * crossings + blocks.length(), crossings, blocks, order)
    };
    let mut best = attempt(0);
    for number in 1..(effort / count.pow(2).max(1)).clamp(2, MAX_TRIES) {
        meter.poll()?;
        if best.1 == 0 && number >= MIN_TRIES {
            break;
        }
        best = std::cmp::min_by_key(best, attempt(number), |tried| tried.0);
    }
    let (.., blocks, order) = best;
    let rooms = routes::rooms(diagram, &links);
    let heights = heights::assign(&blocks, &order, &rooms);
    Ok(routes::draw(diagram, &links, &blocks, &heights))
}

#[cfg(test)]
mod tests {
    use fa_model::{Limits, Stage};

    use super::*;
    use crate::draw::diagram::{Arrow, Node, extent};
    use crate::draw::geometry::{Point, on_curve};

    fn random_diagram(rng: &mut Rng) -> Diagram {
        let node = |at| Node {
            lines: Vec::new(),
            name_lines: 0,
            is_start: at == 0,
            is_accepting: false,
            is_highlighted: false,
            radius: if rng.u8(..4) == 0 { 18.0 + 40.0 * rng.f64() } else { 18.0 },
            position: None,
        };
        let nodes: Vec<_> = (0..12).map(node).collect();
        let mut ends: Vec<_> =
            (0..rng.usize(..36)).map(|_| (rng.usize(..12), rng.usize(..12))).collect();
        ends.sort_unstable();
        ends.dedup();
        let arrow = |(from, to)| {
            let lines = if rng.u8(..4) == 0 {
                vec!["x".repeat(rng.usize(1..20)); rng.usize(1..4)]
            } else {
                vec!["x".into()]
            };
            Arrow { from, to, lines, is_highlighted: false }
        };
        Diagram { nodes, arrows: ends.into_iter().map(arrow).collect() }
    }

    #[test]
    fn no_arrow_passes_a_state_and_no_label_lies_on_anything() {
        let (mut rng, limits) = (Rng::with_seed(1), Limits::none());
        for _ in 0..25 {
            let diagram = random_diagram(&mut rng);
            let layout =
                lay_out(&diagram, FULL_EFFORT, &Meter::new(&limits, Stage::Drawing)).unwrap();
            let labels: Vec<_> = diagram
                .arrows
                .iter()
                .zip(&layout.routes)
                .map(|(arrow, route)| (route.label, extent(&arrow.lines)))
                .collect();
            let is_within = |offset: Point, size: Point| {
                offset.x.abs() < size.x / 2.0 && offset.y.abs() < size.y / 2.0
            };
            for (at, route) in layout.routes.iter().enumerate() {
                let (middle, size) = labels[at];
                assert!(
                    labels[..at].iter().all(|other| !is_within(other.0 - middle, other.1 + size))
                );
                for segment in route.curve.windows(4).step_by(3) {
                    for dot in (0..=20).map(|step| on_curve(segment, f64::from(step) / 20.0)) {
                        let mut circles = diagram.nodes.iter().zip(&layout.centres);
                        assert!(
                            circles
                                .all(|(node, &centre)| (dot - centre).length() > node.radius - 0.1)
                        );
                        assert!(
                            labels.iter().all(|label| !is_within(dot - label.0, label.1 * 0.8))
                        );
                    }
                }
            }
        }
    }
}
