//! Points, curves and the frame around a picture. The y axis points down.

use std::ops::{Add, Mul, Sub};

use super::diagram::{Diagram, extent};

pub(super) const HEAD_LENGTH: f64 = 9.0;
pub(super) const START_ARROW: f64 = 28.0;
const MARGIN: f64 = 8.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    pub fn length(self) -> f64 {
        self.x.hypot(self.y)
    }

    /// The vector of length 1 towards `other`.
    pub fn towards(self, other: Self) -> Self {
        (other - self) * (1.0 / (other - self).length().max(1e-6))
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

/// The way of one arrow.
#[derive(Clone, Debug, Default)]
pub(super) struct Route {
    /// A first point, then two controls and an end for each cubic segment. The head comes after.
    pub curve: Vec<Point>,
    pub tip: Point,
    /// The middle of the label.
    pub label: Point,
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
            corners.extend(node.is_start.then(|| {
                centre + self.start_direction(diagram, state) * (node.radius + START_ARROW)
            }));
        }
        for (arrow, route) in diagram.arrows.iter().zip(&self.routes) {
            let half = extent(&arrow.lines) * 0.5;
            corners.extend([route.label - half, route.label + half]);
            for segment in route.curve.windows(4).step_by(3) {
                corners.extend((0..=8).map(|step| {
                    let (t, u) = (f64::from(step) / 8.0, 1.0 - f64::from(step) / 8.0);
                    segment[0] * (u * u * u)
                        + segment[1] * (3.0 * u * u * t)
                        + segment[2] * (3.0 * u * t * t)
                        + segment[3] * (t * t * t)
                }));
            }
        }
        let bound = |pick: fn(f64, f64) -> f64| {
            corners
                .iter()
                .copied()
                .reduce(|a, b| Point::new(pick(a.x, b.x), pick(a.y, b.y)))
                .unwrap_or_default()
        };
        let margin = Point::new(MARGIN, MARGIN);
        let origin = bound(f64::min) - margin;
        self.size = bound(f64::max) + margin - origin;
        let on_routes = self
            .routes
            .iter_mut()
            .flat_map(|route| route.curve.iter_mut().chain([&mut route.tip, &mut route.label]));
        self.centres.iter_mut().chain(on_routes).for_each(|point| *point = *point - origin);
        self
    }
}
