use std::path::Path;

use pmed_model::v2::Pathway;

pub(crate) const CLINICAL: [&str; 6] =
    ["hypertension", "gestational-diabetes", "news2", "heart-failure", "asthma", "phq-9"];

pub(crate) fn read(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples").join(name)).unwrap()
}

pub(crate) fn pathway(name: &str) -> Pathway {
    Pathway::from_json(&read(&format!("{name}.pathway.json"))).unwrap()
}
