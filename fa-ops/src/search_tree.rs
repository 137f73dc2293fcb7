//! The tree of a search, from which a witness is read.

use fa_model::ClassId;
use fa_model::engine::NONE;

/// Nodes in the order of their discovery, each with the step that led to it.
pub(crate) struct SearchTree<T> {
    nodes: Vec<(T, u32, ClassId)>,
}

impl<T: Copy> SearchTree<T> {
    pub fn new() -> Self {
        Self { nodes: Vec::new() }
    }

    pub fn add_root(&mut self, node: T) -> usize {
        self.add(node, NONE as usize, ClassId::default())
    }

    #[inline]
    pub fn add(&mut self, node: T, parent: usize, class: ClassId) -> usize {
        self.nodes.push((node, parent as u32, class));
        self.nodes.len() - 1
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<T> {
        self.nodes.get(index).map(|node| node.0)
    }

    /// The nodes from `first` on that the same step led to. A search that expands such a group as
    /// one, class by class and with `first` as the parent, meets words in symbol order.
    #[inline]
    pub fn group(&self, first: usize) -> impl Iterator<Item = T> + Clone {
        let rest = &self.nodes[first..];
        rest.iter().take_while(|node| (node.1, node.2) == (rest[0].1, rest[0].2)).map(|node| node.0)
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.nodes)
    }

    /// The classes from a root to a node.
    pub fn path(&self, mut index: usize) -> Vec<ClassId> {
        let mut classes = Vec::new();
        while let (_, parent, class) = self.nodes[index]
            && parent != NONE
        {
            classes.push(class);
            index = parent as usize;
        }
        classes.reverse();
        classes
    }
}
