use pmed_model::testing::{any_gene, gene_vectors, lines, read, seeded, treatment_vectors};
use pmed_model::{Answer, Input, Mode, Model, Pathway, Reports};
use proptest::prelude::*;
use serde_json::Value;

#[test]
fn every_vector_has_its_answer() {
    for vector in treatment_vectors().into_iter().chain(gene_vectors()) {
        assert_eq!(vector.model.answer(&vector.input), Ok(vector.answer), "{}", vector.name);
    }
}

#[test]
fn every_vector_has_its_number_of_paths() {
    for line in lines::<Value>("vectors/treatment.jsonl") {
        let pathway: Pathway = serde_json::from_value(line["pathway"].clone()).unwrap();
        let checked = pathway.checked().unwrap();
        assert_eq!(checked.paths().count(), line["paths"], "{}", line["name"]);
        assert_eq!(checked.paths().list().len(), line["paths"]);
    }
}

#[test]
fn the_workloads_have_their_paths_and_weights() {
    let expected: Value = serde_json::from_slice(&read("workloads/expected.json")).unwrap();
    let reports = Reports::from_json(&read("workloads/five-days.reports.json")).unwrap();
    for (name, expected) in expected.as_object().unwrap() {
        let pathway = Pathway::from_json(&read(&format!("workloads/{name}.pathway.json"))).unwrap();
        let checked = pathway.checked().unwrap();
        assert_eq!(checked.paths().count(), expected["paths"]);
        let weights: Vec<u32> =
            checked.plans(&reports, 3).unwrap().iter().map(|plan| plan.weight).collect();
        assert_eq!(Value::from(weights), expected["top3_weights"]);
    }
}

fn reverse_complement(bases: &str) -> String {
    bases.chars().rev().map(|base| char::from(b"TGCA"["ACGT".find(base).unwrap()])).collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn gene_answers_agree_with_an_edit_distance_library(vector in any_gene("ACGT", "AACCGGTTN")) {
        let (Model::Pattern(pattern), Input::Sample(sample)) = (vector.model, vector.input) else { unreachable!() };
        let sample = String::from(sample);
        let parts: Vec<&str> = match pattern.mode {
            Mode::Whole => vec![&sample],
            Mode::Search => (0..=sample.len()).flat_map(|end| (0..=end).map(move |start| start..end)).map(|part| &sample[part]).collect(),
        };
        let mut strands = vec![pattern.pattern.clone()];
        strands.extend(pattern.both_strands.then(|| reverse_complement(&pattern.pattern)));
        let distance = strands.iter().flat_map(|strand| parts.iter().map(|part| strsim::levenshtein(strand, part))).min();
        prop_assert_eq!(vector.answer, Answer::Gene(distance.filter(|&errors| errors <= pattern.max_errors).into()));
    }
}
