//! `pmed readings` and `pmed export`. The readers' own tests are in `crates/readings`.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

use crate::support::{Demo, Ran, Run, checkout, pmed};
use crate::world::{Device, column};

const PATHWAY: &str = "testdata/vectors/paper.pathway.json";

fn readings(file: &str) -> Command {
    let mut command = pmed();
    command.current_dir(checkout("testdata/readings")).args(["readings", file, "--json"]);
    command.arg("--pathway").arg(checkout(PATHWAY));
    command
}

#[test]
fn sample_files_give_their_expected_reports() {
    let expected = fs::read(checkout("testdata/readings/expected.json")).unwrap();
    let expected: serde_json::Map<String, Value> = serde_json::from_slice(&expected).unwrap();
    for (file, expected) in expected {
        match expected.get("refused") {
            Some(_) => drop(readings(&file).run().fails(2, "Pass one of")),
            None => assert_eq!(readings(&file).run().json(), expected, "{file}"),
        }
    }
}

#[test]
fn the_flag_that_a_question_names_settles_it() {
    for (file, flag, date) in [
        ("libreview-ambiguous.csv", "--date-order mdy", "2026-03-04"),
        ("glucose-no-unit.csv", "--unit glucose=mg/dL", "2026-03-13"),
    ] {
        readings(file).run().fails(2, flag);
        assert_eq!(readings(file).args(flag.split(' ')).run().json()["reports"][0]["date"], date);
    }
}

#[test]
fn a_flag_that_fits_nothing_is_refused() {
    for (flag, cause) in [
        ("--unit=sugar=mg/dL", "no measurement \"sugar\""),
        ("--unit=glucose=kg", "is not a unit of glucose"),
        ("--column=pulse=ignore", "no column is called \"pulse\""),
        ("--column=systolic=top", "is not a meaning"),
        ("--days=15", "1..=14"),
    ] {
        readings("plain.csv").arg(flag).run().fails(2, cause);
    }
    readings("missing.csv").run().fails(2, "cannot read missing.csv");
}

#[test]
fn an_unusable_value_stops_the_command_unless_it_is_skipped() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("diary.csv");
    fs::write(&path, "date,pulse,resp\n2026-03-14,720,16\n").unwrap();
    let merged = || {
        let mut command = readings("libreview.csv");
        command.arg(&path).args(["--days", "1"]);
        command
    };
    merged().run().fails(2, "diary.csv: line 2 (2026-03-14): Heart rate 720 is outside");
    let ran = merged().arg("--skip-unusable").run();
    assert!(ran.stderr.contains("warning: left out diary.csv: line 2"), "{ran:?}");
    assert_eq!(ran.json()["reports"][0]["values"], json!({"glucose": 7.0, "respiratory_rate": 16}));
}

#[test]
fn a_dna_file_with_several_records_names_the_flag() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("two.fasta");
    fs::write(&path, ">one\nACGT\n>two\nACCCCGCATTACGTTTGGTGGACC\n").unwrap();
    let attempt = || {
        let mut command = pmed();
        command.arg("try").arg(checkout("examples/n1-probe.pattern.json")).arg(&path);
        command.args(["--engine", "clear", "--json"]);
        command
    };
    attempt().run().fails(2, "--record 2");
    assert_eq!(
        attempt().args(["--record", "two"]).run().json(),
        json!({"match": true, "errors": 0})
    );
}

#[test]
fn a_pathway_exports_as_a_diagram_but_not_as_a_care_plan() {
    let export = |format| pmed().args(["export", format]).arg(checkout(PATHWAY)).run();
    assert!(export("mermaid").ok().contains("|\"Therapy F (1)\"|"));
    export("care-plan").fails(2, "has no \"plans\"");
}

#[test]
fn files_that_are_easy_to_misread() {
    let cases = fs::read(checkout("testdata/faults/expected.json")).unwrap();
    for case in serde_json::from_slice::<Vec<Value>>(&cases).unwrap() {
        let texts = |list: &Value| -> Vec<String> { serde_json::from_value(list.clone()).unwrap() };
        let [file, model] = ["file", "model"].map(|name| case[name].as_str().unwrap());
        let mut command = pmed();
        match model.ends_with("pattern.json") {
            true => command.args(["try", model, file, "--engine", "clear"]),
            false => command.args(["readings", file, "--pathway", model]),
        };
        command.current_dir(checkout("testdata/faults")).arg("--json");
        let (ran, expect) = (command.args(texts(&case["args"])).run(), &case["expect"]);
        if let Some(words) = expect.get("error_mentions").or(expect.get("says")) {
            assert!(texts(words).iter().all(|word| ran.stderr.contains(word)), "{file}: {ran:?}");
            assert!(expect.get("says").is_some() || ran.code == Some(2), "{file}: {ran:?}");
            continue;
        }
        let printed = ran.json();
        let actual = match expect.get("last") {
            Some(_) => json!({"last": printed["reports"].as_array().unwrap().last()}),
            None => printed,
        };
        assert_eq!(as_floats(&actual), as_floats(expect), "{file}");
    }
}

/// So that 8 and 8.0 are equal.
fn as_floats(value: &Value) -> Value {
    match value {
        Value::Number(number) => json!(number.as_f64()),
        Value::Array(all) => all.iter().map(as_floats).collect(),
        Value::Object(all) => all.iter().map(|(name, it)| (name.clone(), as_floats(it))).collect(),
        other => other.clone(),
    }
}

#[test]
fn an_answer_is_remembered_for_the_next_file_of_that_layout() {
    let home = tempfile::tempdir().unwrap();
    let next = home.path().join("next.csv");
    let shared = fs::read_to_string(checkout("testdata/faults/shared-device.csv")).unwrap();
    fs::write(&next, shared.replace("58.6", "57.1")).unwrap();
    let read = |file: &Path, flags: &[&str]| {
        let mut command = pmed();
        command.current_dir(checkout("testdata/faults")).env("PMED_HOME", home.path());
        command.args(["readings", "--json", "--pathway", "weight.pathway.json"]);
        command.arg(file).args(flags).run()
    };
    let (first, only) = (Path::new("shared-device.csv"), "--only=Family Members=Member A");
    read(first, &[]).fails(2, "--only 'Family Members=Member A'");
    read(first, &[only]).ok();
    read(&next, &[]).fails(2, "Pass one of");

    read(first, &[only, "--remember"]).ok();
    let ran = read(&next, &[]);
    for told in [
        "remembered: next.csv: --only 'Family Members=Member A'",
        "from \"WEIGHT (kg)\": 2 readings, 2026-03-13 to 2026-03-14",
        "skipped: next.csv: Rows with \"Member B\"",
    ] {
        assert!(ran.stderr.contains(told), "{told}: {ran:?}");
    }
    assert_eq!(ran.json()["reports"][1]["values"]["weight"], 57.1);
    let other = read(&next, &["--only=Family Members=Member B"]).json();
    assert_eq!(other["reports"][0]["values"]["weight"], 96.4);
    read(&next, &["--forget"]).fails(2, "Pass one of");
    read(first, &[]).fails(2, "Pass one of");
}

/// `pmed readings` on a table, under a pathway in format 2.
fn pressure(table: &str, flags: &str) -> Ran {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, table).unwrap();
    let mut command = pmed();
    command.args(["readings", "--json", "--pathway"]);
    command.arg(checkout("testdata/vectors/pressure.pathway.json")).arg(file.path());
    command.args(flags.split_whitespace()).run()
}

const CUFF: &str =
    "Time,SYS,DIA\n2026-03-13 08:00,128,80\n2026-03-14 20:00,186,122\n2026-03-14 08:00,130,82";

#[test]
fn format_2_takes_facts_and_findings_beside_every_reading() {
    pressure(CUFF, "--fact pregnant=false").fails(2, "Pass --findings none");
    pressure(CUFF, "--findings none").fails(2, "--fact pregnant=false");
    let flags = "--fact pregnant=no --fact age=61 --fact adherence=seldom --findings chest_pain";
    let printed = pressure(CUFF, flags).json();
    assert_eq!(printed["profile"], json!({"age": 61, "adherence": 0, "pregnant": false}));
    assert_eq!(printed["reports"][0]["findings"], json!([]));
    let newest = &printed["reports"][1];
    assert_eq!(newest["findings"], json!(["chest_pain"]));
    assert_eq!(newest["values"]["systolic"], json!([130, 186]));
    assert_eq!(newest["times"]["systolic"], json!(["08:00:00", "20:00:00"]));
    assert_eq!(pressure(&printed.to_string(), "").json(), printed);
    pressure("Date,SYS,Symptoms\n2026-03-13,128,none", "--fact pregnant=false").ok();

    for (flag, cause) in [
        ("--fact=weight=80", "it has: age, adherence, pregnant"),
        ("--fact=age=old", "is not a number"),
        ("--fact=adherence=7", "is not one of"),
        ("--fact=pregnant=perhaps", "neither true nor false"),
        ("--findings=pregnant", "--fact pregnant=true"),
        ("--findings=none", "pass none alone"),
    ] {
        pressure(CUFF, &format!("{flags} {flag}")).fails(2, cause);
    }
}

#[test]
fn an_extreme_reading_is_confirmed_and_never_skipped() {
    let (table, flags) = (CUFF.replace("186", "310"), "--fact pregnant=false --findings none");
    pressure(&table, &format!("{flags} --skip-unusable")).fails(2, "--accept-extreme");
    let confirmed = pressure(&table, &format!("{flags} --accept-extreme")).json();
    assert_eq!(confirmed["reports"][1]["confirmed"], json!({"systolic": [310]}));
    pressure(&confirmed.to_string(), "").ok();
}

#[tokio::test]
async fn a_low_and_todays_findings_reach_the_alerts_of_an_encrypted_query() {
    let demo = Demo::start(&[]).await;
    let patient = Device::with(&demo, &["patient"]);
    let today = chrono::Local::now().date_naive();
    let day = today - chrono::Days::new(2);
    let rows = ["07:00,5.0", "07:05,LO", "07:10,5.2"].map(|row| format!("\n{day} {row},Fasting"));
    let meter = patient.file("meter.csv", format!("Time,Glucose (mmol/L),Meal{}", rows.concat()));
    let facts = "--fact metformin=no --fact insulin=no --fact metformin_unsuitable=no";
    let query = format!("patient query 'Gestational diabetes' {meter} {facts} --findings vomiting");
    let mut dates: Vec<String> =
        serde_json::from_value(column(&patient.json(&query)["alerts"], "date")).unwrap();
    dates.sort();
    assert_eq!(dates.len(), 2, "{dates:?}");
    // Midnight may have passed since the file was written.
    assert!(dates[0] == day.to_string() && dates[1] >= today.to_string(), "{dates:?}");
}
