//! Builds the graph of all paths without listing them.
//!
//! What can follow a state depends on the allowance that is left: each state's visits, and the
//! path's length. A fork is walked once for a whole range of allowances, since most of a path's
//! past does not limit its future.

use std::collections::{HashMap, VecDeque};
use std::rc::Rc;

use super::set::{PathNode, PathSet};
use crate::error::InputError;
use crate::shape::PathwayShape;
use crate::{limits, words};

/// Transitions and forks that may be looked at, so that a refusal comes within a second.
const EFFORT: usize = 30_000_000;
/// A distance that cannot be covered, or a bound that never binds.
const ENDLESS: u8 = u8::MAX;

/// A node, and the allowances under which it is exactly what follows.
struct Future {
    node: usize,
    paths: u64,
    /// With less than this, a path would be lost. Indexed like [`Walk::left`].
    least: Vec<u8>,
    /// With more than this, one might be gained.
    most: Vec<u8>,
}

impl Future {
    fn holds_for(&self, left: &[u8]) -> bool {
        let bounds = self.least.iter().zip(&self.most);
        bounds.zip(left).all(|((least, most), left)| least <= left && left <= most)
    }
}

struct Walk<'a> {
    shape: &'a PathwayShape,
    leaving: Vec<Vec<usize>>,
    predecessors: Vec<Vec<usize>>,
    /// The visits that each state has left, and last how many more states the path may have.
    left: Vec<u8>,
    /// [`Self::distances`] before any visit.
    shortest: Vec<u8>,
    /// By state.
    forks: Vec<Vec<Rc<Future>>>,
    known: HashMap<PathNode, usize>,
    found: PathSet,
    steps: usize,
    effort: usize,
}

impl PathSet {
    /// Walks a shape depth first, never entering a dead end, and stops if the graph grows too large.
    pub fn of(shape: &PathwayShape) -> Result<Self, InputError> {
        shape.check(limits::MEASUREMENTS_V2, limits::CASES_V2)?;
        let mut walk = Walk::new(shape);
        if usize::from(walk.shortest[shape.start]) > shape.max_states {
            return Err(InputError::Value(format!(
                "no path leads from the start to a final state within max_states {} and max_visits \
                 {}; mark a state final, connect it, or raise these limits",
                shape.max_states, shape.max_visits
            )));
        }
        walk.enter(shape.start)?;
        Ok(walk.found)
    }
}

impl<'a> Walk<'a> {
    fn new(shape: &'a PathwayShape) -> Self {
        let states = shape.states.len();
        let mut leaving = vec![Vec::new(); states];
        let mut predecessors = leaving.clone();
        for (transition, &(from, to)) in shape.transitions.iter().enumerate() {
            leaving[from].push(transition);
            if !predecessors[to].contains(&from) {
                predecessors[to].push(from);
            }
        }
        let mut left = vec![shape.max_visits.min(limits::PATH_LENGTH) as u8; states];
        left.push(shape.max_states as u8);
        let mut walk = Self {
            shape,
            leaving,
            predecessors,
            left,
            shortest: Vec::new(),
            forks: vec![Vec::new(); states],
            known: HashMap::new(),
            found: PathSet { nodes: Vec::new(), count: 0 },
            steps: 0,
            effort: 0,
        };
        walk.shortest = walk.distances();
        walk
    }

    fn length(&self) -> usize {
        self.shape.states.len()
    }

    fn target(&self, transition: usize) -> usize {
        self.shape.transitions[transition].1
    }

    /// Enters a state from which a final state is known to be in reach.
    fn enter(&mut self, state: usize) -> Result<Rc<Future>, InputError> {
        let (before, spent) = (self.left.clone(), [state, self.length()]);
        spent.iter().for_each(|&index| self.left[index] -= 1);
        let (open, closed) = self.ways_out(state);
        let is_fork = open.len() > 1;
        let earlier = if is_fork { self.forks[state].as_slice() } else { &[] };
        self.effort += earlier.len() + before.len();

        let future = match earlier.iter().rfind(|future| future.holds_for(&before)).cloned() {
            Some(future) => {
                self.found.count = self.found.count.saturating_add(future.paths);
                future
            }
            None => {
                let mut future = self.explore(state, &open, &closed)?;
                for index in spent {
                    future.least[index] += 1;
                    future.most[index] = future.most[index].saturating_add(1);
                }
                let future = Rc::new(future);
                self.forks[state].extend(is_fork.then(|| future.clone()));
                future
            }
        };
        self.left = before;
        self.check_size().map(|()| future)
    }

    /// What follows a state, under the allowance that is left after it.
    fn explore(
        &mut self,
        state: usize,
        open: &[usize],
        closed: &[usize],
    ) -> Result<Future, InputError> {
        let (mut least, mut most) = (vec![0; self.left.len()], self.obstacles(closed));
        let mut node = PathNode { state, next: Vec::with_capacity(open.len()) };
        let mut paths = u64::from(open.is_empty());
        self.found.count = self.found.count.saturating_add(paths);
        for &transition in open {
            let next = self.enter(self.target(transition))?;
            least.iter_mut().zip(&next.least).for_each(|(ours, &its)| *ours = its.max(*ours));
            most.iter_mut().zip(&next.most).for_each(|(ours, &its)| *ours = its.min(*ours));
            paths = paths.saturating_add(next.paths);
            node.next.push((transition, next.node));
        }
        let node = *self.known.entry(node).or_insert_with_key(|node| {
            self.steps += node.next.len();
            self.found.nodes.push(node.clone());
            self.found.nodes.len() - 1
        });
        Ok(Future { node, paths, least, most })
    }

    fn check_size(&self) -> Result<(), InputError> {
        let has_few_paths = self.found.count <= limits::PATHS as u64;
        if has_few_paths || (self.steps <= limits::PATH_STEPS && self.effort <= EFFORT) {
            return Ok(());
        }
        Err(InputError::Limit(format!(
            "the pathway's loops are too tangled: its paths do not unfold within the limit of {} \
             steps; lower max_visits or max_states, or remove transitions that lead back",
            words::number(limits::PATH_STEPS as u64)
        )))
    }

    /// The transitions out of `state` after which the path can still be finished, and the others.
    fn ways_out(&mut self, state: usize) -> (Vec<usize>, Vec<usize>) {
        if self.leaving[state].len() < 2 {
            return (self.leaving[state].clone(), Vec::new());
        }
        self.effort += 2 * self.shape.transitions.len();
        let (distances, room) = (self.distances(), self.left[self.length()]);
        self.leaving[state].iter().partition(|&&way| distances[self.target(way)] <= room)
    }

    /// How many states the shortest way to an end has, from each state on.
    ///
    /// Such a way visits no state twice, so searching the states that have a visit left is exact.
    /// That keeps a dense graph with a blocked exit from being walked at all.
    fn distances(&self) -> Vec<u8> {
        let mut distances = vec![ENDLESS; self.length()];
        let finals = (0..self.length()).filter(|&state| self.shape.states[state].is_final);
        let mut queue: VecDeque<usize> = finals.collect();
        queue.iter().for_each(|&state| distances[state] = 1);
        while let Some(nearer) = queue.pop_front() {
            let distance = distances[nearer] + 1;
            for &before in &self.predecessors[nearer] {
                if distances[before] == ENDLESS && self.left[before] > 0 && distance < ENDLESS {
                    distances[before] = distance;
                    queue.push_back(before);
                }
            }
        }
        distances
    }

    /// The largest allowance under which these transitions stay closed.
    fn obstacles(&self, closed: &[usize]) -> Vec<u8> {
        let (length, mut most) = (self.length(), vec![ENDLESS; self.left.len()]);
        let mut is_seen = vec![false; length];
        let mut queue = VecDeque::from_iter(closed.iter().map(|&way| (self.target(way), 0_u8)));
        while let Some((state, passed)) = queue.pop_front() {
            if std::mem::replace(&mut is_seen[state], true) {
                continue;
            }
            let needed = passed.saturating_add(self.shortest[state]);
            if needed > self.left[length] {
                most[length] = most[length].min(needed - 1);
            } else if self.left[state] == 0 {
                most[state] = 0;
            } else {
                queue.extend(self.leaving[state].iter().map(|&way| (self.target(way), passed + 1)));
            }
        }
        most
    }
}
