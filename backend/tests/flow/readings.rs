//! `pmed readings` and `pmed export`. The readers' own tests are in `crates/readings`.

use std::fs;
use std::process::Command;

use serde_json::{Value, json};

use crate::support::{Run, checkout, pmed};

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
