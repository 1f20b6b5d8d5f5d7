//! Every distinct plan that could be an answer, as a numbered walk through a public graph.

use std::collections::{BTreeMap, HashMap};

use pmed_model::{PathSet, PathwayShape};

/// A plan is a walk from the root to a node with no edges. Its first edge names its state and the
/// others its steps. Its number, the sum of its edges' offsets, orders plans by state and then by
/// transitions, which is how ties are broken.
///
/// The first nodes are those of the [`PathSet`]. Where several of them stand for one state they
/// may share plans, so further nodes follow them together until they part or meet.
pub(super) struct PlanGraph {
    /// Each comes after those that it leads to, so the root is the last.
    pub(super) nodes: Vec<Node>,
}

pub(super) struct Node {
    pub(super) edges: Vec<Edge>,
    /// The number of walks from here.
    pub(super) count: u128,
    /// The most steps from here.
    pub(super) longest: usize,
}

pub(super) struct Edge {
    pub(super) card: usize,
    /// None on an edge from the root.
    pub(super) transition: Option<usize>,
    pub(super) offset: u128,
    pub(super) to: usize,
    /// A plan through this edge counts if the reports matched at one of these nodes of the path
    /// set. Each plan has exactly one edge on which this is not empty.
    pub(super) needs: Vec<usize>,
}

/// Nodes of the path set at which a plan may have begun, each with the node where it is now.
type Followed = Vec<(usize, usize)>;

struct Builder<'a> {
    shape: &'a PathwayShape,
    paths: &'a PathSet,
    nodes: Vec<Node>,
    known: HashMap<Followed, usize>,
}

impl PlanGraph {
    pub(super) fn new(
        shape: &PathwayShape,
        paths: &PathSet,
        can_match: impl Fn(usize) -> bool,
    ) -> Self {
        let mut builder = Builder { shape, paths, nodes: Vec::new(), known: HashMap::new() };
        let mut by_state = BTreeMap::<usize, Followed>::new();
        for (index, node) in paths.nodes().iter().enumerate() {
            let edges = node.next.iter().map(|&(step, to)| builder.step(step, (to, Vec::new())));
            builder.add(edges.collect());
            if can_match(index) {
                by_state.entry(node.state).or_default().push((index, index));
            }
        }
        let mut edges = Vec::new();
        for (state, followed) in by_state {
            builder.known.clear();
            let (to, needs) = builder.follow(followed);
            edges.push(Edge { card: state, transition: None, offset: 0, to, needs });
        }
        builder.add(edges);
        Self { nodes: builder.nodes }
    }

    pub(super) fn root(&self) -> &Node {
        &self.nodes[self.nodes.len() - 1]
    }
}

impl Builder<'_> {
    fn step(&self, transition: usize, (to, needs): (usize, Vec<usize>)) -> Edge {
        let card = self.shape.transition_card(transition);
        Edge { card, transition: Some(transition), offset: 0, to, needs }
    }

    /// Numbers the edges and adds their node.
    fn add(&mut self, mut edges: Vec<Edge>) -> usize {
        let (mut count, mut longest) = (0, 0);
        for edge in &mut edges {
            edge.offset = count;
            count += self.nodes[edge.to].count;
            longest =
                longest.max(self.nodes[edge.to].longest + usize::from(edge.transition.is_some()));
        }
        self.nodes.push(Node { edges, count: count.max(1), longest });
        self.nodes.len() - 1
    }

    /// The node that spells, once each, what any of `followed` spells, and what its edge needs.
    fn follow(&mut self, followed: Followed) -> (usize, Vec<usize>) {
        let first = followed[0].1;
        if followed.iter().all(|&(_, now)| now == first) {
            return (first, followed.into_iter().map(|(began, _)| began).collect());
        }
        if let Some(&node) = self.known.get(&followed) {
            return (node, Vec::new());
        }
        let mut by_transition = BTreeMap::<usize, Followed>::new();
        for &(began, now) in &followed {
            for &(transition, next) in &self.paths.nodes()[now].next {
                by_transition.entry(transition).or_default().push((began, next));
            }
        }
        let mut edges = Vec::new();
        for (transition, onward) in by_transition {
            let target = self.follow(onward);
            edges.push(self.step(transition, target));
        }
        let node = self.add(edges);
        self.known.insert(followed, node);
        (node, Vec::new())
    }
}
