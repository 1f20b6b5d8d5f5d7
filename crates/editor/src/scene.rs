//! A pathway as boxes, arrows and text. The canvas and the SVG export both draw this.

use pmed_model::v2::Pathway;

use crate::{Edge, Node, Point, Rect, arrows};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scene {
    /// One for each state, in the file's order.
    pub nodes: Vec<Node>,
    /// One for each transition whose two states exist, in the file's order.
    pub edges: Vec<Edge>,
}

/// What lies under a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hit {
    /// The knob under a state, from which arrows are drawn.
    Handle(usize),
    State(usize),
    Transition(usize),
    Nothing,
}

impl Scene {
    pub fn of(pathway: &Pathway) -> Self {
        let mut scene = Self::unrouted(pathway);
        let all: Vec<usize> = (0..scene.nodes.len()).collect();
        arrows::route(&scene.nodes, &mut scene.edges, &all);
        scene
    }

    /// Every box has its size, but the arrows have no place yet.
    pub(crate) fn unrouted(pathway: &Pathway) -> Self {
        let transitions = pathway.transitions.iter().enumerate();
        Self {
            nodes: pathway.states.iter().map(|state| Node::of(state, pathway)).collect(),
            edges: transitions.filter_map(|(index, t)| Edge::of(index, t, pathway)).collect(),
        }
    }

    /// The scene with some states moved, as during a drag. Only their own arrows follow.
    pub fn moved(mut self, states: &[usize], by: Point) -> Self {
        for (_, node) in self.nodes.iter_mut().enumerate().filter(|(i, _)| states.contains(i)) {
            node.rect.centre = (node.rect.centre + by).snapped();
        }
        arrows::route(&self.nodes, &mut self.edges, states);
        self
    }

    pub fn bounds(&self) -> Rect {
        let labels = self.edges.iter().map(|edge| edge.label);
        let corners = self.nodes.iter().map(|node| node.rect).chain(labels).flat_map(Rect::corners);
        Rect::around(corners.chain(self.edges.iter().flat_map(|edge| edge.points(60.0))))
    }

    pub fn edge(&self, transition: usize) -> Option<&Edge> {
        self.edges.iter().find(|edge| edge.index == transition)
    }

    /// The topmost thing at a point of the drawing.
    pub fn hit(&self, point: Point) -> Hit {
        let near = |other: Point, reach| (other - point).length() <= reach;
        let on_node = |(index, node): (usize, &Node)| match node.handle() {
            Some(handle) if near(handle, 17.0) => Some(Hit::Handle(index)),
            _ => node.rect.contains(point).then_some(Hit::State(index)),
        };
        self.nodes.iter().enumerate().rev().find_map(on_node).unwrap_or_else(|| {
            let on_label = self.edges.iter().rev().find(|edge| edge.label.contains(point));
            let on_line = || self.edges.iter().find(|e| e.points(6.0).any(|at| near(at, 9.0)));
            on_label.or_else(on_line).map_or(Hit::Nothing, |edge| Hit::Transition(edge.index))
        })
    }
}
