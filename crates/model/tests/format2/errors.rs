use pmed_model::v2::{Pathway, Severity};
use serde_json::{Value, json};

use crate::pressure;

/// Sets the field at `pointer`, which need not exist yet.
fn with(pointer: &str, value: Value) -> Pathway {
    let (parent, field) = pointer.rsplit_once('/').unwrap();
    pressure::changed(|file| file.pointer_mut(parent).unwrap()[field] = value)
}

fn messages(pathway: &Pathway, severity: Severity) -> String {
    let issues = pathway.check().issues.into_iter().filter(|issue| issue.severity == severity);
    issues.map(|issue| issue.message + "\n").collect()
}

fn range(id: &str, range: Value) -> Value {
    json!([{ "ranges": { id: range } }])
}

#[test]
fn each_error_names_its_place_and_its_cause() {
    let case = json!({ "present": ["chest_pain"] });
    let item = json!({ "points": 1, "when": [case] });
    let many = |count, one: Value| Value::from(vec![one; count]);
    let score = json!({ "id": "s", "label": "S", "items": [item] });
    let alert =
        json!({ "id": "a", "level": "notice", "label": "A", "advice": "B", "when": [case] });
    let measurement =
        json!({ "id": "m", "label": "M", "unit": "1", "decimals": 0, "min": 0, "max": 1 });
    let formula = |text: &str, expected| ("/measurements/4/formula", json!(text), expected);
    let never = "has a bound that no value can pass";
    for (pointer, value, expected) in [
        ("/days", json!(null), "days is missing"),
        ("/days", json!(0), "days is 0"),
        ("/days", json!(15), "limit of 14"),
        ("/emergency", json!(" "), "the emergency text is empty"),
        ("/alerts/1/when", json!([]), "alert \"peak\": `when` is empty"),
        ("/transitions/2/when", json!([]), "transition 3 (high to ok): `when` is empty"),
        ("/scores/0/items/0/when", json!([]), "score \"high_days\": item 1, `when` is empty"),
        ("/scores/0/days", json!(8), "days is 8; set it from 1 to the pathway's days, which is 7"),
        ("/alerts/1/days", json!(8), "alert \"peak\": days is 8"),
        ("/alerts/1/days", json!(0), "alert \"peak\": days is 0"),
        ("/scores/0/min_days", json!(8), "min_days is 8; set it from 1 to the score's days"),
        ("/measurements/4/once", json!(true), "it cannot be `once`"),
        ("/scores/0/id", json!("age"), "a measurement has this id too"),
        ("/alerts/1/id", json!("low"), "the id \"low\" is used twice"),
        ("/alerts/1/advice", json!(""), "the advice is empty"),
        ("/alerts/1/when", range("systolic", json!({ "gt": 300 })), never),
        ("/alerts/1/when", range("systolic", json!({ "gte": 100, "lt": 39 })), "is empty"),
        ("/alerts/1/when", range("systolic", json!({ "lt": 40 })), never),
        ("/alerts/1/when", range("mean_systolic", json!({ "gte": 300.01 })), never),
        ("/alerts/1/when", range("adherence", json!({ "gt": 2 })), never),
        ("/alerts/1/when", range("high_days", json!({ "gte": 8 })), never),
        ("/alerts/1/when", range("high_days", json!({ "lt": 0 })), never),
        ("/alerts/1/when", range("pulse", json!({ "lt": 9 })), "not a measurement or a score"),
        ("/scores/0/items/0/when", range("high_days", json!({ "gte": 1 })), "cannot name a score"),
        ("/scores/0/items/0/points", json!(0), "give it 1 to 255"),
        ("/scores/0/items/0/points", json!(256), "give it 1 to 255"),
        ("/scores/0/items", json!([]), "it has no items"),
        ("/scores/0/needs", json!(["pulse"]), "it needs \"pulse\", which is not a measurement"),
        ("/measurements/3/daily", json!("mean"), "a mean of options is not an option"),
        ("/measurements/3/options", json!([]), "options is empty"),
        ("/measurements/3/options/1/value", json!(0), "two options have the value 0"),
        ("/measurements/3/options/1/value", json!(0.5), "the option 0.5 cannot be reported"),
        ("/measurements/3/options/1/value", json!(3), "the option 3 cannot be reported"),
        formula("", "the formula ends where it needs a number"),
        formula("systolic +", "the formula ends where it needs a number"),
        formula("(systolic", "the formula ends where it needs \")\""),
        formula("systolic 2", "needs +, -, * or / before \"2\""),
        formula("18O", "18O is not a usable number"),
        formula("median(systolic, 3)", "there is no function \"median\""),
        formula("mean(systolic)", "a comma and a number of days"),
        formula("mean(systolic, 0)", "from 1 to 366"),
        formula("mean(systolic, 367)", "from 1 to 366"),
        formula("mean(age, 3)", "\"age\", which is not a daily measurement"),
        formula("mean_diastolic", "does not stand earlier"),
        formula("mean_systolic", "does not stand earlier"),
        formula("high_days", "\"high_days\", which is not a measurement"),
        formula(&"(".repeat(400), "nested too deeply"),
        formula(&"1+".repeat(400), "limit of 500 characters"),
        ("/states/1/when", many(17, case.clone()), "17 cases are more than the limit of 16"),
        ("/alerts/1/when", many(17, case.clone()), "17 cases are more than the limit of 16"),
        ("/transitions/2/when", many(17, case.clone()), "17 cases are more than the limit of 16"),
        ("/scores/0/items/0/when", many(17, case.clone()), "17 cases in an item are more"),
        ("/measurements", many(65, measurement), "65 measurements are more than the limit of 64"),
        ("/scores", many(9, score), "9 scores are more than the limit of 8"),
        ("/scores/0/items", many(65, item.clone()), "65 items are more than the limit of 64"),
        ("/alerts", many(17, alert), "17 alerts are more than the limit of 16"),
        ("/tests", many(201, json!({ "name": "T", "reports": [], "expect": {} })), "limit of 200"),
    ] {
        let pathway = with(pointer, value);
        let errors = messages(&pathway, Severity::Error);
        assert!(errors.contains(expected), "{pointer}: wanted {expected:?} in {errors:?}");
        assert!(pathway.checked().is_err(), "{pointer}");
    }
}

#[test]
fn bands_that_exclude_each_other_cannot_add_up_to_an_alert() {
    for (end, start, most) in [("lt", "gte", 4), ("lte", "gt", 4), ("lte", "gte", 6)] {
        let errors = |bound: u32| {
            let pathway = pressure::changed(|file| {
                file["scores"][0]["items"] = json!([
                    { "points": 2, "when": range("systolic", json!({ end: 140 })) },
                    { "points": 3, "when": range("systolic", json!({ start: 140 })) },
                    { "points": 1, "when": [{ "present": ["chest_pain"] }] },
                ]);
                file["alerts"][1]["when"] = range("high_days", json!({ "gte": bound }));
            });
            messages(&pathway, Severity::Error)
        };
        assert_eq!(errors(7 * most), "");
        assert!(errors(7 * most + 1).contains(&format!("can pass (0 to {} points)", 7 * most)));
    }
}

#[test]
fn format_1_refuses_each_field_of_format_2() {
    let errors = messages(&with("/format", json!(Pathway::FORMAT_1)), Severity::Error);
    for field in
        ["days", "emergency", "once", "options", "formula", "scores", "alerts", "when", "tests"]
    {
        assert!(
            errors.contains(&format!("`{field}` needs the format \"pmed-pathway/2\"")),
            "{field}"
        );
    }
}

#[test]
fn an_alert_that_rests_on_a_daily_mean_draws_a_warning() {
    let warnings = |pathway: Pathway| messages(&pathway, Severity::Warning);
    let through_score =
        "through \"high_days\" it depends on the daily mean of \"systolic\" and \"diastolic\"";
    assert!(warnings(pressure::pathway()).contains(through_score));

    let with_formula = |formula: &str, daily: &str| {
        warnings(pressure::changed(|file| {
            file["measurements"][0]["daily"] = json!(daily);
            file["measurements"][4]["formula"] = json!(formula);
            file["measurements"][5]["formula"] = json!("mean_systolic / 2");
            file["alerts"][0]["when"] = range("mean_diastolic", json!({ "gte": 90 }));
        }))
    };
    assert!(with_formula("systolic", "mean").contains("the daily mean of \"systolic\""));
    assert_eq!(with_formula("systolic", "max"), "");
    assert_eq!(with_formula("mean(systolic, 3)", "mean"), "");
}
