//! Every way through a pathway: the paper's TPT.

use std::collections::{HashMap, VecDeque};

use serde::{Deserialize, Serialize};

use crate::error::InputError;
use crate::limits;
use crate::shape::PathwayShape;

/// All paths from the start to a final state, as the smallest acyclic graph that spells them.
///
/// Two beginnings share a node when they end in the same state and can go on in the same ways.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PathSet {
    nodes: Vec<PathNode>,
    count: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct PathNode {
    pub state: usize,
    /// A transition and the node that it leads to, in file order. Empty for a final state.
    pub next: Vec<(usize, usize)>,
}

impl PathSet {
    /// Walks a shape depth first, never entering a dead end, and stops at the limit on paths.
    pub fn of(shape: &PathwayShape) -> Result<Self, InputError> {
        shape.check(limits::MEASUREMENTS_V2, limits::CASES_V2)?;
        let mut walk = Walk::new(shape);
        walk.visits[shape.start] = 1;
        if walk.open_transitions(shape.start, 1).is_empty() {
            return Err(InputError::Value(format!(
                "no path leads from the start to a final state within max_states {} and max_visits \
                 {}; mark a state final, connect it, or raise these limits",
                shape.max_states, shape.max_visits
            )));
        }
        walk.visits[shape.start] = 0;
        walk.enter(shape.start, 1)?;
        Ok(walk.found)
    }

    /// The number of paths.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Every node comes after those that it leads to, so the start is the last.
    pub fn nodes(&self) -> &[PathNode] {
        &self.nodes
    }

    /// Each path as its transitions.
    pub fn list(&self) -> Vec<Vec<usize>> {
        let mut paths = Vec::with_capacity(self.count);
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

struct Walk<'a> {
    shape: &'a PathwayShape,
    leaving: Vec<Vec<usize>>,
    predecessors: Vec<Vec<usize>>,
    visits: Vec<usize>,
    known: HashMap<PathNode, usize>,
    found: PathSet,
}

impl<'a> Walk<'a> {
    fn new(shape: &'a PathwayShape) -> Self {
        let mut leaving = vec![Vec::new(); shape.states.len()];
        let mut predecessors = leaving.clone();
        for (transition, &(from, to)) in shape.transitions.iter().enumerate() {
            leaving[from].push(transition);
            if !predecessors[to].contains(&from) {
                predecessors[to].push(from);
            }
        }
        let visits = vec![0; shape.states.len()];
        let found = PathSet { nodes: Vec::new(), count: 0 };
        Self { shape, leaving, predecessors, visits, known: HashMap::new(), found }
    }

    /// Enters a state, the `length`th of the path, from which a final state is known to be in reach.
    fn enter(&mut self, state: usize, length: usize) -> Result<usize, InputError> {
        if self.shape.states[state].is_final {
            self.found.count += 1;
            if self.found.count > limits::PATHS {
                return Err(InputError::Limit(format!(
                    "the pathway has more paths than the limit of {}; lower max_visits or \
                     max_states, or remove loops or parallel transitions",
                    limits::PATHS
                )));
            }
        }
        self.visits[state] += 1;
        let open = match self.leaving[state].as_slice() {
            only @ ([] | [_]) => only.to_vec(),
            _ => self.open_transitions(state, length),
        };
        let mut node = PathNode { state, next: Vec::with_capacity(open.len()) };
        for transition in open {
            let next = self.enter(self.shape.transitions[transition].1, length + 1)?;
            node.next.push((transition, next));
        }
        self.visits[state] -= 1;
        Ok(*self.known.entry(node).or_insert_with_key(|node| {
            self.found.nodes.push(node.clone());
            self.found.nodes.len() - 1
        }))
    }

    /// The transitions out of `state` after which the path can still be finished.
    ///
    /// A shortest way to the end visits no state twice, so searching the states that have a visit
    /// left is exact. That keeps a dense graph with a blocked exit from being walked at all.
    fn open_transitions(&self, state: usize, length: usize) -> Vec<usize> {
        let room = self.shape.max_states.saturating_sub(length);
        let mut states_to_end = vec![usize::MAX; self.shape.states.len()];
        let finals = (0..states_to_end.len()).filter(|&state| self.shape.states[state].is_final);
        let mut queue: VecDeque<usize> = finals.collect();
        queue.iter().for_each(|&state| states_to_end[state] = 1);
        while let Some(nearer) = queue.pop_front() {
            for &before in &self.predecessors[nearer] {
                if states_to_end[before] == usize::MAX
                    && self.visits[before] < self.shape.max_visits
                {
                    states_to_end[before] = states_to_end[nearer] + 1;
                    queue.push_back(before);
                }
            }
        }
        let is_open =
            |&transition: &usize| states_to_end[self.shape.transitions[transition].1] <= room;
        self.leaving[state].iter().copied().filter(is_open).collect()
    }
}
