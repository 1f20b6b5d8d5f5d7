use pmed_editor::{Checks, Example, Gaps, Selection, Verdict, patient};
use pmed_model::v2::{Expectation, Place, Reports};

use crate::{examples, paper, pressure, raise_the_crisis_to_190};

fn days(readings: &[&str]) -> Reports {
    let mut reports = patient::blank("2026-03-01".parse().unwrap());
    for (index, typed) in readings.iter().enumerate() {
        if index > 0 {
            patient::add_day(&mut reports);
        }
        reports.reports[index].values.insert("sys".into(), patient::parse_readings(typed).unwrap());
    }
    reports
}

#[test]
fn every_example_passes_its_tests_and_answers_its_own_patient() {
    for session in examples() {
        let pathway = session.pathway();
        assert_eq!(Checks::of(pathway).failures, Some(Vec::new()), "{}", pathway.title);
        let input = Example::titled(&pathway.title).unwrap().input;
        let reports = patient::read(input.as_bytes(), pathway).unwrap();
        assert!(!Verdict::of(pathway, &reports, 1).unwrap().plans.is_empty(), "{}", pathway.title);
    }
}

#[test]
fn upgrading_keeps_the_plans_and_the_days_that_fit() {
    let mut session = paper();
    let input = Example::titled(&session.pathway().title).unwrap().input;
    let reports = patient::read(input.as_bytes(), session.pathway()).unwrap();
    let before = Verdict::of(session.pathway(), &reports, 2).unwrap();
    assert_eq!((before.plans.len(), &before.plans[0].0.transitions), (2, &vec![9]));
    assert_eq!(before.fits[1..5], [vec![1], vec![], vec![2], vec![3]]);
    session.upgrade();
    assert!(session.pathway().is_format_2());
    assert_eq!(Verdict::of(session.pathway(), &reports, 2), Ok(before));
}

#[test]
fn an_answer_has_its_alerts_its_workings_and_the_days_left_out() {
    let reports = days(&["120", "120; 186", "137", "120; 125"]);
    let verdict = Verdict::of(pressure().pathway(), &reports, 1).unwrap();
    assert_eq!(verdict.alerts, [(0, 2)]);
    assert_eq!(verdict.workings, [("Rise".to_owned(), "5 mmHg".to_owned())]);
    assert!(verdict.notes[0].starts_with("Plans are matched from day 4 on. Day 3 fits no state"));
    assert!(verdict.notes[1].starts_with("Up to day 1, days are too old"));
}

#[test]
fn a_slip_is_refused_and_an_extreme_reading_waits_to_be_confirmed() {
    assert!(patient::parse_readings("120; 18O").is_err());
    let (pathway, mut reports) = (pressure().pathway().clone(), days(&["320", "120"]));
    assert!(patient::parse_date("2026-03-02", &reports, 0).is_err());
    assert!(
        patient::has_extremes(&reports, &pathway) && Verdict::of(&pathway, &reports, 1).is_err()
    );
    patient::confirm_extremes(&mut reports, &pathway.form());
    assert_eq!(Verdict::of(&pathway, &reports, 1).unwrap().alerts, [(0, 1)]);
}

#[test]
fn an_edit_that_changes_an_answer_fails_its_test_in_the_authors_words() {
    let mut session = pressure();
    session.change(None, raise_the_crisis_to_190);
    let checks = Checks::of(session.pathway());
    let [failure] = checks.failed() else { panic!("{checks:?}") };
    assert_eq!((failure.place, &*failure.subject), (Place::Test(0), "At 180"));
    assert_eq!(failure.text, "Does not get the alert “Very high”.");
}

#[test]
fn what_a_test_expects_outlives_the_alert_or_state_that_gave_it() {
    let mut session = pressure();
    session.remove_alert(0);
    session.add_alert("Crisis");
    assert_eq!(session.pathway().alerts[0].id, "crisis_2");
    session.remove_alert(0);
    session.select(Selection::state(2));
    session.delete();
    let checks = Checks::of(session.pathway());
    assert!(checks.failed()[0].text.starts_with("Expected “high” but gets no plan."));
    assert_eq!(checks.failed().len(), 2);
}

#[test]
fn a_gap_is_told_in_labels_and_becomes_a_test_that_fails_until_it_is_closed() {
    let mut session = pressure();
    let gaps = Gaps::of(session.pathway()).unwrap();
    let [gap] = &gaps.found[..] else { panic!("{gaps:?}") };
    assert!(gap.problem.text.starts_with("A day with “Top number” 13"), "{}", gap.problem.text);
    assert!(gap.problem.text.contains("“Top number” 135 to 139 and no “Chest pain”."));
    assert!(gaps.is_finished && !gaps.unsearched.is_empty());

    let mut expect = Expectation::default();
    expect.state = Some(Some("high".into()));
    session.save_patient(&gap.name, gap.reports.clone(), expect);
    assert_eq!(Checks::of(session.pathway()).failed()[0].text, "Expected “High” but gets no plan.");
    session.change(None, |p| {
        p.states[2].when[0].ranges.get_mut("sys").unwrap().gte = Some(135.into())
    });
    assert!(Checks::of(session.pathway()).failed().is_empty());
    assert_eq!(Gaps::of(session.pathway()).unwrap().found, []);
}

#[test]
fn an_overlap_and_a_state_that_cannot_last_are_named() {
    let mut session = pressure();
    session.change(None, |pathway| {
        pathway.states[1].stay = false;
        pathway.states[2].when[0].ranges.get_mut("sys").unwrap().gte = Some(130.into());
    });
    let gaps = Gaps::of(session.pathway()).unwrap();
    let [overlap, repeat] = &gaps.found[..] else { panic!("{gaps:?}") };
    assert!(overlap.problem.text.starts_with("It overlaps “On target”: a day with “Top number”"));
    assert_eq!(repeat.name, "Two days of On target");
    assert!(repeat.problem.text.contains("tick “Can last several days in a row”"));
}
