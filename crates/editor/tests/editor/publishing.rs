use pmed_editor::{Change, changes, new_answers};
use pmed_model::v2::{Model, Pathway, Transition};

use crate::{pressure, raise_the_crisis_to_190};

fn versions(change: impl FnOnce(&mut Pathway)) -> [Pathway; 2] {
    let old = Pathway::clone(pressure().pathway());
    let mut new = old.clone();
    change(&mut new);
    [old, new]
}

fn changed(change: impl FnOnce(&mut Pathway)) -> Vec<String> {
    let [old, new] = versions(change).map(Model::Pathway);
    let line = |Change { subject, what, before, after }| {
        let [before, after]: [String; 2] = [before, after].map(Option::unwrap_or_default);
        format!("{subject}, {what}: {before} => {after}")
    };
    changes(&old, &new).into_iter().map(line).collect()
}

#[test]
fn changes_are_told_in_words_and_a_move_is_none() {
    assert_eq!(changed(|pathway| pathway.states[0].position = None), [""; 0]);
    assert_eq!(
        changed(raise_the_crisis_to_190),
        ["Alert “Very high”, Raised when: Top number ≥ 180 mmHg; or Chest pain => \
          Top number ≥ 190 mmHg; or Chest pain"]
    );
    let parallel = Transition::new("high".into(), "end".into(), Some("Ramipril".into()), 1);
    assert_eq!(
        changed(|pathway| pathway.transitions.insert(0, parallel)),
        ["Transition “High → Done”, Added:  => Ramipril"]
    );
}

#[test]
fn any_edit_is_told_and_only_once() {
    let edits: [fn(&mut Pathway); 13] = [
        |p| p.days = Some(2),
        |p| p.measurements[0].label = "Systolic".into(),
        |p| p.emergency = Some("Call.".into()),
        |p| p.measurements[0].max = 250.into(),
        |p| p.measurements[0].daily = None,
        |p| p.measurements[1].formula = Some("sys".into()),
        |p| p.findings[0].once = true,
        |p| p.alerts[0].days = Some(1),
        |p| p.alerts[0].level = Default::default(),
        |p| p.states[1].stay = false,
        |p| p.transitions[3].when = Some(p.alerts[0].when.clone()),
        |p| p.tests[0].expect.alerts = None,
        |p| _ = p.tests.pop(),
    ];
    for (index, edit) in edits.into_iter().enumerate() {
        assert_eq!(changed(edit).len(), 1, "edit {index}");
    }
}

#[test]
fn a_patient_who_gets_another_answer_is_listed_even_if_their_test_was_deleted() {
    let [old, new] = versions(|pathway| {
        raise_the_crisis_to_190(pathway);
        pathway.tests.remove(0);
    });
    let answers = new_answers(&old, &new).unwrap();
    let [answer] = &answers[..] else { panic!("{answers:?}") };
    assert_eq!(
        [&answer.name, &answer.before, &answer.after],
        ["At 180", "Emergency: Very high · High → Amlodipine", "High → Amlodipine"]
    );
    assert_eq!(new_answers(&old, &old), Some(Vec::new()));
}
