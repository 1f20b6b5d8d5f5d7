use pmed_editor::{Checks, EXAMPLES, counted, describe, open, to_json};
use pmed_model::v2::{Model, Place, Range, Severity};

use crate::paper_with;

#[test]
fn an_export_opens_as_it_was() {
    let model = Model::Pathway(paper_with(|_| ()));
    assert_eq!(open(to_json(&model).as_bytes()), Ok(model));
    assert!(EXAMPLES.iter().all(|example| example.model().title() == example.title));
}

#[test]
fn a_file_with_errors_opens_unless_it_is_ambiguous() {
    let reopen = |pathway| open(to_json(&Model::Pathway(pathway)).as_bytes());
    assert!(reopen(paper_with(|pathway| pathway.transitions[0].to = "nowhere".into())).is_ok());
    let error = reopen(paper_with(|pathway| pathway.states[1].id = "q0".into())).unwrap_err();
    assert!(error.to_string().contains("\"q0\" is used twice"));
}

#[test]
fn checks_point_at_their_place_in_the_editors_words() {
    let checks = Checks::of(&paper_with(|pathway| {
        pathway.transitions.pop();
        pathway.states[4].when[0].ranges.insert("glucose".into(), Range::default());
    }));
    let [error, warning, ..] = &checks.problems[..] else { panic!("{checks:?}") };
    assert_eq!((error.place, &*error.subject), (Place::State(4), "Near target"));
    assert_eq!(
        error.text,
        "Case 1's range for “Blood glucose” has no bound; give a lower or an upper one, or remove it."
    );
    assert!(warning.text.starts_with("It is a dead end") && !warning.text.contains("max_"));
    assert_eq!(checks.worst(Place::State(5)), Some(Severity::Warning));
}

#[test]
fn a_case_is_described_with_its_units() {
    let pathway = paper_with(|p| p.states[3].when[0].ranges.retain(|id, _| id == "systolic"));
    let described = describe(&pathway.states[3].when, &pathway);
    assert_eq!(described, "Systolic blood pressure ≥ 90 and ≤ 139 mmHg, Thirst");
}

#[test]
fn counts_are_written_as_people_do() {
    assert_eq!([counted(1, "path"), counted(10_000, "path")], ["1 path", "10,000 paths"]);
}
