//! The files in `examples/` check cleanly and give the plans that a reader would expect.

use std::path::Path;

use chrono::{Days, NaiveDate};
use pmed_model::{Model, Pathway, Plan, Report, Reports, Sample};

const URGENT: &str = "Warning signs";

fn read(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples").join(name)).unwrap()
}

fn pathway(name: &str) -> Pathway {
    Pathway::from_json(&read(&format!("{name}.pathway.json"))).unwrap()
}

/// Each day is its values, in the order of the pathway's measurements, then its findings.
fn reports(pathway: &Pathway, days: &[&str]) -> Reports {
    let first = NaiveDate::from_ymd_opt(2026, 3, 1).unwrap();
    let report = |(day, offset): (&&str, u64)| {
        let ids = pathway.measurements.iter().map(|measurement| measurement.id.clone());
        let values = day.split(' ').map_while(|word| word.parse().ok());
        let findings = day.split(' ').filter(|word| word.starts_with(char::is_alphabetic));
        Report {
            date: first + Days::new(offset),
            values: ids.zip(values).collect(),
            findings: findings.map(str::to_owned).collect(),
        }
    };
    Reports { reports: days.iter().zip(0..).map(report).collect() }
}

fn plans(pathway: &Pathway, days: &[&str]) -> Vec<Plan> {
    pathway.checked().unwrap().plans(&reports(pathway, days), 10).unwrap()
}

fn first_treatment(plan: &Plan) -> &str {
    plan.steps[0].treatment.as_deref().unwrap()
}

fn assert_best(name: &str, patients: &[(&[&str], &str)]) {
    let pathway = pathway(name);
    for (days, expected) in patients {
        let best = &plans(&pathway, days)[0];
        assert!(first_treatment(best).starts_with(expected), "{days:?} gave {best:?}");
    }
}

#[test]
fn each_pathway_is_clean_labelled_and_answers_its_reports() {
    for (name, best) in [
        ("paper", "Therapy F"),
        ("gestational-diabetes", "Diet and exercise"),
        ("hypertension", "Combine an ACE inhibitor"),
    ] {
        let pathway = pathway(name);
        assert_eq!(pathway.check().issues, [], "{name}");
        assert!(pathway.title.ends_with("(illustrative)"));
        let reports = Reports::from_json(&read(&format!("{name}.reports.json"))).unwrap();
        let plans = pathway.checked().unwrap().plans(&reports, 3).unwrap();
        assert!(first_treatment(&plans[0]).starts_with(best), "{name} gave {plans:?}");
    }
}

#[test]
fn diabetes_steps_up_from_diet_to_insulin() {
    assert_best(
        "gestational-diabetes",
        &[
            (&["5.2 7.7"], "Continue diet"),
            (&["5.3 7.7"], "Diet and exercise"),
            (&["5.0 7.0", "5.2 7.8", "5.5 8.0"], "Diet and exercise"),
            (&["5.6 8.0", "5.0 7.0", "5.6 8.0", "5.0 7.0"], "Continue diet"),
            (&["5.6 8.0 metformin_unsuitable"], "Diet and exercise"),
            (&["6.9 9.0", "7.0 9.0"], "Start insulin now"),
            (&["5.8 8.5", "5.0 7.0 metformin"], "Continue metformin"),
            (&["5.8 8.5 metformin", "7.4 9.0 metformin"], "Add insulin"),
            (&["6.0 9.0 metformin insulin"], "Adjust insulin"),
            (&["5.0 7.0", "5.0 7.0 reduced_movement"], "Urgent"),
            (&["3.9 6.0 insulin"], "Urgent"),
        ],
    );
}

#[test]
fn hypertension_steps_up_from_habits_to_a_specialist() {
    assert_best(
        "hypertension",
        &[
            (&["134 84"], "Keep up healthy habits"),
            (&["120 85"], "Less salt"),
            (&["152 90", "140 88", "149 94"], "Less salt"),
            (&["150 80 under_55_or_diabetes"], "Start an ACE inhibitor"),
            (&["140 95", "160 100"], "Start a calcium-channel blocker"),
            (&["140 90 ace_or_arb"], "Combine"),
            (&["140 90 ace_or_arb thiazide"], "Take all three"),
            (&["140 90 4.5 ace_or_arb calcium_blocker thiazide"], "Add low-dose spironolactone"),
            (&["140 90 4.6 ace_or_arb calcium_blocker thiazide"], "Add an alpha-blocker"),
            (&["140 90 ace_or_arb calcium_blocker thiazide"], "Medicine review"),
            (&["140 90 ace_or_arb calcium_blocker thiazide fourth_drug"], "Refer"),
            (&["140 90 thiazide", "125 80 thiazide"], "Continue"),
            (&["130 80", "160 100", "185 100 chest_pain"], "Same-day"),
        ],
    );
}

#[test]
fn no_plan_offers_a_drug_that_the_reports_rule_out() {
    for (name, day, drug) in [
        ("gestational-diabetes", "5.6 8.0 metformin_unsuitable", "metformin"),
        ("gestational-diabetes", "5.0 7.0 metformin_unsuitable", "metformin"),
        ("hypertension", "140 90 5.0 ace_or_arb calcium_blocker thiazide", "spironolactone"),
    ] {
        let steps = plans(&pathway(name), &[day]).into_iter().flat_map(|plan| plan.steps);
        let treatments: Vec<String> = steps.filter_map(|step| step.treatment).collect();
        assert!(!treatments.is_empty() && treatments.iter().all(|text| !text.contains(drug)));
    }
}

/// Tries both sides of every bound, with every set of findings.
#[test]
fn every_day_is_urgent_and_nothing_else_or_has_a_state_of_its_own() {
    for (name, firsts, seconds) in [
        ("gestational-diabetes", "3.9 4 5.2 5.3 6.9 7 14.9 15", "3.9 4 7.7 7.8 14.9 15"),
        ("hypertension", "89 90 134 135 149 150 179 180", "20 84 85 94 95 119 120"),
    ] {
        let pathway = pathway(name);
        let values = firsts.split(' ').flat_map(|a| seconds.split(' ').map(move |b| [a, b]));
        for (values, set) in values.flat_map(|v| (0..128).map(move |set| (v, set))) {
            let findings = pathway.findings.iter().enumerate().filter(|(i, _)| set >> i & 1 == 1);
            let words: Vec<&str> = values.into_iter().chain(findings.map(|f| &*f.1.id)).collect();
            let report = &reports(&pathway, &[&words.join(" ")]).reports[0];
            let fitting = pathway.states.iter().filter(|state| state.fits(report));
            let labels: Vec<&str> = fitting.map(|state| &*state.label).collect();
            let ordinary = labels.len() >= 2 && !labels.contains(&URGENT);
            assert!(labels == [URGENT] || ordinary, "{words:?} fits {labels:?}");
        }
    }
}

#[test]
fn an_urgent_day_after_any_ordinary_days_gives_only_the_urgent_plan() {
    let days = ["7.5 9", "5 7", "6 9 insulin", "5 7 metformin", "6 9", "5 7 ketones", "16 20"];
    let plans = plans(&pathway("gestational-diabetes"), &days);
    assert_eq!(plans.iter().map(|plan| &plan.state).collect::<Vec<_>>(), [URGENT]);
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
