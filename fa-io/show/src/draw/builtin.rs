//! Layout by layout-rs, which places nodes in layers from left to right.
//!
//! Each label is a node between its two states, so that it gets room. The curves through the
//! places found, and the loops, are drawn here.

use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::{Point as Spot, Position};
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;

use super::diagram::{Diagram, extent};
use super::geometry::Point;
use super::placed::{HEAD_LENGTH, LOOP_HEIGHT, Layout, Route, START_ARROW};

/// layout-rs cannot be interrupted, and its search for fewer crossings is slow beyond this many arrows.
const MAX_UNTANGLED: usize = 90;

pub(super) fn lay_out(diagram: &Diagram) -> Layout {
    let mut graph = VisualGraph::new(Orientation::LeftToRight);
    graph.dag.set_validate(false);
    let add = |graph: &mut VisualGraph, size: Point, gap: Point| {
        let size = Spot::new(size.x, size.y);
        let mut element = Element::create(
            ShapeKind::new_box(""),
            StyleAttr::simple(),
            Orientation::LeftToRight,
            size,
        );
        element.pos = Position::new(Spot::zero(), size, Spot::zero(), Spot::new(gap.x, gap.y));
        graph.add_node(element)
    };
    let order = breadth_first(diagram);
    // A larger graph is taller, and its curves need more room to climb.
    let gap = Point::new((6.0 * order.len() as f64).clamp(36.0, 110.0), 16.0);
    let (mut ranks, mut handles) = (vec![0; order.len()], vec![None; order.len()]);
    for (rank, &state) in order.iter().enumerate() {
        let node = &diagram.nodes[state];
        let own_loop = diagram.arrows.iter().find(|arrow| (arrow.from, arrow.to) == (state, state));
        let above = own_loop
            .map_or(Point::default(), |arrow| extent(&arrow.lines) + Point::new(0.0, LOOP_HEIGHT));
        let width = (2.0 * node.radius).max(above.x)
            + if node.is_start && rank > 0 { START_ARROW } else { 0.0 };
        (ranks[state], handles[state]) =
            (rank, Some(add(&mut graph, Point::new(width, 2.0 * (node.radius + above.y)), gap)));
    }
    let handles: Vec<_> = handles.into_iter().flatten().collect();
    let mut between: Vec<_> = (0..diagram.arrows.len())
        .filter(|&at| diagram.arrows[at].from != diagram.arrows[at].to)
        .collect();
    let ends = |at: usize| {
        let mut ends = [diagram.arrows[at].from, diagram.arrows[at].to];
        ends.sort_by_key(|&state| ranks[state]);
        ends
    };
    between.sort_by_key(|&at| ends(at).map(|state| ranks[state]));
    let mut labels = Vec::new();
    for &at in &between {
        // The line runs through the middle, and the text stands in the upper half.
        let (size, [left, right]) = (extent(&diagram.arrows[at].lines), ends(at));
        let label = add(&mut graph, Point::new(size.x, 2.0 * size.y), Point::new(20.0, 4.0));
        graph.add_edge(Arrow::simple(""), handles[left], label);
        graph.add_edge(Arrow::simple(""), label, handles[right]);
        labels.push(label);
    }
    let mut bends = Bends::default();
    graph.do_it(false, between.len() > MAX_UNTANGLED, false, &mut bends);

    let middle = |handle| Point::new(graph.pos(handle).center().x, graph.pos(handle).center().y);
    let centres: Vec<Point> = handles.iter().copied().map(middle).collect();
    let mut routes: Vec<Route> = diagram
        .arrows
        .iter()
        .map(|arrow| {
            let (centre, radius) = (centres[arrow.from], diagram.nodes[arrow.from].radius);
            Route::self_loop(centre, radius, Point::UP, extent(&arrow.lines))
        })
        .collect();
    for ((&at, &label), halves) in between.iter().zip(&labels).zip(bends.0.chunks(2)) {
        let (arrow, size) = (&diagram.arrows[at], extent(&diagram.arrows[at].lines));
        // A wide label needs a level stretch under it.
        let reach = Point::new(size.x / 2.0 - 6.0, 0.0);
        let under = if size.x > 24.0 {
            vec![middle(label) - reach, middle(label) + reach]
        } else {
            vec![middle(label)]
        };
        let mut way = [halves[0].clone(), under, halves[1].clone()].concat();
        if ranks[arrow.from] > ranks[arrow.to] {
            way.reverse();
        }
        let circle = |state: usize| (centres[state], diagram.nodes[state].radius);
        routes[at] = Route {
            label: middle(label) - Point::new(0.0, size.y / 2.0 + 2.0),
            ..through(circle(arrow.from), &way, circle(arrow.to))
        };
    }
    Layout { centres, routes, size: Point::default() }
}

/// The states from the starts on, then those that are not reached.
fn breadth_first(diagram: &Diagram) -> Vec<usize> {
    let mut order: Vec<_> =
        (0..diagram.nodes.len()).filter(|&state| diagram.nodes[state].is_start).collect();
    for done in 0..diagram.nodes.len() {
        if done == order.len() {
            order.extend((0..diagram.nodes.len()).find(|state| !order.contains(state)));
        }
        let found: Vec<_> = diagram
            .arrows
            .iter()
            .filter(|arrow| arrow.from == order[done] && !order.contains(&arrow.to))
            .map(|arrow| arrow.to)
            .collect();
        order.extend(found);
    }
    order
}

/// A smooth curve from one circle to another that is level at each point of `way`.
fn through(
    (from, from_radius): (Point, f64),
    way: &[Point],
    (to, to_radius): (Point, f64),
) -> Route {
    let (first, last) = (way[0], way[way.len() - 1]);
    let (leaving, arriving) = (
        from.towards(first - Point::new(0.35 * (first.x - from.x), 0.0)),
        to.towards(last + Point::new(0.35 * (to.x - last.x), 0.0)),
    );
    let (start, end) = (from + leaving * from_radius, to + arriving * (to_radius + HEAD_LENGTH));
    let level = |a: Point, b: Point| Point::new(0.4 * (b.x - a.x), 0.0);
    let mut curve = vec![
        start,
        start + leaving * (0.4 * (first - start).length()),
        first - level(start, first),
        first,
    ];
    for pair in way.windows(2) {
        curve.extend([
            pair[0] + level(pair[0], pair[1]),
            pair[1] - level(pair[0], pair[1]),
            pair[1],
        ]);
    }
    curve.extend([last + level(last, end), end + arriving * (0.4 * (end - last).length()), end]);
    Route { curve, tip: to + arriving * to_radius, label: Point::default() }
}

/// Collects, for each edge, the places where it passes through a layer.
#[derive(Default)]
struct Bends(Vec<Vec<Point>>);

impl RenderBackend for Bends {
    fn draw_arrow(
        &mut self,
        path: &[(Spot, Spot)],
        _: bool,
        _: (bool, bool),
        _: &StyleAttr,
        _: Option<String>,
        _: &str,
    ) {
        self.0.push(
            path[1..path.len() - 1].iter().map(|(_, spot)| Point::new(spot.x, spot.y)).collect(),
        );
    }

    fn draw_rect(
        &mut self,
        _: Spot,
        _: Spot,
        _: &StyleAttr,
        _: Option<String>,
        _: Option<ClipHandle>,
    ) {
    }

    fn draw_line(&mut self, _: Spot, _: Spot, _: &StyleAttr, _: Option<String>) {}

    fn draw_circle(&mut self, _: Spot, _: Spot, _: &StyleAttr, _: Option<String>) {}

    fn draw_text(&mut self, _: Spot, _: &str, _: &StyleAttr) {}

    fn create_clip(&mut self, _: Spot, _: Spot, _: usize) -> ClipHandle {
        0
    }
}
