//! A state as a box, and a transition as an arrow.

use pmed_model::v2::{Pathway, State, Transition};

use crate::text::{self, Line, Style};
use crate::{Point, Rect, describe, geometry, name};

pub(crate) const NODE_WIDTH: f64 = 210.0;
const LABEL_WIDTH: f64 = 176.0;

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

impl Node {
    pub(crate) fn of(state: &State, pathway: &Pathway) -> Self {
        let is_start = state.id == pathway.start;
        let role = [(is_start, "Start"), (state.is_final, "Final")].into_iter();
        let mut caption: Vec<String> = role.filter(|role| role.0).map(|r| r.1.into()).collect();
        if caption.is_empty() || !state.when.is_empty() {
            caption.push(describe(&state.when, pathway));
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
    pub(crate) fn of(index: usize, transition: &Transition, pathway: &Pathway) -> Option<Self> {
        let treatment = transition.treatment.clone();
        let weight = format!("weight {}", transition.weight);
        let words = treatment.as_deref().unwrap_or_default();
        let condition = transition.when.as_ref().map(|cases| describe(cases, pathway));
        let condition = condition.map(|words| format!("Only if: {words}")).unwrap_or_default();
        let paragraphs = [
            (words, Style::Treatment, 4),
            (&condition, Style::Caption, 2),
            (&weight, Style::Caption, 1),
        ];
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
        let back = (geometry::at(self.curve, 0.96) - tip).unit();
        let (base, wing) = (tip + back * 11.0, back.turned() * 5.0);
        format!("M{tip}L{} {}Z", base + wing, base - wing)
    }

    /// Points along the curve, at most about `step` apart.
    pub fn points(&self, step: f64) -> impl Iterator<Item = Point> + use<> {
        geometry::points(self.curve, step)
    }
}
