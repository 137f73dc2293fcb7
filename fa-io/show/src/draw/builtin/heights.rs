//! The height of each block: near those that it is joined to, and clear of those above and below.

use super::blocks::{Blocks, LEFT, RIGHT};

const ROUNDS: usize = 150;

/// How far a block reaches above and below its height, margins included.
#[derive(Clone, Copy)]
pub(super) struct Room {
    pub above: f64,
    pub below: f64,
}

pub(super) struct Heights {
    pub of: Vec<f64>,
    /// For each block, the space beyond its room that is free above and below it.
    pub slack: Vec<f64>,
}

/// `upper` lies at least `distance` above `lower`.
struct Apart {
    upper: usize,
    lower: usize,
    distance: f64,
}

pub(super) fn assign(blocks: &Blocks, order: &[usize], rooms: &[Room]) -> Heights {
    let (mut lowest, mut rules) = (vec![None; blocks.columns()], Vec::new());
    for &lower in order {
        let span = blocks.all[lower].span;
        let mut uppers: Vec<usize> = lowest[span[LEFT]..=span[RIGHT]]
            .iter_mut()
            .filter_map(|known| known.replace(lower))
            .collect();
        uppers.dedup();
        rules.extend(uppers.into_iter().map(|upper| Apart {
            upper,
            lower,
            distance: rooms[upper].below + rooms[lower].above,
        }));
    }
    let mut heights = vec![0.0; order.len()];
    let (mut down, mut up) = (heights.clone(), heights.clone());
    for _ in 0..ROUNDS {
        for (block, wanted) in down.iter_mut().enumerate() {
            *wanted = (heights[block] + 2.0 * pull(blocks, block, &heights)) / 3.0;
        }
        // Both ways of making room keep the rules, and so does their mean.
        up.copy_from_slice(&down);
        for rule in &rules {
            down[rule.lower] = down[rule.lower].max(down[rule.upper] + rule.distance);
        }
        for rule in rules.iter().rev() {
            up[rule.upper] = up[rule.upper].min(up[rule.lower] - rule.distance);
        }
        let moved = (0..order.len()).map(|block| {
            let new = (down[block] + up[block]) / 2.0;
            (std::mem::replace(&mut heights[block], new) - new).abs()
        });
        if moved.fold(0.0, f64::max) < 0.02 {
            break;
        }
    }
    straighten(blocks, &rules, &mut heights);
    let mut slack = vec![f64::INFINITY; order.len()];
    for rule in &rules {
        let half = (heights[rule.lower] - heights[rule.upper] - rule.distance).max(0.0) / 2.0;
        [rule.upper, rule.lower]
            .into_iter()
            .for_each(|block| slack[block] = half.min(slack[block]));
    }
    Heights { of: heights, slack }
}

/// The mean height of what a block is joined to. Short lanes count most, since their slope shows most.
fn pull(blocks: &Blocks, block: usize, heights: &[f64]) -> f64 {
    let (mut sum, mut weights) = (0.0, 0.0);
    for &other in blocks.all[block].joined.iter().flatten() {
        let span = blocks.all[other].span;
        let weight = if span[LEFT] == span[RIGHT] { 4.0 } else { 1.0 };
        (sum, weights) = (sum + weight * heights[other], weights + weight);
    }
    if weights == 0.0 { heights[block] } else { sum / weights }
}

/// Levels the short lanes that are nearly level, from left to right and where there is room.
fn straighten(blocks: &Blocks, rules: &[Apart], heights: &mut [f64]) {
    const NEARLY: f64 = 16.0;
    let mut by_column: Vec<_> = (0..heights.len()).collect();
    by_column.sort_by_key(|&block| blocks.all[block].span[LEFT]);
    for block in by_column {
        let own = heights[block];
        let is_short =
            |other: &usize| blocks.all[*other].span[LEFT] == blocks.all[*other].span[RIGHT];
        let before = blocks.all[block].joined[LEFT]
            .iter()
            .copied()
            .filter(is_short)
            .map(|other| heights[other]);
        let Some(wanted) = before.min_by(|a, b| (a - own).abs().total_cmp(&(b - own).abs())) else {
            continue;
        };
        let fits = |rule: &Apart| {
            rule.upper != block && rule.lower != block
                || rule.upper == block && heights[rule.lower] - wanted >= rule.distance
                || rule.lower == block && wanted - heights[rule.upper] >= rule.distance
        };
        if is_short(&block) && (wanted - own).abs() < NEARLY && rules.iter().all(fits) {
            heights[block] = wanted;
        }
    }
}
