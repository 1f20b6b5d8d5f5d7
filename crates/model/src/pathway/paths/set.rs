use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

/// All paths from the start to a final state, as the smallest acyclic graph that spells them.
///
/// Two beginnings share a node when they end in the same state and can go on in the same ways.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PathSet {
    pub(super) nodes: Vec<PathNode>,
    pub(super) count: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct PathNode {
    pub state: usize,
    /// A transition and the node that it leads to, in file order. Empty for a final state.
    pub next: Vec<(usize, usize)>,
}

impl PathNode {
    /// The nodes that it leads to, each once.
    pub fn onward(&self) -> BTreeSet<usize> {
        self.next.iter().map(|&(_, next)| next).collect()
    }
}

impl PathSet {
    /// The number of paths, or `u64::MAX` if there are more.
    pub fn total(&self) -> u64 {
        self.count
    }

    /// [`Self::total`], as far as a `usize` holds it.
    pub fn count(&self) -> usize {
        self.count.try_into().unwrap_or(usize::MAX)
    }

    /// The edges of this graph. A query's cost follows them, not the paths.
    pub fn steps(&self) -> usize {
        self.nodes.iter().map(|node| node.next.len()).sum()
    }

    /// Every node comes after those that it leads to, so the start is the last.
    pub fn nodes(&self) -> &[PathNode] {
        &self.nodes
    }

    /// Each path as its transitions. Look at [`Self::total`] first: they may not fit in memory.
    pub fn list(&self) -> Vec<Vec<usize>> {
        let mut paths = Vec::new();
        self.spell(self.nodes.len() - 1, &mut Vec::new(), &mut paths);
        paths
    }

    fn spell(&self, node: usize, path: &mut Vec<usize>, paths: &mut Vec<Vec<usize>>) {
        if self.nodes[node].next.is_empty() {
            paths.push(path.clone());
        }
        for &(transition, next) in &self.nodes[node].next {
            path.push(transition);
            self.spell(next, path, paths);
            path.pop();
        }
    }
}
