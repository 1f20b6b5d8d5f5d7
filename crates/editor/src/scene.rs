//! A pathway as boxes, arrows and text. The canvas and the SVG export both draw this.

use pmed_model::{Pathway, State, Transition};

use crate::text::{self, Line, Style};
use crate::{Point, Rect, arrows, describe, name};

pub(crate) const NODE_WIDTH: f64 = 210.0;
const LABEL_WIDTH: f64 = 176.0;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scene {
    /// One for each state, in the file's order.
    pub nodes: Vec<Node>,
    /// One for each transition whose two states exist, in the file's order.
    pub edges: Vec<Edge>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    pub name: String,
    pub rect: Rect,
    pub lines: Vec<Line>,
    pub is_start: bool,
    pub is_final: bool,
    pub stay: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Edge {
    /// The transition's position in the file.
    pub index: usize,
    pub from: usize,
    pub to: usize,
    pub treatment: Option<String>,
    /// A cubic Bézier curve from border to border.
    pub curve: [Point; 4],
    pub label: Rect,
    pub lines: Vec<Line>,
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

impl Node {
    fn of(state: &State, pathway: &Pathway) -> Self {
        let is_start = state.id == pathway.start;
        let role = [(is_start, "Start"), (state.is_final, "Final")].into_iter();
        let mut caption: Vec<String> = role.filter(|role| role.0).map(|r| r.1.into()).collect();
        if caption.is_empty() || !state.when.is_empty() {
            caption.push(describe(state, pathway));
        }
        let name = name(&state.label);
        let paragraphs = [(name, Style::Name, 3), (&caption.join(" · "), Style::Caption, 2)];
        let (lines, _, height) = text::set(&paragraphs, NODE_WIDTH - 16.0);
        let centre = state.position.unwrap_or_default().into();
        let rect = Rect { centre, size: Point::new(NODE_WIDTH, height + 24.0) };
        let State { is_final, stay, .. } = *state;
        Self { name: name.to_owned(), rect, lines, is_start, is_final, stay }
    }

    /// Where its knob is. A final state has none, since nothing may leave it.
    pub fn handle(&self) -> Option<Point> {
        (!self.is_final).then(|| self.rect.centre + Point::new(0.0, self.rect.size.y / 2.0))
    }

    pub fn corner_radius(&self) -> f64 {
        if self.is_start || self.is_final { 26.0 } else { 10.0 }
    }
}

impl Edge {
    fn of(index: usize, transition: &Transition, pathway: &Pathway) -> Option<Self> {
        let treatment = transition.treatment.clone();
        let weight = format!("weight {}", transition.weight);
        let words = treatment.as_deref().unwrap_or_default();
        let paragraphs = [(words, Style::Treatment, 4), (&weight, Style::Caption, 1)];
        let (lines, width, height) = text::set(&paragraphs, LABEL_WIDTH - 10.0);
        Some(Self {
            index,
            from: pathway.state_index(&transition.from)?,
            to: pathway.state_index(&transition.to)?,
            treatment,
            curve: Default::default(),
            label: Rect { centre: Point::default(), size: Point::new(width + 10.0, height + 8.0) },
            lines,
        })
    }

    /// The curve as SVG path data.
    pub fn path(&self) -> String {
        let [start, first, second, end] = self.curve;
        format!("M{start}C{first} {second} {end}")
    }

    /// The arrowhead as SVG path data.
    pub fn head(&self) -> String {
        let tip = self.curve[3];
        let back = (arrows::at(self.curve, 0.96) - tip).unit();
        let (base, wing) = (tip + back * 11.0, back.turned() * 5.0);
        format!("M{tip}L{} {}Z", base + wing, base - wing)
    }

    /// Points along the curve, at most about `step` apart.
    pub fn points(&self, step: f64) -> impl Iterator<Item = Point> + use<> {
        arrows::points(self.curve, step)
    }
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
