use pmed_model::v2::{Number, Question, Reports, Sent};
use serde_json::{Value, json};

use crate::pressure::{self, ask, ask_with, day, march};

fn prepare(question: &Question) -> Result<Sent, String> {
    pressure::pathway().form().prepare(question).map_err(|error| error.to_string())
}

#[test]
fn each_refusal_names_its_cause() {
    let calm = [day(20, json!(120))];
    let profile = |facts: Value| ask_with(facts, &calm);
    let report = |field: &str, value: Value| ask(&[json!({ "date": march(20), field: value })]);
    for (question, expected) in [
        (ask(&[]), "there are no reports"),
        (report("values", json!({ "systolic": [], "diastolic": null })), "no report has a reading"),
        (ask(&[day(20, json!(120)), day(20, json!(120))]), "two reports for 2026-03-20"),
        (ask(&[day(20, json!(120)), day(19, json!(120))]), "list the oldest first"),
        (ask(&[day(20, json!(120)), day(22, json!(120))]), "2026-03-22 is in the future"),
        (
            ask(&[day(20, json!([120, 320]))]),
            "systolic 320 is outside the plausible range of 40 to 300",
        ),
        (ask(&[day(20, json!(39.9))]), "systolic 39.9 is outside"),
        (profile(json!({ "age": 48 })), "pregnant (Pregnant) must be answered true or false"),
        (profile(json!({ "pregnant": null })), "must be answered true or false"),
        (profile(json!({ "pregnant": 0 })), "pregnant takes true or false"),
        (profile(json!({ "pregnant": false, "age": true })), "age takes a number"),
        (profile(json!({ "pregnant": false, "age": 130 })), "profile: age 130 is outside"),
        (
            profile(json!({ "pregnant": false, "adherence": 1.5 })),
            "not one of 0 (Seldom), 1 (Most days)",
        ),
        (profile(json!({ "pregnant": false, "systolic": 120 })), "no lasting fact \"systolic\""),
        (report("values", json!({ "pulse": 70 })), "no measurement \"pulse\""),
        (report("values", json!({ "age": 70 })), "age is a lasting fact"),
        (report("values", json!({ "mean_systolic": 70 })), "worked out by a formula"),
        (report("findings", json!(["pregnant"])), "pregnant is a lasting fact"),
        (report("findings", json!(["chest pain"])), "no finding \"chest pain\""),
    ] {
        let refusal = prepare(&question).unwrap_err();
        assert!(refusal.contains(expected), "wanted {expected:?} in {refusal:?}");
    }
}

#[test]
fn a_badly_written_file_is_refused_at_the_value() {
    for (report, expected) in [
        (
            json!({ "values": { "systolic": [120, "130"] } }),
            "systolic: \"130\" is not a usable number",
        ),
        (json!({ "values": { "systolic": [120, null] } }), "systolic: null is not a usable number"),
        (json!({ "values": { "chest_pain": true } }), "list a finding under \"findings\""),
        (
            json!({ "values": { "systolic": 120 }, "times": { "systolic": [] } }),
            "one time, or null",
        ),
    ] {
        let mut file = json!({ "reports": [report] });
        file["reports"][0]["date"] = json!(march(1));
        let refusal = Reports::from_json(file.to_string().as_bytes()).unwrap_err().to_string();
        assert!(refusal.contains(expected), "wanted {expected:?} in {refusal:?}");
    }
}

#[test]
fn tomorrow_counts_as_today() {
    assert_eq!(prepare(&ask(&[day(21, json!(120))])).unwrap().newest().date, march(21));
}

#[test]
fn a_lasting_measurement_that_is_left_out_is_missing() {
    let sent = prepare(&ask_with(json!({ "pregnant": true, "age": null }), &[day(20, json!(120))]));
    let sent = sent.unwrap();
    assert_eq!(pressure::pathway().form().missing(sent.newest()), ["age", "adherence"]);
    assert_eq!(sent.newest().findings, ["pregnant"]);
}

#[test]
fn a_confirmed_extreme_is_held_at_the_limit() {
    let asked = ask(&[day(20, json!([100, 320]))]);
    let extremes = pressure::pathway().form().extremes(&asked);
    assert_eq!(extremes.len(), 1);
    assert_eq!((extremes[0].date, extremes[0].value), (Some(march(20)), Number::from(320)));

    let (mut all, mut one) = (asked.clone(), asked);
    all.accept_extreme = true;
    one.reports.reports[0].values.get_mut("systolic").unwrap()[1].confirmed = true;
    for question in [all, one] {
        let sent = prepare(&question).unwrap();
        let systolic = sent.newest().values["systolic"];
        assert_eq!(
            (systolic.value, systolic.highest, systolic.held),
            (200.into(), 300.into(), true)
        );
        assert_eq!(sent.newest().value("mean_systolic"), Some(200.into()));
    }
}

#[test]
fn a_reading_is_checked_only_if_something_uses_it() {
    // The oldest day sent is the 14th, and its mean looks back to the 9th.
    let with_slip =
        |on| prepare(&ask(&[day(on, json!(1200)), day(14, json!(120)), day(20, json!(120))]));
    assert!(with_slip(9).unwrap_err().contains("report of 2026-03-09: systolic 1200"));
    let sent = with_slip(8).unwrap();
    assert_eq!((sent.days.len(), sent.not_sent.unwrap().last), (2, march(8)));
}

#[test]
fn a_division_by_zero_is_missing() {
    let pathway = pressure::changed(|file| {
        file["measurements"][4]["formula"] = json!("9 / (systolic - 120)")
    });
    let value = |systolic| {
        let sent = pathway.form().prepare(&ask(&[day(20, json!(systolic))])).unwrap();
        sent.newest().value("mean_systolic")
    };
    assert_eq!((value(120), value(123)), (None, Some(3.into())));
}
