//! A diagram once all has its place, and the frame around it.

use super::diagram::{Diagram, extent};
use super::geometry::{Point, bounds, on_curve, reach_of_box};

pub(super) const HEAD_LENGTH: f64 = 9.0;
pub(super) const START_ARROW: f64 = 28.0;
pub(super) const LOOP_HEIGHT: f64 = 26.0;
const MARGIN: f64 = 8.0;

/// The way of one arrow.
#[derive(Clone, Debug, Default)]
pub(super) struct Route {
    /// A first point, then two controls and an end for each cubic segment. The head comes after.
    pub curve: Vec<Point>,
    pub tip: Point,
    /// The middle of the label.
    pub label: Point,
}

impl Route {
    /// A loop on one side of a circle, with a label of some size beyond it.
    pub fn self_loop(centre: Point, radius: f64, side: Point, label: Point) -> Self {
        let at = |across: f64, out: f64| centre + side * out - side.left() * across;
        let to_rim = (radius * radius - 8.0 * 8.0).sqrt();
        let top = radius + 1.25 * LOOP_HEIGHT;
        let end = at(11.0, to_rim + HEAD_LENGTH - 0.5);
        Self {
            curve: vec![at(-8.0, to_rim), at(-22.0, top), at(20.0, top), end],
            tip: at(8.0, to_rim),
            label: at(0.0, radius + LOOP_HEIGHT + reach_of_box(label, side)),
        }
    }
}

/// Positions, in the order of a diagram's nodes and arrows.
#[derive(Clone, Debug, Default)]
pub(super) struct Layout {
    pub centres: Vec<Point>,
    pub routes: Vec<Route>,
    pub size: Point,
}

impl Layout {
    /// The way from a start state to the tail of its arrow: left, unless another arrow is there.
    pub fn start_direction(&self, diagram: &Diagram, state: usize) -> Point {
        let ends = diagram
            .arrows
            .iter()
            .zip(&self.routes)
            .flat_map(|(arrow, route)| [(arrow.from, route.curve[0]), (arrow.to, route.tip)]);
        let taken: Vec<_> = ends
            .filter(|end| end.0 == state)
            .map(|end| self.centres[state].towards(end.1))
            .collect();
        let choices = [
            Point::new(-1.0, 0.0),
            Point::new(-0.6, -0.8),
            Point::new(-0.6, 0.8),
            Point::new(0.0, 1.0),
        ];
        choices
            .into_iter()
            .find(|&way| taken.iter().all(|&other| (other - way).length() > 0.4))
            .unwrap_or(choices[0])
    }

    /// Moves the picture to the origin, and measures it.
    pub fn framed(mut self, diagram: &Diagram) -> Self {
        let mut corners = Vec::new();
        for (state, (node, &centre)) in diagram.nodes.iter().zip(&self.centres).enumerate() {
            let reach = Point::new(node.radius, node.radius);
            corners.extend([centre + reach, centre - reach]);
            if node.is_start {
                let way = self.start_direction(diagram, state);
                corners.push(centre + way * (node.radius + START_ARROW));
            }
        }
        for (arrow, route) in diagram.arrows.iter().zip(&self.routes) {
            let half = extent(&arrow.lines) * 0.5;
            corners.extend([route.label - half, route.label + half]);
            for segment in route.curve.windows(4).step_by(3) {
                corners.extend((0..=8).map(|step| on_curve(segment, f64::from(step) / 8.0)));
            }
        }
        let [least, most] = bounds(&corners);
        let margin = Point::new(MARGIN, MARGIN);
        let origin = least - margin;
        self.size = most + margin - origin;
        let on_routes = self
            .routes
            .iter_mut()
            .flat_map(|route| route.curve.iter_mut().chain([&mut route.tip, &mut route.label]));
        self.centres.iter_mut().chain(on_routes).for_each(|point| *point = *point - origin);
        self
    }
}
