//! A patient's readings and DNA.

use std::io::Cursor;
use std::sync::LazyLock;

use pmed_model::v2::{Finding, Form, Mode, PatternForm, Question};
use pmed_readings::v2::{Choice, SampleFile, VITALS, merge, read_file, read_sample};

/// Every vital in format 1, and in format 2 with a fasting glucose too.
static FORMS: LazyLock<[Form; 2]> = LazyLock::new(|| {
    let mut first = Form::default();
    first.measurements = VITALS.iter().map(|vital| vital.measurement().into()).collect();
    first.findings = ["Headache", "Vomiting", "Chest pain"].map(|it| Finding::new(it, it)).into();
    let mut fasting = first.measurement("glucose").unwrap().clone();
    (fasting.id, fasting.label) = ("fasting".into(), "Fasting glucose".into());
    let mut second = first.clone();
    second.measurements.push(fasting);
    (second.days, second.extremes) = (Some(14), true);
    [first, second]
});

/// Once its questions are answered, a file gives reports that the form accepts.
pub fn readings(bytes: &[u8]) {
    const ROUNDS: usize = 3;
    // The length picks the form and the answers, so that a seed is just a file.
    let form = &FORMS[bytes.len() % 2];
    let mut answers = vec![Choice::UtcOffset(-720)];
    for _ in 0..ROUNDS {
        let choices = answers.iter().cloned().collect();
        let Ok(file) = read_file("file", Cursor::new(bytes), form, &choices) else { return };
        if file.questions.is_empty() {
            let merged = merge(form, &[&file], None);
            let Some(newest) = merged.reports.reports.last() else { return };
            let mut question = Question::on(newest.date, merged.reports.clone(), 1);
            question.accept_extreme = form.is_format_2();
            form.prepare(&question).unwrap();
            return;
        }
        let options = file.questions.iter().map(|it| &it.options);
        answers.extend(options.map(|all| all[bytes.len() / 2 % all.len()].1.clone()));
    }
}

/// A sample is never empty, nor longer than was allowed.
pub fn dna(bytes: &[u8]) {
    let form = PatternForm {
        title: String::new(),
        max_errors: 1,
        mode: Mode::Search,
        both_strands: false,
        max_bases: 200,
    };
    for record in [None, Some("2")] {
        if let Ok(SampleFile::One(named)) = read_sample(bytes, &form, record) {
            assert!((1..=form.max_bases).contains(&named.sample.len()));
        }
    }
}
