use pmed_model::v2::{Explanation, Pathway, Question};
use serde_json::json;

use crate::pressure::{self, ask, ask_with, day, march};

fn explain(pathway: &Pathway, question: &Question) -> Explanation {
    let (form, answer) = (pathway.form(), pathway.checked().unwrap().answer(question).unwrap());
    let sent = form.prepare(question).unwrap();
    let answer = answer.assessment(&form, &sent).unwrap();
    Explanation::of(&answer, &form, &sent, march(20), |date| date.format("%-d %b").to_string())
}

#[test]
fn good_news_says_only_what_it_rests_on() {
    let days = [day(2, json!(120)), day(17, json!(120)), day(19, json!(120))];
    let told =
        explain(&pressure::pathway(), &ask_with(json!({ "pregnant": false, "age": 48 }), &days));
    assert_eq!(
        [told.set_aside, told.referral, told.emergency, told.stale],
        [None, None, None, None]
    );
    let basis = told.basis.join("\n");
    for expected in
        ["2 days (17 Mar to 19 Mar)", "not judged: 1 day (2 Mar)", "yesterday", "How often"]
    {
        assert!(basis.contains(expected), "wanted {expected:?} in {basis}");
    }
}

#[test]
fn an_urgent_alert_sets_the_plans_aside_and_old_readings_draw_a_warning() {
    let told = explain(&pressure::pathway(), &ask(&[day(18, json!(190))]));
    assert!(told.set_aside.is_some());
    assert!(told.stale.unwrap().contains("18 Mar, 2 days ago"));
}

#[test]
fn no_plan_or_a_withheld_one_sends_the_patient_to_the_care_team() {
    let barred = pressure::changed(|file| {
        file["transitions"][3]["when"] = json!([{ "present": ["pregnant"] }])
    });
    let unmatched = ask(&[json!({ "date": march(20), "values": { "systolic": 120 } })]);
    let withheld = ask_with(json!({ "pregnant": false }), &[day(20, json!(150))]);
    for (question, why) in
        [(unmatched, "does not mean that all is well"), (withheld, "may not be safe")]
    {
        let told = explain(&barred, &question);
        let referral = told.referral.unwrap();
        assert!(referral.contains(why) && referral.contains("care team"), "{referral}");
        assert_eq!(told.emergency, barred.emergency);
    }
}
