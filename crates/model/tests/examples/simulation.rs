//! Seeded patients with noise and missing days. Each is judged as they are, and again with one
//! danger planted. The dangers come from the guidelines, and no pathway is read to make them.

use chrono::{Days, NaiveDate};
use pmed_model::v2::{Level, Question, Reports, Verdict};

use crate::diary::Patient;
use crate::files::pathway;
use crate::patients::{self, Danger};

const PATIENTS: usize = 2_000;

fn simulate(name: &str, begin: fn(&mut Patient), plant: fn(&mut Patient) -> Danger) {
    let pathway = pathway(name);
    let (checked, form) = (pathway.checked().unwrap(), pathway.form());
    let judge = |reports: Reports| {
        let sent = form.prepare(&Question::on(NaiveDate::MAX, reports, 1)).unwrap();
        let is_complete =
            form.daily_measurements().all(|one| sent.newest().value(&one.id).is_some());
        (checked.judge(&sent, 1), is_complete)
    };
    let raises = |verdict: &Verdict, danger: &Danger| {
        let planted = Patient::FIRST + Days::new(danger.day as u64);
        verdict.alerts.iter().any(|&(index, date)| {
            let alert = &pathway.alerts[index];
            date >= planted && alert.level <= danger.level && danger.alerts.contains(&&*alert.id)
        })
    };
    let (mut complete, mut answered, mut calm, mut raised_anyway) = (0, 0, 0, 0);
    let mut patient = Patient::seeded();
    for _ in 0..PATIENTS {
        patient.begin_again(begin);
        let (before, is_complete) = judge(patient.reports());
        let is_answered = !(before.routes.is_empty() && before.alerts.is_empty());
        complete += usize::from(is_complete);
        answered += usize::from(is_complete && is_answered);
        let levels = before.alerts.iter().map(|&(index, _)| pathway.alerts[index].level);
        calm += usize::from(!levels.min().is_some_and(Level::is_pressing));

        let danger = plant(&mut patient);
        raised_anyway += usize::from(raises(&before, &danger));
        let reports = patient.reports();
        assert!(raises(&judge(reports.clone()).0, &danger), "{danger:?} was missed in {reports:?}");
    }
    println!(
        "{name}: {PATIENTS} of {PATIENTS} dangers raised ({raised_anyway} without planting); \
         {answered} of {complete} complete days answered; {calm} calm before planting"
    );
    assert!(answered * 100 > complete * 99);
    // A pathway that alarms everyone would pass the rest.
    assert!(complete > PATIENTS / 2 && calm > PATIENTS / 2 && raised_anyway < PATIENTS / 5);
}

#[test]
fn hypertension() {
    simulate("hypertension", patients::hypertension, patients::hypertension_danger);
}

#[test]
fn gestational_diabetes() {
    simulate("gestational-diabetes", patients::diabetes, patients::diabetes_danger);
}

#[test]
fn news2() {
    simulate("news2", patients::news2, patients::news2_danger);
}

#[test]
fn heart_failure() {
    simulate("heart-failure", patients::heart_failure, patients::heart_failure_danger);
}

#[test]
fn asthma() {
    simulate("asthma", patients::asthma, patients::asthma_danger);
}

#[test]
fn phq_9() {
    simulate("phq-9", patients::mood, patients::mood_danger);
}
