//! States and lanes, each with the columns that it takes.

use std::collections::BTreeMap;

use crate::draw::diagram::Diagram;

/// The one or two arrows between two states.
pub(super) struct Link {
    pub states: [usize; 2],
    pub arrows: Vec<usize>,
}

impl Link {
    pub fn all(diagram: &Diagram) -> Vec<Self> {
        let mut links = BTreeMap::<_, Vec<_>>::new();
        for (at, arrow) in diagram.arrows.iter().enumerate().filter(|(_, a)| a.from != a.to) {
            links.entry([arrow.from.min(arrow.to), arrow.from.max(arrow.to)]).or_default().push(at);
        }
        links.into_iter().map(|(states, arrows)| Self { states, arrows }).collect()
    }
}

pub(super) const LEFT: usize = 0;
pub(super) const RIGHT: usize = 1;

pub(super) struct Block {
    /// Its first and its last column.
    pub span: [usize; 2],
    /// The blocks that it is joined to on each side.
    pub joined: [Vec<usize>; 2],
    /// The lines of a lane. A state has none.
    pub lines: usize,
}

/// The states, and then a lane for each link.
pub(super) struct Blocks {
    pub all: Vec<Block>,
    pub states: usize,
}

impl Blocks {
    /// Linked states must differ in rank.
    pub fn new(ranks: &[usize], links: &[Link]) -> Self {
        let state =
            |&rank: &usize| Block { span: [2 * rank; 2], joined: Default::default(), lines: 0 };
        let mut all: Vec<_> = ranks.iter().map(state).collect();
        for link in links {
            let (mut ends, lane) = (link.states, all.len());
            ends.sort_by_key(|&state| ranks[state]);
            all[ends[LEFT]].joined[RIGHT].push(lane);
            all[ends[RIGHT]].joined[LEFT].push(lane);
            let span = [2 * ranks[ends[LEFT]] + 1, 2 * ranks[ends[RIGHT]] - 1];
            all.push(Block {
                span,
                joined: ends.map(|state| vec![state]),
                lines: link.arrows.len(),
            });
        }
        Self { all, states: ranks.len() }
    }

    pub fn columns(&self) -> usize {
        self.all.iter().map(|block| block.span[RIGHT] + 1).max().unwrap_or(0)
    }

    /// The width of the picture and the length of its lanes, in columns.
    pub fn length(&self) -> usize {
        self.columns()
            + self.all.iter().map(|block| block.span[RIGHT] - block.span[LEFT]).sum::<usize>()
    }
}
