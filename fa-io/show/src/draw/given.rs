//! Layout around the positions that a machine's author chose.
//!
//! The states keep their places, up to a shift and one scale. Each arrow then takes the cheapest of a
//! few bends, and each loop and label the cheapest of a few sides, where touching what has been drawn
//! so far is what costs.

use std::f64::consts::FRAC_1_SQRT_2;

use fa_model::LimitError;
use fa_model::engine::Meter;
use hashbrown::HashMap;

use super::diagram::{Arrow, Diagram, extent};
use super::geometry::{Point, bounds, on_curve, reach_of_box};
use super::placed::{HEAD_LENGTH, Layout, Route, START_ARROW};

/// The room that an arrow needs between two states, beside its label.
const GAP: f64 = 22.0;
/// States that need more than this lie on each other, and were not placed by a person.
const MAX_SCALE: f64 = 4.0;
/// A picture that is wider or taller could not be read, nor set by TeX.
const MAX_SIZE: f64 = 10_000.0;
/// How far an arrow's middle may lie to the left of the straight line, the best first.
const BENDS: [f64; 11] = [0.0, 14.0, -14.0, 30.0, -30.0, 48.0, -48.0, 70.0, -70.0, 100.0, -100.0];
/// Further bends for a long arrow, as shares of its length.
const WIDE_BENDS: [f64; 6] = [0.14, -0.14, 0.2, -0.2, 0.28, -0.28];
/// Where along its arrow a label may stand, the best first.
const STATIONS: [f64; 5] = [0.5, 0.38, 0.62, 0.26, 0.74];
const SIDES: [Point; 8] = [
    Point::UP,
    Point::new(0.0, 1.0),
    Point::new(1.0, 0.0),
    Point::new(-1.0, 0.0),
    Point::new(FRAC_1_SQRT_2, -FRAC_1_SQRT_2),
    Point::new(FRAC_1_SQRT_2, FRAC_1_SQRT_2),
    Point::new(-FRAC_1_SQRT_2, -FRAC_1_SQRT_2),
    Point::new(-FRAC_1_SQRT_2, FRAC_1_SQRT_2),
];
/// Curves are compared by dots that lie about this far apart. Closer than that, two things touch.
const STEP: f64 = 6.0;
const MAX_DOTS: usize = 100;
/// Against 1 for a choice that is one place down its list.
const COST_OF_A_DOT: usize = 1;
const COST_OF_HIDING: usize = 100;

/// `None` unless every state has a position, and those make a picture.
pub(super) fn lay_out(diagram: &Diagram, meter: &Meter<'_>) -> Result<Option<Layout>, LimitError> {
    let Some(centres) = scaled_centres(diagram) else { return Ok(None) };
    let mut canvas = Canvas::new(diagram, centres);
    let mut routes = vec![Route::default(); diagram.arrows.len()];
    // Arrows between states have the least choice, so they go first, and their labels last.
    for (arrow, route) in diagram.arrows.iter().zip(&mut routes).filter(|(a, _)| a.from != a.to) {
        *route = canvas.add_arc(arrow);
        meter.poll()?;
    }
    for (arrow, route) in diagram.arrows.iter().zip(&mut routes).filter(|(a, _)| a.from == a.to) {
        *route = canvas.add_loop(arrow);
    }
    for (arrow, route) in diagram.arrows.iter().zip(&mut routes).filter(|(a, _)| a.from != a.to) {
        route.label = canvas.add_label(extent(&arrow.lines), &route.curve);
        meter.poll()?;
    }
    Ok(Some(Layout { centres: canvas.centres, routes, size: Point::default() }))
}

/// The positions, spread out if our circles and labels need more room than the author's did.
fn scaled_centres(diagram: &Diagram) -> Option<Vec<Point>> {
    let nodes = &diagram.nodes;
    let given: Vec<Point> = nodes.iter().map(|node| node.position).collect::<Option<_>>()?;
    let scale_for = |p: usize, q: usize, room: f64| {
        (nodes[p].radius + nodes[q].radius + room) / (given[p] - given[q]).length()
    };
    let pairs = || (0..nodes.len()).flat_map(|p| (0..p).map(move |q| (p, q)));
    let needed = pairs().map(|(p, q)| scale_for(p, q, STEP)).fold(1.0, f64::max);
    let wanted = diagram.arrows.iter().filter(|arrow| arrow.from != arrow.to).map(|arrow| {
        let along = given[arrow.from].towards(given[arrow.to]);
        scale_for(arrow.from, arrow.to, GAP + reach_of_box(extent(&arrow.lines), along))
    });
    let scale = wanted.fold(needed, f64::max).min(MAX_SCALE);
    let size = pairs().map(|(p, q)| (given[p] - given[q]).length()).fold(0.0, f64::max) * scale;
    // Only differences count, so a state far from the origin is no trouble.
    let centres = given.iter().map(|&position| (position - given[0]) * scale).collect();
    (needed <= MAX_SCALE && size <= MAX_SIZE).then_some(centres)
}

#[derive(Clone, Copy)]
struct Rectangle {
    middle: Point,
    size: Point,
}

impl Rectangle {
    /// The least box that holds some points.
    fn around(points: &[Point]) -> Self {
        let [least, most] = bounds(points);
        Self { middle: (least + most) * 0.5, size: most - least }
    }

    fn distance_to(self, point: Point) -> f64 {
        let beyond = |offset: f64, size: f64| (offset.abs() - size / 2.0).max(0.0);
        let offset = point - self.middle;
        Point::new(beyond(offset.x, self.size.x), beyond(offset.y, self.size.y)).length()
    }

    fn touches(self, other: Self) -> bool {
        Self { size: self.size + other.size, ..self }.distance_to(other.middle) < STEP / 2.0
    }
}

/// What has been drawn so far.
struct Canvas<'a> {
    diagram: &'a Diagram,
    centres: Vec<Point>,
    dots: Dots,
    labels: Vec<Rectangle>,
}

impl<'a> Canvas<'a> {
    fn new(diagram: &'a Diagram, centres: Vec<Point>) -> Self {
        let mut dots = Dots::default();
        for (node, &centre) in diagram.nodes.iter().zip(&centres).filter(|(node, _)| node.is_start)
        {
            let [tip, tail] =
                [0.0, START_ARROW].map(|length| centre - Point::new(node.radius + length, 0.0));
            dots.extend(dots_on(&[tail, tail, tip, tip]));
        }
        Self { diagram, centres, dots, labels: Vec::new() }
    }

    fn add_arc(&mut self, arrow: &Arrow) -> Route {
        let has_opposite = self
            .diagram
            .arrows
            .iter()
            .any(|other| (other.to, other.from) == (arrow.from, arrow.to));
        // Two arrows that each bend to their own left keep apart.
        let bends = BENDS.into_iter().skip(usize::from(has_opposite));
        let length = (self.centres[arrow.to] - self.centres[arrow.from]).length();
        let widest = BENDS[BENDS.len() - 1].abs();
        let bends = bends.chain(
            WIDE_BENDS.map(|share| share * length).into_iter().filter(|bend| bend.abs() > widest),
        );
        let routes = bends.map(|bend| self.arc(arrow, bend));
        // A crossing touches a few dots and is no reason to bend. Running along another arrow is.
        let route = cheapest(routes, |route| self.cost_of_curve(arrow, &route.curve) / 4);
        self.dots.extend(dots_on(&route.curve));
        route
    }

    fn arc(&self, arrow: &Arrow, bend: f64) -> Route {
        let [from, to] = [arrow.from, arrow.to].map(|state| self.centres[state]);
        let [from_radius, to_radius] =
            [arrow.from, arrow.to].map(|state| self.diagram.nodes[state].radius);
        // A parabola passes halfway between its chord and its control point.
        let control = (from + to) * 0.5 + from.towards(to).left() * (2.0 * bend);
        let start = from + from.towards(control) * from_radius;
        let end = to + to.towards(control) * (to_radius + HEAD_LENGTH);
        let control = if bend == 0.0 { (start + end) * 0.5 } else { control };
        let pulled = |point: Point| point + (control - point) * (2.0 / 3.0);
        Route {
            curve: vec![start, pulled(start), pulled(end), end],
            tip: to + to.towards(end) * to_radius,
            label: Point::default(),
        }
    }

    fn add_loop(&mut self, arrow: &Arrow) -> Route {
        let (centre, radius) = (self.centres[arrow.from], self.diagram.nodes[arrow.from].radius);
        let size = extent(&arrow.lines);
        let routes = SIDES.into_iter().map(|side| Route::self_loop(centre, radius, side, size));
        let route = cheapest(routes, |route| {
            let label = Rectangle { middle: route.label, size };
            SIDES.len() * (self.cost_of_curve(arrow, &route.curve) + self.cost_of_label(label))
        });
        self.dots.extend(dots_on(&route.curve));
        self.labels.push(Rectangle { middle: route.label, size });
        route
    }

    /// Returns the label's middle.
    fn add_label(&mut self, size: Point, curve: &[Point]) -> Point {
        let left = curve[0].towards(curve[3]).left();
        // The outside of a bend, or above a straight line.
        let bend = (curve[1] - curve[0]).dot(left);
        let is_left = if bend.abs() < 0.1 { left.y <= 0.0 } else { bend > 0.0 };
        let outwards = if is_left { left } else { left * -1.0 };
        let beside = |side: Point| {
            STATIONS.map(|t| Rectangle {
                middle: on_curve(curve, t) + side * (reach_of_box(size, side) + STEP / 2.0),
                size,
            })
        };
        let labels = [outwards, outwards * -1.0].into_iter().flat_map(beside);
        let label = cheapest(labels, |&label| 2 * STATIONS.len() * self.cost_of_label(label));
        self.labels.push(label);
        label.middle
    }

    fn cost_of_curve(&self, arrow: &Arrow, curve: &[Point]) -> usize {
        let others = self.circles().filter(|&(state, ..)| state != arrow.from && state != arrow.to);
        let (dots, hull) = (Vec::from_iter(dots_on(curve)), Rectangle::around(curve));
        let is_crossed = |&(_, centre, radius): &(usize, Point, f64)| {
            hull.distance_to(centre) < radius + STEP
                && dots.iter().any(|&dot| (dot - centre).length() < radius + STEP)
        };
        match others.filter(is_crossed).count() {
            0 => COST_OF_A_DOT * dots.iter().filter(|&&dot| self.dots.has_one_near(dot)).count(),
            // Worse than running along another arrow all the way.
            hidden => COST_OF_HIDING * hidden + COST_OF_A_DOT * dots.len(),
        }
    }

    fn cost_of_label(&self, label: Rectangle) -> usize {
        let states =
            self.circles().filter(|&(_, centre, radius)| label.distance_to(centre) < radius);
        let labels = self.labels.iter().filter(|other| other.touches(label));
        let dots = self.dots.around(label.middle, label.size * 0.5);
        COST_OF_HIDING * (states.count() + labels.count())
            + COST_OF_A_DOT * dots.filter(|&dot| label.distance_to(dot) == 0.0).count()
    }

    /// Each state with its centre and radius.
    fn circles(&self) -> impl Iterator<Item = (usize, Point, f64)> {
        let nodes = self.diagram.nodes.iter().enumerate();
        nodes.map(|(state, node)| (state, self.centres[state], node.radius))
    }
}

/// Points on the curves, by the square that they lie in, so that those near a place are found quickly.
#[derive(Default)]
struct Dots(HashMap<[i32; 2], Vec<Point>>);

impl Dots {
    fn square(point: Point) -> [i32; 2] {
        [point.x, point.y].map(|coordinate| (coordinate / (4.0 * STEP)) as i32)
    }

    fn extend(&mut self, dots: impl Iterator<Item = Point>) {
        for dot in dots {
            self.0.entry(Self::square(dot)).or_default().push(dot);
        }
    }

    /// Those within `reach` of a point along each axis, and some more.
    fn around(&self, point: Point, reach: Point) -> impl Iterator<Item = Point> {
        let ([left, top], [right, bottom]) =
            (Self::square(point - reach), Self::square(point + reach));
        let squares = (left..=right).flat_map(move |x| (top..=bottom).map(move |y| [x, y]));
        squares.filter_map(|square| self.0.get(&square)).flatten().copied()
    }

    fn has_one_near(&self, point: Point) -> bool {
        self.around(point, Point::new(STEP, STEP)).any(|dot| (dot - point).length() < STEP)
    }
}

fn dots_on(segment: &[Point]) -> impl Iterator<Item = Point> {
    let length: f64 = segment.windows(2).map(|ends| (ends[1] - ends[0]).length()).sum();
    let count = ((length / STEP) as usize).clamp(1, MAX_DOTS);
    (0..=count).map(move |step| on_curve(segment, step as f64 / count as f64))
}

/// The choice whose cost and place in the list add up to the least.
fn cheapest<T>(choices: impl Iterator<Item = T>, cost: impl Fn(&T) -> usize) -> T {
    let mut best: Option<(usize, T)> = None;
    for (place, choice) in choices.enumerate() {
        if best.as_ref().is_some_and(|(least, _)| *least <= place) {
            break;
        }
        let total = place + cost(&choice);
        if best.as_ref().is_none_or(|(least, _)| total < *least) {
            best = Some((total, choice));
        }
    }
    best.expect("every list of choices has one").1
}
