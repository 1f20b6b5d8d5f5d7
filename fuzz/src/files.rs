//! Files that people bring.

use std::sync::LazyLock;

use pmed_model::{Input, Model, Pathway, Reports, Sample, testing};

static PAPER: LazyLock<Pathway> =
    LazyLock::new(|| Pathway::from_json(&testing::read("vectors/paper.pathway.json")).unwrap());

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
