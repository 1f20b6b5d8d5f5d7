//! The gap finder agrees with trying every day, and stays within its limits.

use std::collections::BTreeSet;

use chrono::NaiveDate;
use pmed_model::testing::{read, seeded};
use pmed_model::v2::{CheckedPathway, FlawKind, Pathway, Question, Reports, Survey, Verdict};
use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

fn pathway(mut fields: Value, states: Vec<Value>) -> Pathway {
    let ids: Vec<_> = (0..states.len()).map(|index| format!("q{index}")).collect();
    let mut all = vec![json!({ "id": "start", "label": "Start" })];
    for (mut state, id) in states.into_iter().zip(&ids) {
        (state["id"], state["label"]) = (json!(id), json!(id));
        all.push(state);
    }
    all.push(json!({ "id": "end", "label": "End", "final": true }));
    let step = |from: &str, to: &str| json!({ "from": from, "to": to, "weight": 1 });
    let fan: Vec<_> = ids.iter().flat_map(|id| [step("start", id), step(id, "end")]).collect();
    let mut file = json!({
        "format": Pathway::FORMAT, "title": "Test", "days": 7, "max_visits": 2, "max_states": 5,
        "start": "start", "states": all, "transitions": fan,
    });
    file.as_object_mut().unwrap().append(fields.as_object_mut().unwrap());
    serde_json::from_value(file).unwrap()
}

fn measurement(id: &str, min: i32, max: i32, mut more: Value) -> Value {
    let mut all =
        json!({ "id": id, "label": id, "unit": "1", "decimals": 0, "min": min, "max": max });
    all.as_object_mut().unwrap().append(more.as_object_mut().unwrap());
    all
}

fn staying(ranges: Value) -> Value {
    json!({ "stay": true, "when": [{ "ranges": ranges }] })
}

fn survey(pathway: &Pathway) -> Survey {
    pathway.checked().unwrap().survey()
}

fn messages(pathway: &Pathway) -> Vec<String> {
    let survey = survey(pathway);
    assert!(survey.is_finished);
    survey.flaws.into_iter().map(|flaw| flaw.issue.message).collect()
}

fn cases(ids: &'static [&'static str]) -> impl Strategy<Value = Value> {
    let range = (select(ids), select(&["gte", "gt", "lte", "lt"][..]), 0..8_i32);
    let case = (vec(range, 1..3), 0..10_usize).prop_map(|(ranges, finding)| {
        let mut case = json!({ "ranges": {} });
        for (id, test, halves) in ranges {
            case["ranges"][id] = json!({ test: f64::from(halves) / 2.0 });
        }
        if finding < 4 {
            case[["present", "absent"][finding % 2]] = json!([if finding < 2 { "x" } else { "y" }]);
        }
        case
    });
    vec(case, 1..4).prop_map(Value::from)
}

fn any_pathway() -> impl Strategy<Value = Pathway> {
    const ALL: &[&str] = &["a", "a", "b", "c", "f", "g", "s", "s"];
    const FIRST: &[&str] =
        &["a", "a - b", "a / b", "mean(a, 3)", "a * b - c", "a - min(a, 2)", "-b / (a - c) + 1"];
    const SECOND: &[&str] = &["f + c", "f * f / 3", "sum(a, 2) * count(a, 3)", "2 / f", "f - a"];
    let score = (vec((1..3, cases(&["a", "b", "c", "f", "g"])), 1..5), select(&[1, 1, 1, 2][..]));
    let alerts = vec((select(&["urgent", "notice"][..]), cases(ALL)), 0..2);
    let states = vec((cases(ALL), any::<bool>()), 3);
    let steps = vec((0..4_usize, 1..5_usize, option::weighted(0.4, cases(ALL))), 4..10);
    (select(FIRST), select(SECOND), score, alerts, states, steps).prop_map(
        |(f, g, (items, days), alerts, states, steps)| {
            let ids = ["start", "q0", "q1", "q2", "end"];
            let items = items.iter().map(|(points, when)| json!({ "points": points, "when": when }));
            let alerts = alerts.iter().map(|(level, when)| {
                json!({ "id": "alert", "level": level, "label": "Alert", "advice": "Call.", "when": when })
            });
            let steps = steps.iter().map(|(from, to, when)| {
                json!({ "from": ids[*from], "to": ids[*to], "weight": 1, "when": when })
            });
            let options = [3, 0, 4].map(|value| json!({ "value": value, "label": "Choice" }));
            let fields = json!({
                "measurements": [
                    measurement("a", 0, 4, json!({})),
                    measurement("b", -1, 2, json!({ "once": true })),
                    measurement("c", 0, 4, json!({ "options": options })),
                    measurement("f", -2, 4, json!({ "formula": f, "decimals": 1 })),
                    measurement("g", 0, 4, json!({ "formula": g })),
                ],
                "findings": [{ "id": "x", "label": "X" }, { "id": "y", "label": "Y", "once": true }],
                "scores": [{ "id": "s", "label": "S", "days": days, "items": Vec::from_iter(items) }],
                "alerts": Vec::from_iter(alerts), "transitions": Vec::from_iter(steps),
            });
            let states = states.iter().map(|(when, stay)| json!({ "when": when, "stay": stay }));
            pathway(fields, states.collect())
        },
    )
}

fn every_day() -> impl Iterator<Item = Reports> {
    (0..5 * 4 * 3 * 4_usize).map(|n| {
        let (a, b, c) = (n % 5, (n / 5 % 4) as i32 - 1, [0, 3, 4][n / 20 % 3]);
        let (findings, y) = (&["x"][..n / 60 % 2], n >= 120);
        let report =
            json!({ "date": "2026-03-01", "values": { "a": a, "c": c }, "findings": findings });
        serde_json::from_value(json!({ "profile": { "b": b, "y": y }, "reports": [report] }))
            .unwrap()
    })
}

/// The gaps and overlaps on the newest day, by their definitions.
fn flaws_of(checked: &CheckedPathway<'_>, reports: Reports) -> BTreeSet<FlawKind> {
    let Pathway { states, alerts: rules, .. } = checked.pathway();
    let sent = checked.pathway().form().prepare(&Question::on(NaiveDate::MAX, reports, 1)).unwrap();
    let Verdict { alerts, fits, routes, .. } = checked.judge(&sent, 1);
    let mut flaws = BTreeSet::new();
    if alerts.is_empty() && routes.is_empty() {
        flaws.insert(FlawKind::Gap);
    }
    if alerts.iter().all(|&(alert, _)| !rules[alert].level.is_pressing()) {
        let fitting = (0..states.len()).filter(|&state| fits[state].ends_with(&[true]));
        let pairs = fitting.clone().flat_map(|a| fitting.clone().map(move |b| (a, b)));
        let differing = pairs.filter(|&(a, b)| a < b && states[a].when != states[b].when);
        flaws.extend(differing.map(|(a, b)| FlawKind::Overlap(a, b)));
    }
    flaws
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn it_finds_what_trying_every_day_finds(
        pathway in any_pathway().prop_filter("it has errors", |pathway| pathway.checked().is_ok()),
    ) {
        let checked = pathway.checked().unwrap();
        let survey = checked.survey();
        prop_assert!(survey.is_finished);
        let found = survey.flaws.iter().filter(|flaw| !matches!(flaw.kind, FlawKind::Repeat(_)));
        for flaw in found.clone() {
            prop_assert!(flaws_of(&checked, flaw.reports.clone()).contains(&flaw.kind));
        }
        let on_one_day = found.filter(|flaw| flaw.reports.reports.len() == 1).map(|flaw| flaw.kind);
        let tried = every_day().flat_map(|day| flaws_of(&checked, day));
        prop_assert_eq!(BTreeSet::from_iter(on_one_day), BTreeSet::from_iter(tried));
    }
}

#[test]
fn each_gap_and_overlap_is_shown_with_its_values_in_either_format() {
    let bands = [(60, 99), (110, 139), (135, 179)];
    let states = bands.map(|(low, high)| staying(json!({ "pulse": { "gte": low, "lte": high } })));
    let fields = json!({ "measurements": [measurement("pulse", 60, 200, json!({}))] });
    let mut pathway = pathway(fields, states.into());
    let expected = [
        "gap: a day with pulse 104 gets neither a plan nor an alert. The gap covers pulse 100 to 109.",
        "gap: a day with pulse 190 gets neither a plan nor an alert. The gap covers pulse from 180.",
        "state \"q2\" (q2): it overlaps \"q1\" (q1): a day with pulse 137 fits both",
    ];
    for (format, days) in [(Pathway::FORMAT, Some(7)), (Pathway::FORMAT_1, None)] {
        (pathway.format, pathway.days) = (format.into(), days);
        let messages = messages(&pathway);
        assert_eq!(messages.len(), 3, "{messages:#?}");
        for start in expected {
            assert!(messages.iter().any(|one| one.starts_with(start)), "{messages:#?}");
        }
    }
}

#[test]
fn a_gap_one_step_wide_is_traced_through_a_ratio() {
    let share = json!({ "formula": "100 * min(flow, 1) / best", "decimals": 1 });
    let fields = json!({ "measurements": [
        measurement("flow", 50, 900, json!({})),
        measurement("best", 100, 900, json!({ "once": true })),
        measurement("share", 0, 200, share),
    ] });
    let states = [json!({ "lt": 80 }), json!({ "gt": 80 })];
    let messages =
        messages(&pathway(fields, states.map(|r| staying(json!({ "share": r }))).into()));
    assert!(matches!(&messages[..], [gap] if gap.contains("covers share 80.0.")), "{messages:#?}");
}

#[test]
fn totals_that_no_answers_make_are_not_gaps() {
    let ids: Vec<_> = (0..60).map(|index| format!("m{index}")).collect();
    let item = |id: &String| json!({ "points": 2, "when": [{ "ranges": { id: { "gte": 5 } } }] });
    let fields = json!({
        "measurements": Vec::from_iter(ids.iter().map(|id| measurement(id, 0, 9, json!({})))),
        "scores": [{ "id": "total", "label": "Total", "items": Vec::from_iter(ids.iter().map(item)) }],
    });
    for (next, gaps) in [(62, 0), (63, 1)] {
        let states = [json!({ "lte": 60 }), json!({ "gte": next })];
        let states = states.map(|range| staying(json!({ "total": range })));
        assert_eq!(messages(&pathway(fields.clone(), states.into())).len(), gaps);
    }
}

#[test]
fn a_gap_that_only_a_run_of_days_reaches_is_found() {
    let fields = json!({ "measurements": [
        measurement("a", 0, 9, json!({})),
        measurement("n", 0, 99, json!({ "formula": "count(a, 5)" })),
    ] });
    let states = [json!({ "n": { "lt": 4 } }), json!({ "n": { "gte": 4 }, "a": { "lt": 9 } })];
    let messages = messages(&pathway(fields, states.map(staying).into()));
    assert!(
        matches!(&messages[..], [gap] if gap.contains("a run of 5 days with a 9")),
        "{messages:#?}"
    );
}

#[test]
fn a_state_must_stay_or_have_a_neighbour_that_takes_the_same_readings() {
    let state = json!({ "when": [{ "ranges": { "a": { "gte": 0 } } }] });
    let fields = json!({ "measurements": [measurement("a", 0, 9, json!({}))] });
    let mut pathway = pathway(fields, vec![state]);
    let [flaw] = &survey(&pathway).flaws[..] else { panic!("there is one flaw") };
    assert_eq!((flaw.kind, flaw.reports.reports.len()), (FlawKind::Repeat(1), 2));
    let question = Question::on(NaiveDate::MAX, flaw.reports.clone(), 1);
    let sent = pathway.form().prepare(&question).unwrap();
    assert_eq!(pathway.checked().unwrap().judge(&sent, 1).days_used, 1);

    pathway.states[1].stay = true;
    assert_eq!(survey(&pathway).flaws, []);
    pathway.states[1].stay = false;
    let mut again = pathway.transitions[1].clone();
    again.to = "q0".into();
    pathway.transitions.push(again);
    assert_eq!(survey(&pathway).flaws, []);
}

#[test]
fn it_says_when_it_stops_short() {
    let survey = survey(&Pathway::from_json(&read("workloads/x100.pathway.json")).unwrap());
    assert!(!survey.is_finished && !survey.flaws.is_empty());
    assert!(survey.unsearched[0].contains("stopped at its limit"));
}
