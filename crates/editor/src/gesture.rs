//! One press, drag and release on the canvas.

use crate::{Hit, Point, Rect, Scene, Selection, Session, Viewport};

/// A pointer that strays fewer pixels than this has clicked.
const SLOP: f64 = 5.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Gesture {
    hit: Hit,
    /// Whether Shift was held, to extend the selection.
    extends: bool,
    selected: Vec<usize>,
    /// Where it began and where it is, in the drawing.
    from: Point,
    to: Point,
    is_drag: bool,
}

/// What a finished gesture asks for.
#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    Select(Selection),
    Move {
        states: Vec<usize>,
        by: Point,
    },
    Connect {
        from: usize,
        to: usize,
    },
    /// Adds a state that follows `from`.
    Extend {
        from: usize,
        at: Option<Point>,
    },
}

impl Gesture {
    pub fn begin(scene: &Scene, selection: &Selection, at: Point, extends: bool) -> Self {
        let selected = selection.states().to_vec();
        Self { hit: scene.hit(at), extends, selected, from: at, to: at, is_drag: false }
    }

    /// Follows the pointer to a point on the screen, and pans if the background is held.
    pub fn follow(&mut self, viewport: &mut Viewport, on_screen: Point) {
        self.to = viewport.to_drawing(on_screen);
        let travel = (self.to - self.from) * viewport.zoom;
        self.is_drag |= travel.length() > SLOP;
        if self.is_drag && self.holds_background() && !self.extends {
            *viewport = viewport.panned(travel);
        }
    }

    fn holds_background(&self) -> bool {
        matches!(self.hit, Hit::Nothing | Hit::Transition(_))
    }

    /// The states being dragged, and how far.
    pub fn moving(&self) -> Option<(Vec<usize>, Point)> {
        let Hit::State(held) = self.hit else { return None };
        let states = if self.selected.contains(&held) { self.selected.clone() } else { vec![held] };
        self.is_drag.then_some((states, self.to - self.from))
    }

    /// The two ends of an arrow being drawn.
    pub fn wire(&self) -> Option<[Point; 2]> {
        (self.is_drag && matches!(self.hit, Hit::Handle(_))).then_some([self.from, self.to])
    }

    /// The box being drawn round states to select them.
    pub fn lasso(&self) -> Option<Rect> {
        let drawn = self.is_drag && self.extends && self.holds_background();
        drawn.then(|| Rect::around([self.from, self.to]))
    }

    /// A pan has no outcome.
    pub fn finish(self, scene: &Scene) -> Option<Outcome> {
        if let Some((states, by)) = self.moving() {
            return Some(Outcome::Move { states, by });
        }
        if let Some(lasso) = self.lasso() {
            let caught =
                |i: &usize| self.selected.contains(i) || lasso.overlaps(scene.nodes[*i].rect);
            let states = (0..scene.nodes.len()).filter(caught).collect();
            return Some(Outcome::Select(Selection::of_states(states)));
        }
        Some(match self.hit {
            Hit::Handle(from) if !self.is_drag => Outcome::Extend { from, at: None },
            Hit::Handle(from) => match scene.hit(self.to) {
                Hit::State(to) | Hit::Handle(to) => Outcome::Connect { from, to },
                _ => Outcome::Extend { from, at: Some(self.to) },
            },
            _ if self.is_drag => return None,
            Hit::State(state) if self.extends => {
                let toggled = |index: &usize| self.selected.contains(index) != (*index == state);
                Outcome::Select(Selection::of_states(
                    (0..scene.nodes.len()).filter(toggled).collect(),
                ))
            }
            Hit::State(state) => Outcome::Select(Selection::state(state)),
            Hit::Transition(transition) => Outcome::Select(Selection::Transition(transition)),
            Hit::Nothing => Outcome::Select(Selection::Nothing),
        })
    }
}

impl Outcome {
    pub fn apply(self, session: &mut Session) {
        match self {
            Self::Select(selection) => session.select(selection),
            Self::Move { states, by } => {
                session.select(Selection::States(states));
                session.move_selected(None, by);
            }
            Self::Connect { from, to } => session.connect(from, to),
            Self::Extend { from, at: Some(at) } => session.add_state(at, Some(from)),
            Self::Extend { from, at: None } => session.add_state_below(Some(from)),
        }
    }
}
