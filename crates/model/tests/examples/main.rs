//! The files in `examples/` check cleanly and give the answers that a reader would expect.

mod diary;
mod files;
mod patients;
mod simulation;
mod thresholds;

use chrono::NaiveDate;
use files::{CLINICAL, pathway, read};
use pmed_model::v2::{Model, Question, Reports, Sample};

#[test]
fn each_clinical_pathway_is_labelled_and_has_no_warning_flaw_or_failing_test() {
    for name in CLINICAL {
        let pathway = pathway(name);
        assert!(pathway.title.ends_with("(illustrative)") && pathway.emergency.is_some());
        assert_eq!(pathway.check().issues, [], "{name}");
        let checked = pathway.checked().unwrap();
        let failures: Vec<_> =
            checked.run_tests().into_iter().flat_map(|run| run.failure).collect();
        assert!(failures.is_empty(), "{name}: {failures:#?}");
        let survey = checked.survey();
        let flaws: Vec<_> = survey.flaws.iter().map(|flaw| &flaw.issue.message).collect();
        assert!(survey.is_finished && flaws.is_empty(), "{name}: {flaws:#?}");
    }
}

#[test]
fn each_reports_file_gets_the_answer_that_the_readme_gives_on_any_date() {
    let today = NaiveDate::from_ymd_opt(2025, 1, 2).unwrap();
    for (name, treatment, alerts) in [
        ("hypertension", "adding an ACE inhibitor", ""),
        ("gestational-diabetes", "slow-release foods", ""),
        ("news2", "Tell your nurse", ""),
        ("heart-failure", "water tablet should change", "fast_gain"),
        ("asthma", "as your action plan says", ""),
        ("phq-9", "talking therapy", ""),
        ("paper", "Therapy F", ""),
    ] {
        let (pathway, file) = (pathway(name), read(&format!("{name}.reports.json")));
        let written = Reports::from_json(&file).unwrap();
        let moved = written.clone().ending_on(today);
        let sent = pathway.form().prepare(&Question::on(today, moved.clone(), 1)).unwrap();
        assert_eq!(sent.newest().date, today);
        for reports in [written, moved] {
            let outcome = pathway.checked().unwrap().outcome(&reports).unwrap();
            assert!(outcome.treatment.as_ref().unwrap().contains(treatment), "{name}: {outcome:?}");
            assert_eq!(outcome.alerts.unwrap().join(" "), alerts, "{name}");
        }
    }
}

#[test]
fn no_plan_starts_a_medicine_that_is_taken_already_or_ruled_out() {
    for (name, patient, drug) in [
        ("hypertension", "Already on amlodipine", "calcium"),
        ("hypertension", "Pregnant, so no ACE inhibitor", "ACE"),
        ("hypertension", "Three medicines, potassium 4.6", "spironolactone"),
        ("hypertension", "Three medicines, potassium unknown", "spironolactone"),
        ("gestational-diabetes", "Seven days above target, metformin unsuitable", "metformin"),
    ] {
        let pathway = pathway(name);
        let test = pathway.tests.iter().find(|test| test.name == patient).unwrap();
        let question = Question::on(NaiveDate::MAX, test.reports.clone(), 10);
        let routes = pathway
            .checked()
            .unwrap()
            .judge(&pathway.form().prepare(&question).unwrap(), 10)
            .routes;
        let steps = routes.iter().flat_map(|route| &route.transitions);
        let texts: Vec<_> = steps.flat_map(|&step| &pathway.transitions[step].treatment).collect();
        assert!(!texts.is_empty() && texts.iter().all(|text| !text.contains(drug)), "{texts:?}");
    }
}

#[test]
fn the_probe_is_in_its_sample_with_one_error() {
    let Ok(Model::Pattern(pattern)) = Model::from_json(&read("n1-probe.pattern.json")) else {
        panic!("the example is a pattern");
    };
    assert!(pattern.warnings().is_empty());
    let fasta = String::from_utf8(read("n1-probe.fasta")).unwrap();
    let sample = Sample::from_letters(&fasta.lines().skip(1).collect::<String>()).unwrap();
    assert_eq!(pattern.answer(&sample).unwrap().errors, Some(1));
}
