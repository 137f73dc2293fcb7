//! The tree of a search, from which a witness is read.

use super::NONE;
use crate::ClassId;

/// Nodes in the order of their discovery, each with the step that led to it.
#[derive(Clone, Debug)]
pub struct SearchTree<T> {
    nodes: Vec<Node<T>>,
}

#[derive(Clone, Copy, Debug)]
struct Node<T> {
    value: T,
    /// [`NONE`] for a root.
    parent: u32,
    class: ClassId,
}

impl<T> Default for SearchTree<T> {
    fn default() -> Self {
        Self { nodes: Vec::new() }
    }
}

impl<T: Copy> SearchTree<T> {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn add_root(&mut self, node: T) -> usize {
        self.add(node, NONE as usize, ClassId::default())
    }

    #[inline]
    pub fn add(&mut self, node: T, parent: usize, class: ClassId) -> usize {
        self.nodes.push(Node { value: node, parent: parent as u32, class });
        self.nodes.len() - 1
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<T> {
        self.nodes.get(index).map(|node| node.value)
    }

    /// The nodes from `first` on that the same step led to. A search that expands such a group as
    /// one, class by class and with `first` as the parent, meets words in symbol order.
    #[inline]
    pub fn group(&self, first: usize) -> impl Iterator<Item = T> + Clone {
        let rest = &self.nodes[first..];
        rest.iter()
            .take_while(|node| (node.parent, node.class) == (rest[0].parent, rest[0].class))
            .map(|node| node.value)
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.nodes)
    }

    /// The classes from a root to a node.
    pub fn path(&self, mut index: usize) -> Vec<ClassId> {
        let mut classes = Vec::new();
        while let Node { parent, class, .. } = self.nodes[index]
            && parent != NONE
        {
            classes.push(class);
            index = parent as usize;
        }
        classes.reverse();
        classes
    }
}
