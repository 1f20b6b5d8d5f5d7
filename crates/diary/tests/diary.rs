use std::num::NonZeroU32;

use chrono::NaiveDate;
use pmed_diary::{Change, Changes, Diary, Tally, marks};
use pmed_model::v2::{Assessment, Form, Number, Reading, Reports};
use proptest::prelude::*;
use serde_json::{Value, json};

fn form_with(change: impl FnOnce(&mut Value)) -> Form {
    let measurement = |id, label, unit, loinc: &[&str]| json!({ "id": id, "label": label, "unit": unit, "decimals": 1, "min": 0, "max": 500, "loinc": loinc });
    let mut form = json!({
        "title": "Test", "days": 7,
        "measurements": [
            measurement("weight", "Weight", "kg", &["29463-7"]),
            measurement("dose", "Dose", "{puff}", &[]),
        ],
        "findings": [
            { "id": "pain", "label": "Chest pain" },
            { "id": "pregnant", "label": "Pregnant", "once": true },
        ],
    });
    change(&mut form);
    serde_json::from_value(form).unwrap()
}

fn form() -> Form {
    form_with(|_| {})
}

fn date() -> NaiveDate {
    "2026-03-01".parse().unwrap()
}

fn file(values: Value, findings: &[&str]) -> Change {
    let reports =
        json!({ "reports": [{ "date": date(), "values": values, "findings": findings }] });
    Change::import(serde_json::from_value(reports).unwrap())
}

fn edit(edit: u32, old: Option<i32>, new: Option<i32>) -> Change {
    let [old, new] = [old, new].map(|it| it.map(|value| Reading::from(Number::from(value))));
    Change::Reading {
        date: date(),
        id: "weight".into(),
        edit: NonZeroU32::new(edit).unwrap(),
        old,
        new,
    }
}

/// It goes through its stored form each time, as a real one does.
fn write(diary: &mut Diary, form: &Form, change: Change) -> Tally {
    let tally = diary.apply(&Changes::new(form, vec![change]));
    *diary = serde_json::from_str(&serde_json::to_string(diary).unwrap()).unwrap();
    tally
}

fn day(diary: &Diary, form: &Form) -> Value {
    let mut day = json!(diary.view(form).reports)["reports"][0].take();
    json!([day["values"].take(), day["findings"].take()])
}

#[test]
fn a_file_adds_nothing_twice_and_undoes_no_correction() {
    let (mut diary, form) = (Diary::default(), form());
    let morning = || file(json!({ "weight": [80, 80, 800] }), &["pain"]);
    assert_eq!(write(&mut diary, &form, morning()).added, 4);
    assert_eq!(write(&mut diary, &form, morning()).known, 4);
    write(&mut diary, &form, edit(1, Some(800), Some(81)));
    write(
        &mut diary,
        &form,
        Change::Finding { date: date(), id: "pain".into(), is_present: false },
    );

    let evening = write(&mut diary, &form, file(json!({ "weight": [80, 80, 800, 80] }), &["pain"]));
    assert_eq!((evening.added, evening.known, evening.taken_out), (1, 2, 2));
    assert_eq!(day(&diary, &form), json!([{ "weight": [80, 80, 81, 80] }, []]));
    write(&mut diary, &form, Change::Finding { date: date(), id: "pain".into(), is_present: true });
    assert_eq!(day(&diary, &form)[1], json!(["pain"]));
}

#[test]
fn two_devices_keep_both_their_readings_and_a_repeat_is_one() {
    let (mut diary, form) = (Diary::default(), form());
    for change in [edit(1, None, Some(80)), edit(2, None, Some(80)), edit(2, None, Some(82))] {
        write(&mut diary, &form, change);
    }
    assert_eq!(day(&diary, &form)[0], json!({ "weight": [80, 82] }));
    // Both correct the same reading, and neither has seen the other.
    write(&mut diary, &form, edit(3, Some(82), Some(83)));
    write(&mut diary, &form, edit(4, Some(82), Some(84)));
    assert_eq!(day(&diary, &form)[0], json!({ "weight": [80, 83, 84] }));
}

#[test]
fn deleting_a_day_spares_what_was_not_seen_and_can_be_undone() {
    let (mut diary, form) = (Diary::default(), form());
    write(&mut diary, &form, file(json!({ "weight": 80 }), &[]));
    let seen = diary.view(&form).day(date()).unwrap().clone();
    write(&mut diary, &form, file(json!({ "weight": [80, 90] }), &["pain"]));
    write(&mut diary, &form, Change::delete_day(seen));
    assert_eq!(write(&mut diary, &form, file(json!({ "weight": 80 }), &[])).taken_out, 1);
    assert_eq!(day(&diary, &form), json!([{ "weight": 90 }, ["pain"]]));
    assert_eq!(diary.view(&form).deleted, [date()]);
    write(&mut diary, &form, Change::RestoreDay(date()));
    assert_eq!(day(&diary, &form)[0], json!({ "weight": [80, 90] }));
    write(&mut diary, &form, Change::EraseAll);
    assert!(!json!(diary).to_string().contains("2026"));
}

#[test]
fn an_old_file_does_not_undo_a_changed_fact() {
    let (mut diary, form) = (Diary::default(), form());
    let facts = |pregnant| -> Reports {
        serde_json::from_value(json!({ "profile": { "pregnant": pregnant }, "reports": [] }))
            .unwrap()
    };
    write(&mut diary, &form, Change::import(facts(false)));
    write(&mut diary, &form, Change::Facts(facts(true)));
    write(&mut diary, &form, Change::import(facts(false)));
    assert_eq!(diary.view(&form).reports, facts(true));
    write(&mut diary, &form, Change::import(facts(true)));
    assert_eq!(write(&mut diary, &form, Change::import(facts(false))).changed_facts, ["pregnant"]);
}

#[test]
fn a_new_version_converts_or_sets_aside_and_says_so() {
    let (mut diary, first) = (Diary::default(), form());
    write(&mut diary, &first, file(json!({ "weight": 100, "dose": 2 }), &["pain"]));
    write(&mut diary, &first, Change::Answered(date()));
    let second = form_with(|form| {
        form["measurements"][0]["id"] = "mass".into();
        form["measurements"][0]["unit"] = "[lb_av]".into();
        form["measurements"][1]["unit"] = "mg".into();
        form["findings"][0]["label"] = "Pain in the legs".into();
    });
    let view = diary.view(&second);
    let report = view.day(date()).unwrap();
    assert_eq!(report.readings("mass")[0].value.rounded(1).to_string(), "220.5");
    assert!(report.readings("dose").is_empty() && report.findings.is_empty());
    assert!(view.answered.is_empty(), "nobody was asked about their legs");
    let notes = diary.notes(&second, date());
    for (note, words) in notes.iter().zip(["from kg to lb", "“Dose”, last", "“Chest pain”, last"])
    {
        assert!(note.contains(words), "{notes:?}");
    }
    assert_eq!(notes.len(), 3);

    assert_eq!(write(&mut diary, &second, file(json!({ "mass": 220.5, "dose": 5 }), &[])).added, 1);
    let whole = day(&diary, &diary.whole_form(&second));
    assert_eq!((&whole[0]["dose"], &whole[0]["dose_earlier"]), (&json!(5), &json!(2)));
    assert_eq!(whole[1], json!(["pain_earlier"]));
    assert_eq!(day(&diary, &first), json!([{ "weight": 100, "dose": 2 }, ["pain"]]));
}

#[test]
fn a_reused_id_does_not_take_over_its_readings() {
    let mut diary = Diary::default();
    write(&mut diary, &form(), file(json!({ "weight": 100 }), &[]));
    let relabelled = |loinc: Value| {
        form_with(|form| {
            form["measurements"][0]["label"] = "Load".into();
            form["measurements"][0]["loinc"] = loinc;
        })
    };
    assert_eq!(diary.view(&relabelled(json!([]))).newest(), None);
    let coded = relabelled(json!(["29463-7"]));
    assert_eq!(diary.view(&coded).newest(), Some(date()));
    assert_eq!(diary.notes(&coded, date()), ["“Weight” now counts as “Load”."]);
}

#[test]
fn an_alert_is_marked_once_and_hides_the_plan_beside_it() {
    let answer = |day: u32, state: &str, alert: Option<u32>| -> Assessment {
        let date = |day| format!("2026-03-0{day}");
        let alert = alert.map(
            |on| json!({ "level": "urgent", "label": "High", "advice": "", "date": date(on) }),
        );
        serde_json::from_value(json!({
            "alerts": Vec::from_iter(alert), "scores": [], "as_of": date(day), "missing": [],
            "days_used": 1, "withheld": false, "plans": [{ "weight": 1, "state": state, "steps": [] }],
        }))
        .unwrap()
    };
    let answers = [
        answer(1, "Calm", None),
        answer(2, "Calm", None),
        answer(3, "Calmer", Some(3)),
        answer(4, "Calmer", Some(3)),
        answer(5, "Raised", None),
        answer(2, "Calm", None),
    ];
    let marks: Vec<_> =
        marks(&answers).iter().map(|it| format!("{} {}", it.date, it.label)).collect();
    assert_eq!(marks, ["2026-03-01 Calm", "2026-03-03 High", "2026-03-05 Raised"]);
}

proptest! {
    /// A save whose answer is lost is applied again, to a diary that has it already.
    #[test]
    fn applying_changes_again_changes_no_reading(
        imported in prop::collection::vec(1..4, 0..4),
        edits in prop::collection::vec((prop::option::of(1..4), prop::option::of(4..7)), 0..4),
    ) {
        let (mut diary, form) = (Diary::default(), form());
        let edits = (1..).zip(edits).map(|(at, (old, new))| edit(at, old, new));
        let list = [file(json!({ "weight": imported }), &[])].into_iter().chain(edits).collect();
        let changes = Changes::new(&form, list);
        let mut apply = || {
            diary.apply(&changes);
            let view = diary.view(&form);
            let readings = view.day(date()).map_or(&[][..], |day| day.readings("weight"));
            let mut values: Vec<_> = readings.iter().map(|it| it.value).collect();
            values.sort();
            values
        };
        prop_assert_eq!(apply(), apply());
    }
}
