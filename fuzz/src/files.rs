//! Files that people bring.

use std::io::Cursor;
use std::sync::LazyLock;

use pmed_model::{Form, Input, Model, Pathway, Reports, Sample, testing};
use pmed_readings::{Choice, DateOrder, SampleFile, VITALS, merge, read_file, read_sample};

static PAPER: LazyLock<Pathway> =
    LazyLock::new(|| Pathway::from_json(&testing::read("vectors/paper.pathway.json")).unwrap());

static EVERY_VITAL: LazyLock<Form> = LazyLock::new(|| Form {
    measurements: VITALS.iter().map(|vital| vital.measurement()).collect(),
    ..PAPER.form()
});

/// What is read is written back the same, and can be checked and drawn.
pub fn model(bytes: &[u8]) {
    let Ok(model) = Model::from_json(bytes) else { return };
    let again = Model::from_json(&serde_json::to_vec(&model).unwrap());
    assert_eq!(again.as_ref(), Ok(&model));
    let is_valid = model.intake().is_ok();
    match &model {
        Model::Pathway(pathway) => drop(pmed_readings::mermaid(pathway)),
        Model::Pattern(pattern) if is_valid => {
            pattern.answer(&Sample::from_letters("ACGTN").unwrap()).unwrap();
        }
        Model::Pattern(_) => {}
    }
}

/// Reports that could be encrypted have an answer, and no others do.
pub fn reports(bytes: &[u8]) {
    static MODEL: LazyLock<Model> = LazyLock::new(|| Model::Pathway(PAPER.clone()));
    let Ok(reports) = Reports::from_json(bytes) else { return };
    let is_accepted = PAPER.form().accept(&reports).is_ok();
    assert_eq!(MODEL.answer(&Input::Reports { reports, top: 3 }).is_ok(), is_accepted);
}

/// A file that raises no question gives reports that the form accepts.
pub fn readings(bytes: &[u8]) {
    let answers = [Choice::DateOrder(DateOrder::DayFirst), Choice::UtcOffset(-720)];
    for choices in [Default::default(), answers.into_iter().collect()] {
        let Ok(file) = read_file("file", Cursor::new(bytes), &EVERY_VITAL, &choices) else {
            return;
        };
        if file.is_ready() {
            EVERY_VITAL.accept(&merge(&EVERY_VITAL, &[&file], None).reports).unwrap();
            return;
        }
    }
}

/// A sample is never empty, nor longer than was allowed.
pub fn dna(bytes: &[u8]) {
    const MOST: usize = 200;
    for record in [None, Some("2")] {
        if let Ok(SampleFile::One(named)) = read_sample(bytes, MOST, record) {
            assert!((1..=MOST).contains(&named.sample.len()));
        }
    }
}
