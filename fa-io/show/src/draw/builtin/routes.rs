//! From columns and heights to curves and labels.

use super::blocks::{Blocks, LEFT, Link, RIGHT};
use super::heights::{Heights, Room};
use crate::draw::diagram::{Diagram, extent};
use crate::draw::geometry::Point;
use crate::draw::placed::{HEAD_LENGTH, LOOP_HEIGHT, Layout, Route};

/// Around a state, and around a lane with its labels.
const STATE_MARGIN: f64 = 12.0;
const LANE_MARGIN: f64 = 5.0;
/// Half the distance between the two lines of a lane.
const HALF_PAIR: f64 = 9.0;
const UNDER_LABEL: f64 = 2.0;
/// Between columns: the least and the most, and how much more for each unit that a line climbs.
const GAP: [f64; 2] = [16.0, 140.0];
const GAP_PER_CLIMB: f64 = 0.55;
/// The distance along a state's rim that keeps the heads of two arrows apart.
const BETWEEN_HEADS: f64 = 9.0;

/// The room of each block.
pub(super) fn rooms(diagram: &Diagram, links: &[Link]) -> Vec<Room> {
    let mut rooms: Vec<_> = diagram
        .nodes
        .iter()
        .map(|node| node.radius + STATE_MARGIN)
        .map(|reach| Room { above: reach, below: reach })
        .collect();
    for arrow in diagram.arrows.iter().filter(|arrow| arrow.from == arrow.to) {
        rooms[arrow.from].above +=
            LOOP_HEIGHT + extent(&arrow.lines).y + LANE_MARGIN - STATE_MARGIN;
    }
    rooms.extend(links.iter().map(|link| {
        let label =
            link.arrows.iter().map(|&at| extent(&diagram.arrows[at].lines).y).fold(0.0, f64::max);
        let labelled = label + UNDER_LABEL + LANE_MARGIN;
        match link.arrows.len() {
            1 => Room { above: labelled, below: LANE_MARGIN },
            _ => Room { above: HALF_PAIR + labelled, below: HALF_PAIR + labelled },
        }
    }));
    rooms
}

/// A point of a line, and its slope there.
#[derive(Clone, Copy)]
struct Knot {
    at: Point,
    slope: f64,
}

/// An arrow between two states, from left to right.
struct Line {
    arrow: usize,
    states: [usize; 2],
    /// Where it enters its lane, and where it leaves it.
    lane: [Knot; 2],
    label: Point,
    /// The angles at which it meets its states, downwards from the level.
    angles: [f64; 2],
}

struct Columns {
    middles: Vec<f64>,
    half_widths: Vec<f64>,
}

impl Columns {
    fn new(diagram: &Diagram, links: &[Link], blocks: &Blocks, heights: &[f64]) -> Self {
        let mut half_widths = vec![0.0; blocks.columns()];
        let mut widen =
            |column: usize, half: f64| half_widths[column] = half.max(half_widths[column]);
        for (node, block) in diagram.nodes.iter().zip(&blocks.all) {
            widen(block.span[LEFT], node.radius + HEAD_LENGTH + 1.0);
        }
        for arrow in diagram.arrows.iter().filter(|arrow| arrow.from == arrow.to) {
            widen(blocks.all[arrow.from].span[LEFT], extent(&arrow.lines).x / 2.0);
        }
        let mut climbs = vec![0.0; blocks.columns()];
        for (link, lane) in links.iter().zip(blocks.states..) {
            let block = &blocks.all[lane];
            link.arrows.iter().for_each(|&at| {
                widen(label_column(block.span), extent(&diagram.arrows[at].lines).x / 2.0 + 1.0)
            });
            for (side, before) in [(LEFT, block.span[LEFT] - 1), (RIGHT, block.span[RIGHT])] {
                climbs[before] =
                    (heights[lane] - heights[block.joined[side][0]]).abs().max(climbs[before]);
            }
        }
        let mut left = 0.0;
        let middle = |(half, climb): (&f64, &f64)| {
            let middle = left + half;
            left = middle + half + (GAP_PER_CLIMB * climb).clamp(GAP[0], GAP[1]);
            middle
        };
        Self { middles: half_widths.iter().zip(&climbs).map(middle).collect(), half_widths }
    }
}

/// The odd column nearest to a lane's middle.
fn label_column(span: [usize; 2]) -> usize {
    span[LEFT] + (span[RIGHT] - span[LEFT]) / 4 * 2
}

pub(super) fn draw(
    diagram: &Diagram,
    links: &[Link],
    blocks: &Blocks,
    heights: &Heights,
) -> Layout {
    let columns = Columns::new(diagram, links, blocks, &heights.of);
    let column_of = |state: usize| blocks.all[state].span[LEFT];
    let centres: Vec<_> = (0..blocks.states)
        .map(|state| Point::new(columns.middles[column_of(state)], heights.of[state]))
        .collect();
    let mut lines = Vec::new();
    for (link, lane) in links.iter().zip(blocks.states..) {
        let (span, states) =
            (blocks.all[lane].span, blocks.all[lane].joined.each_ref().map(|ends| ends[0]));
        let edges = [
            columns.middles[span[LEFT]] - columns.half_widths[span[LEFT]],
            columns.middles[span[RIGHT]] + columns.half_widths[span[RIGHT]],
        ];
        let (middle, half) =
            ((edges[LEFT] + edges[RIGHT]) / 2.0, (edges[RIGHT] - edges[LEFT]) / 2.0);
        // A lane leans towards its states as far as it has room, for itself and for a label that gives way.
        let [before, after] =
            states.map(|state| (heights.of[lane] - centres[state].y) / (middle - centres[state].x));
        let steepest = (heights.slack[lane] + LANE_MARGIN - 1.0) / (2.0 * half);
        let slope = if before * after > 0.0 {
            (2.0 * before * after / (before + after)).clamp(-steepest, steepest)
        } else {
            0.0
        };
        for &arrow in &link.arrows {
            let side = if link.arrows.len() == 1 || diagram.arrows[arrow].from == states[LEFT] {
                -1.0
            } else {
                1.0
            };
            let height =
                heights.of[lane] + if link.arrows.len() == 1 { 0.0 } else { side * HALF_PAIR };
            let at = |x: f64| Point::new(x, height + slope * (x - middle));
            let size = extent(&diagram.arrows[arrow].lines);
            let beside = size.y / 2.0 + UNDER_LABEL + slope.abs() * size.x / 2.0;
            let label = at(columns.middles[label_column(span)]) + Point::new(0.0, side * beside);
            lines.push(Line {
                arrow,
                states,
                lane: edges.map(|x| Knot { at: at(x), slope }),
                label,
                angles: [0.0; 2],
            });
        }
    }
    let reach = |state: usize| columns.half_widths[column_of(state)];
    for (state, node) in diagram.nodes.iter().enumerate() {
        for side in [LEFT, RIGHT] {
            let own = lines.iter_mut().filter(|line| line.states[side] == state).collect();
            fan_out(own, side, centres[state], node.radius, reach(state));
        }
    }
    let mut routes: Vec<_> = diagram
        .arrows
        .iter()
        .map(|arrow| {
            Route::self_loop(
                centres[arrow.from],
                diagram.nodes[arrow.from].radius,
                Point::UP,
                extent(&arrow.lines),
            )
        })
        .collect();
    for line in lines {
        let is_forwards = diagram.arrows[line.arrow].from == line.states[LEFT];
        let outwards = |side: usize| {
            Point::new(
                line.angles[side].cos() * if side == LEFT { 1.0 } else { -1.0 },
                line.angles[side].sin(),
            )
        };
        let from_centre =
            |side: usize, distance: f64| centres[line.states[side]] + outwards(side) * distance;
        let radius = |side: usize| diagram.nodes[line.states[side]].radius;
        let knot = |side, distance| Knot {
            at: from_centre(side, distance),
            slope: outwards(side).y / outwards(side).x,
        };
        let at_edge = |side: usize| knot(side, reach(line.states[side]) / line.angles[side].cos());
        let head = if is_forwards { RIGHT } else { LEFT };
        let at_rim = |side| knot(side, radius(side) + if side == head { HEAD_LENGTH } else { 0.0 });
        // A line that must climb more steeply than it sets out keeps straight until it has left the column.
        let bend = |side: usize| {
            let (rim, edge, lane) = (at_rim(side), at_edge(side), line.lane[side]);
            let off_line = |knot: Knot| rim.at.y + rim.slope * (knot.at.x - rim.at.x) - knot.at.y;
            let is_steeper = off_line(lane) * (lane.at.y - rim.at.y) < 0.0;
            (is_steeper && (edge.at.x - rim.at.x).abs() > HEAD_LENGTH + 2.0).then_some(edge)
        };
        let knots = [
            Some(at_rim(LEFT)),
            bend(LEFT),
            Some(line.lane[LEFT]),
            Some(line.lane[RIGHT]),
            bend(RIGHT),
            Some(at_rim(RIGHT)),
        ];
        let mut curve = through(&knots.into_iter().flatten().collect::<Vec<_>>());
        if !is_forwards {
            curve.reverse();
        }
        routes[line.arrow] =
            Route { curve, tip: from_centre(head, radius(head)), label: line.label };
    }
    Layout { centres, routes, size: Point::default() }
}

/// Gives the lines that have one state on one `side` their angles: towards their lanes, apart from
/// each other, and within the state's room as far as its column reaches.
fn fan_out(mut lines: Vec<&mut Line>, side: usize, centre: Point, radius: f64, reach: f64) {
    lines.sort_by(|a, b| a.lane[side].at.y.total_cmp(&b.lane[side].at.y));
    let widest = ((radius + STATE_MARGIN - 2.0) / reach).atan();
    let step =
        (BETWEEN_HEADS / radius).min(2.0 * widest / lines.len().saturating_sub(1).max(1) as f64);
    let wanted = |(at, line): (usize, &&mut Line)| {
        let Knot { at: entry, slope } = line.lane[side];
        // Aiming at the lane's line halfway to it makes a round corner.
        let corner = (entry.x + centre.x + radius.copysign(entry.x - centre.x)) / 2.0;
        let angle =
            (entry.y + slope * (corner - entry.x) - centre.y).atan2((corner - centre.x).abs());
        let (above, below) = (at as f64 * step, (lines.len() - 1 - at) as f64 * step);
        angle.min(widest - below).max(above - widest)
    };
    let mut down: Vec<_> = lines.iter().enumerate().map(wanted).collect();
    let mut up = down.clone();
    (1..down.len()).for_each(|at| down[at] = down[at].max(down[at - 1] + step));
    (1..up.len()).rev().for_each(|at| up[at - 1] = up[at - 1].min(up[at] - step));
    for (at, line) in lines.into_iter().enumerate() {
        line.angles[side] = (down[at] + up[at]) / 2.0;
    }
}

/// Cubic segments that have each knot's slope.
fn through(knots: &[Knot]) -> Vec<Point> {
    let mut curve = vec![knots[0].at];
    for pair in knots.windows(2) {
        let third = (pair[1].at.x - pair[0].at.x) / 3.0;
        let handle = |knot: Knot| Point::new(third, third * knot.slope);
        curve.extend([pair[0].at + handle(pair[0]), pair[1].at - handle(pair[1]), pair[1].at]);
    }
    curve
}
