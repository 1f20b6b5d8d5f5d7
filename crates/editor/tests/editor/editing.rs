use pmed_editor::{
    Bound, Gesture, History, Owner, Point, Scene, Selection, Session, Side, Test, Viewport,
    blank_pathway, open, to_json,
};
use pmed_model::testing::seeded;
use pmed_model::v2::{Model, Pathway, Range, limits};
use pmed_readings::VITALS;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::paper;

fn drag(session: &mut Session, from: Point, to: Point, shift: bool) -> Viewport {
    let scene = Scene::of(session.pathway());
    let mut viewport = Viewport { offset: Point::default(), zoom: 1.0 };
    let mut gesture = Gesture::begin(&scene, session.selection(), from, shift);
    gesture.follow(&mut viewport, (from + to) * 0.5);
    gesture.follow(&mut viewport, to);
    if let Some(outcome) = gesture.finish(&scene) {
        outcome.apply(session);
    }
    viewport
}

fn centre(session: &Session, state: usize) -> Point {
    session.pathway().states[state].position.unwrap().into()
}

fn ends(session: &Session) -> Vec<(&str, &str)> {
    session.pathway().transitions.iter().map(|t| (&*t.from, &*t.to)).collect()
}

#[test]
fn a_run_of_changes_undoes_as_one_and_a_new_change_ends_redo() {
    let mut history = History::new(0);
    for (run, value) in [("a", 1), ("a", 2), ("b", 3), ("c", 3)] {
        history.change(Some(run.into()), |number| *number = value);
    }
    history.undo();
    assert_eq!(**history.present(), 2);
    history.undo();
    assert!(**history.present() == 0 && !history.can_undo());
    history.redo();
    history.change(Some("a".into()), |number| *number = 9);
    assert!(!history.can_redo());
    history.undo();
    assert_eq!(**history.present(), 2);
}

#[test]
fn dragging_the_knob_connects_loops_or_adds_a_state() {
    let mut session = Session::new(blank_pathway());
    let knob = Scene::of(session.pathway()).nodes[0].handle().unwrap();
    for target in [centre(&session, 1), centre(&session, 0), Point::new(-400.0, 200.0)] {
        drag(&mut session, knob, target, false);
    }
    assert_eq!(ends(&session), [("start", "end"), ("start", "start"), ("start", "s2")]);
    assert_eq!(centre(&session, 2), Point::new(-400.0, 200.0));
    assert_eq!(*session.selection(), Selection::state(2));
    assert!(session.pathway().states[2].stay, "a new state takes the same readings twice");
    session.undo();
    assert_eq!((session.pathway().states.len(), ends(&session).len()), (2, 2));
    assert_eq!(*session.selection(), Selection::Nothing);
}

#[test]
fn the_background_pans_or_with_shift_selects_states_that_then_move_together() {
    let mut session = Session::new(blank_pathway());
    let (from, to) = (Point::new(-300.0, -99.0), Point::new(0.0, 401.0));
    assert_eq!(drag(&mut session, from, to, false).offset, to - from);
    assert_eq!(*session.selection(), Selection::Nothing);
    drag(&mut session, from, to, true);
    drag(&mut session, Point::default(), Point::new(52.0, 0.0), false);
    assert_eq!([centre(&session, 0).x, centre(&session, 1).x], [50.0, 50.0]);
    drag(&mut session, Point::default(), Point::new(1.0, 1.0), true);
    assert_eq!(*session.selection(), Selection::state(1));
}

#[test]
fn deleting_a_state_takes_its_transitions_and_undo_brings_all_back() {
    let mut session = paper();
    let before = session.pathway().clone();
    session.select(Selection::States(vec![0, 3]));
    session.delete();
    assert_eq!(session.pathway().start, "");
    assert_eq!(ends(&session).len(), 6);
    session.undo();
    assert_eq!(*session.pathway(), before);
}

#[test]
fn a_copy_of_states_has_its_own_ids_and_the_transitions_among_them() {
    let mut session = paper();
    session.select(Selection::States(vec![3, 4]));
    session.duplicate();
    assert_eq!(*session.selection(), Selection::States(vec![8, 9]));
    assert_eq!(ends(&session)[12..], [("s8", "s8"), ("s8", "s9")]);
    assert_eq!(session.pathway().states[8].when, session.pathway().states[3].when);
}

#[test]
fn a_change_past_a_limit_is_refused_whole() {
    let mut session = Session::new(blank_pathway());
    (0..limits::STATES).for_each(|_| session.add_state_below(Some(0)));
    assert_eq!(session.pathway().states.len(), limits::STATES);
    assert_eq!(ends(&session).len(), limits::STATES - 2);
    assert!(session.refusal.unwrap().contains("at most 256 states"));
}

#[test]
fn what_a_case_tests_stays_on_the_form() {
    let mut session = paper();
    session.add_finding("Thirst!", Some((Owner::State(1), 0)));
    assert_eq!(session.pathway().states[1].when[0].present, ["thirst", "headache", "thirst_2"]);
    session.remove(&Test::Finding("thirst".into()));
    assert!(session.refusal.as_ref().unwrap().contains("used in 2 states"));

    let before = session.pathway().clone();
    session.add_measurement(VITALS[0].measurement().into(), None);
    session.remove(&Test::Measurement(session.pathway().measurements[6].id.clone()));
    assert_eq!((session.pathway(), &session.refusal), (&before, &None));
}

#[test]
fn a_vital_changes_unit_only_while_no_bound_depends_on_it() {
    let mut session = paper();
    session.change_unit(3, "mg/dL");
    assert!(session.refusal.is_some() && session.pathway().measurements[3].unit == "mmol/L");
    session.change(None, |pathway| pathway.states.iter_mut().for_each(|state| state.when.clear()));
    session.change_unit(3, "mg/dL");
    let glucose = &session.pathway().measurements[3];
    assert_eq!((glucose.min, glucose.max, glucose.decimals), (9.into(), 721.into(), 0));
}

#[test]
fn of_two_bounds_on_a_side_the_tighter_is_shown_and_an_edit_leaves_one() {
    let [five, six] = [5, 6].map(|value| Some(value.into()));
    let mut range = Range { gte: five, gt: five, lte: five, lt: six };
    assert_eq!(Side::Lower.of(&range), Some(Bound { value: 5.into(), inclusive: false }));
    assert_eq!(Side::Upper.of(&range), Some(Bound { value: 5.into(), inclusive: true }));
    Side::Lower.set(&mut range, None);
    Side::Upper.set(&mut range, Some(Bound { value: 6.into(), inclusive: true }));
    assert_eq!(range, Range { lte: six, ..Range::default() });
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn any_edits_keep_the_graph_whole_and_can_be_undone(
        steps in vec((0..11, 0..12_usize, 0..12_usize), 0..50),
    ) {
        let mut session = paper();
        let original = session.pathway().clone();
        for (kind, one, other) in steps {
            match kind {
                0 => session.select(Selection::States(vec![one, one + other + 1])),
                1 => session.select(Selection::Transition(one)),
                2 => session.add_state_below(Some(one)),
                3 => session.connect(one, other),
                4 => session.add_transition(),
                5 => session.duplicate(),
                6 => session.move_selected(None, Point::new(30.0, 0.0)),
                7 => session.undo(),
                8 => session.redo(),
                _ => session.delete(),
            }
            let pathway = session.pathway();
            prop_assert_eq!(Scene::of(pathway).edges.len(), pathway.transitions.len());
            prop_assert!(open(to_json(&Model::Pathway(Pathway::clone(pathway))).as_bytes()).is_ok());
        }
        while session.history().can_undo() {
            session.undo();
        }
        prop_assert_eq!(session.pathway(), &original);
    }
}
