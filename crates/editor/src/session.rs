//! A pathway being edited, and the changes to its graph.

use std::rc::Rc;

use pmed_model::v2::{Pathway, State, Transition, limits};

use crate::shapes::NODE_WIDTH;
use crate::{History, Point, Rect, layout};

/// What is selected, by position in the file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Selection {
    #[default]
    Nothing,
    /// At least one.
    States(Vec<usize>),
    Transition(usize),
}

impl Selection {
    pub fn state(index: usize) -> Self {
        Self::States(vec![index])
    }

    pub fn of_states(states: Vec<usize>) -> Self {
        if states.is_empty() { Self::Nothing } else { Self::States(states) }
    }

    pub fn states(&self) -> &[usize] {
        match self {
            Self::States(states) => states,
            _ => &[],
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Session {
    history: History<Pathway>,
    selection: Selection,
    /// Why the last change was not made.
    pub refusal: Option<String>,
}

impl Session {
    pub fn new(mut pathway: Pathway) -> Self {
        layout::place(&mut pathway);
        Self { history: History::new(pathway), selection: Selection::Nothing, refusal: None }
    }

    pub fn pathway(&self) -> &Rc<Pathway> {
        self.history.present()
    }

    pub fn history(&self) -> &History<Pathway> {
        &self.history
    }

    pub fn selection(&self) -> &Selection {
        &self.selection
    }

    pub fn select(&mut self, selection: Selection) {
        if selection != self.selection {
            self.history.end_run();
        }
        let exists = match &selection {
            Selection::Transition(index) => *index < self.pathway().transitions.len(),
            other => other.states().iter().all(|&index| index < self.pathway().states.len()),
        };
        self.selection = if exists { selection } else { Selection::Nothing };
    }

    /// Makes one undoable change, or refuses it if it would pass a limit. See [`History::change`].
    pub fn change(&mut self, run: Option<String>, change: impl FnOnce(&mut Pathway)) -> bool {
        let mut next = Pathway::clone(self.pathway());
        change(&mut next);
        self.refusal = past_limit(&next);
        if self.refusal.is_none() {
            self.history.change(run, |pathway| *pathway = next);
        }
        self.refusal.is_none()
    }

    pub fn undo(&mut self) {
        self.travel(History::undo);
    }

    pub fn redo(&mut self) {
        self.travel(History::redo);
    }

    /// Positions shift when something comes or goes, so the selection cannot outlive that.
    fn travel(&mut self, step: fn(&mut History<Pathway>)) {
        let counts = |pathway: &Pathway| (pathway.states.len(), pathway.transitions.len());
        let before = counts(self.pathway());
        step(&mut self.history);
        self.refusal = None;
        if counts(self.pathway()) != before {
            self.selection = Selection::Nothing;
        }
    }

    pub fn replace(&mut self, mut pathway: Pathway) {
        layout::place(&mut pathway);
        self.change(None, |present| *present = pathway);
        self.select(Selection::Nothing);
    }

    pub fn arrange(&mut self) {
        self.change(None, layout::arrange);
    }

    /// Adds a state at or beside `near`, with a transition to it if `after` is given.
    pub fn add_state(&mut self, near: Point, after: Option<usize>) {
        let index = self.pathway().states.len();
        let added = self.change(None, |pathway| {
            let (id, number) = fresh_id(pathway);
            let position = Some(free_place(pathway, near).into());
            let label = format!("State {number}");
            if pathway.states.is_empty() {
                pathway.start.clone_from(&id);
            }
            pathway.states.push(State { id, label, position, stay: true, ..State::default() });
            if let Some(from) = after {
                join(pathway, from, index);
            }
        });
        if added {
            self.select(Selection::state(index));
        }
    }

    /// Adds a state below `after` and joins the two, or adds it below all the others.
    pub fn add_state_below(&mut self, after: Option<usize>) {
        let states = &self.pathway().states;
        let lowest = || states.iter().max_by(|a, b| centre(a).y.total_cmp(&centre(b).y));
        let above = after.and_then(|index| states.get(index)).or_else(lowest).map(centre);
        self.add_state(above.unwrap_or_default() + Point::new(0.0, 170.0), after);
    }

    pub fn connect(&mut self, from: usize, to: usize) {
        let index = self.pathway().transitions.len();
        if self.change(None, |pathway| join(pathway, from, to)) {
            self.select(Selection::Transition(index));
        }
    }

    /// Adds a transition from the selected state, or else from the start, to the first final state.
    pub fn add_transition(&mut self) {
        let pathway = self.pathway();
        let start = pathway.state_index(&pathway.start);
        let mut sources = self.selection.states().iter().copied().chain(start);
        let from = sources.find(|&index| !pathway.states[index].is_final).unwrap_or(0);
        self.connect(from, pathway.states.iter().position(|state| state.is_final).unwrap_or(from));
    }

    pub fn move_selected(&mut self, run: Option<String>, by: Point) {
        let states = self.selection.states().to_vec();
        self.change(run, |pathway| {
            for index in states {
                let state = &mut pathway.states[index];
                state.position = Some((centre(state) + by).snapped().into());
            }
        });
    }

    /// Copies a transition, or states with the transitions among them, and selects the copy.
    pub fn duplicate(&mut self) {
        let selection = self.selection.clone();
        let mut copy = Selection::Nothing;
        let copied = self.change(None, |pathway| match selection {
            Selection::Nothing => {}
            Selection::States(states) => copy = Selection::States(copy_states(pathway, &states)),
            Selection::Transition(index) => {
                copy = Selection::Transition(pathway.transitions.len());
                pathway.transitions.push(pathway.transitions[index].clone());
            }
        });
        if copied {
            self.select(copy);
        }
    }

    /// Deletes a transition, or states with all their transitions.
    pub fn delete(&mut self) {
        let selection = std::mem::take(&mut self.selection);
        self.change(None, |pathway| {
            if let Selection::Transition(index) = selection {
                pathway.transitions.remove(index);
            }
            let gone: Vec<String> =
                selection.states().iter().map(|&index| pathway.states[index].id.clone()).collect();
            pathway.states.retain(|state| !gone.contains(&state.id));
            pathway.transitions.retain(|t| !gone.contains(&t.from) && !gone.contains(&t.to));
            if gone.contains(&pathway.start) {
                // Otherwise a new state that was given the same id would become the start.
                pathway.start.clear();
            }
        });
    }
}

pub(crate) fn past_limit(pathway: &Pathway) -> Option<String> {
    let measurements =
        if pathway.is_format_2() { limits::MEASUREMENTS_V2 } else { limits::MEASUREMENTS };
    let items = pathway.scores.iter().map(|score| score.items.len()).max().unwrap_or(0);
    let counts = [
        (pathway.states.len(), limits::STATES, "states"),
        (pathway.transitions.len(), limits::TRANSITIONS, "transitions"),
        (pathway.measurements.len(), measurements, "measurements"),
        (pathway.findings.len(), limits::FINDINGS, "findings"),
        (pathway.scores.len(), limits::SCORES, "scores"),
        (items, limits::SCORE_ITEMS, "items in a score"),
        (pathway.alerts.len(), limits::ALERTS, "alerts"),
        (pathway.tests.len(), limits::TESTS, "test patients"),
    ];
    let (count, limit, what) = counts.into_iter().find(|(count, limit, _)| count > limit)?;
    Some(format!("A pathway can have at most {limit} {what}, not {count}. Remove some first."))
}

fn centre(state: &State) -> Point {
    state.position.unwrap_or_default().into()
}

/// An id that no state has and nothing names, and its number.
fn fresh_id(pathway: &Pathway) -> (String, usize) {
    let is_free = |(id, _): &(String, usize)| {
        pathway.state_index(id).is_none()
            && pathway.transitions.iter().all(|t| t.from != *id && t.to != *id)
            && pathway.tests.iter().all(|test| test.expect.state != Some(Some(id.clone())))
    };
    let mut ids = (pathway.states.len().max(1)..).map(|number| (format!("s{number}"), number));
    ids.find(is_free).expect("the numbers do not run out")
}

fn free_place(pathway: &Pathway, near: Point) -> Point {
    let mut room =
        Rect { centre: near.snapped(), size: Point::new(2.0 * NODE_WIDTH + 20.0, 170.0) };
    while pathway.states.iter().any(|state| room.contains(centre(state))) {
        room.centre.x += 60.0;
    }
    room.centre
}

fn join(pathway: &mut Pathway, from: usize, to: usize) {
    if let [Some(from), Some(to)] = [from, to].map(|i| Some(pathway.states.get(i)?.id.clone())) {
        pathway.transitions.push(Transition::new(from, to, None, 1));
    }
}

fn copy_states(pathway: &mut Pathway, states: &[usize]) -> Vec<usize> {
    let first = pathway.states.len();
    let span = Rect::around(states.iter().map(|&index| centre(&pathway.states[index])));
    let shift = Point::new(span.size.x + NODE_WIDTH + 50.0, 0.0);
    let mut ids = Vec::new();
    for &index in states {
        let mut copy = pathway.states[index].clone();
        let id = fresh_id(pathway).0;
        ids.push((std::mem::replace(&mut copy.id, id.clone()), id));
        copy.label += " (copy)";
        copy.position = Some(free_place(pathway, centre(&copy) + shift).into());
        pathway.states.push(copy);
    }
    let copy_of = |id: &String| ids.iter().find(|pair| pair.0 == *id).map(|pair| pair.1.clone());
    let copies: Vec<Transition> = (pathway.transitions.iter())
        .filter_map(|t| {
            let mut copy = t.clone();
            (copy.from, copy.to) = (copy_of(&t.from)?, copy_of(&t.to)?);
            Some(copy)
        })
        .collect();
    pathway.transitions.extend(copies);
    (first..pathway.states.len()).collect()
}
