use pmed_editor::{Checks, Kind, Owner, Session, Test, check_formula, suggestions};
use pmed_model::v2::{Case, Choice, Fact};

use crate::{example, pressure};

fn assert_sound(session: &Session) {
    assert_eq!(session.refusal, None);
    assert_eq!(Checks::of(session.pathway()).failures, Some(Vec::new()));
}

#[test]
fn a_new_id_is_followed_everywhere() {
    for mut session in [example("High blood"), example("NEWS2")] {
        for (index, test) in Test::all(session.pathway()).iter().enumerate() {
            if session.pathway().score(test.id()).is_none() {
                session.rename(test, &format!("n{index}"));
            }
        }
        assert_sound(&session);
    }
    let mut session = pressure();
    session.rename(&Test::Measurement("sys".into()), "min");
    session.rename(&Test::Measurement("min".into()), "top");
    assert_eq!(session.pathway().measurements[1].formula.as_deref(), Some("top - min(top, 1)"));
    session.rename(&Test::Measurement("top".into()), "pain");
    assert_eq!(session.refusal.unwrap(), "“Chest pain” has this id.");
}

#[test]
fn test_patients_follow_a_question_into_the_profile_and_back() {
    let (mut session, pain) = (pressure(), Test::Finding("pain".into()));
    let before = session.pathway().clone();
    session.ask_once(&pain, true);
    let answers = session.pathway().tests.iter().map(|test| test.reports.profile["pain"]);
    assert!(answers.eq([false, true].map(Fact::Answer)));
    assert_sound(&session);
    session.ask_once(&pain, false);
    assert_eq!(*session.pathway(), before);
}

#[test]
fn what_a_formula_or_an_alert_uses_cannot_be_removed() {
    let mut session = pressure();
    session.remove(&Test::Measurement("sys".into()));
    assert!(session.refusal.unwrap().contains("2 states, 1 alert and 1 formula"));
}

#[test]
fn a_question_stands_above_the_formulas_and_its_range_holds_its_choices() {
    let mut session = pressure();
    session.add_own_measurement("Out of breath?", Kind::Choice);
    session.change_choices(1, |choices| {
        *choices = [("0", "No"), ("2.5", "Yes")]
            .map(|(n, label)| Choice::new(n.parse().unwrap(), label))
            .into();
    });
    let question = &session.pathway().measurements[1];
    assert_eq!(
        (&*question.id, question.max.to_string(), question.decimals),
        ("out_of_breath", "2.5".into(), 1)
    );
    assert_sound(&session);
}

#[test]
fn a_step_that_loses_its_last_case_is_for_everyone_again() {
    let (mut session, step) = (pressure(), Owner::Transition(3));
    session.change(None, |pathway| step.add_case(pathway, Case::default()));
    assert_eq!(step.cases(session.pathway()).len(), 1);
    session.change(None, |pathway| step.remove_case(pathway, 0));
    assert_eq!(session.pathway().transitions[3].when, None);
}

#[test]
fn a_formula_says_what_is_wrong_with_it() {
    let pathway = pressure().pathway().clone();
    assert_eq!(check_formula("100 * sys / mean(sys, 7)", 1, &pathway), Ok(()));
    for (text, index, words) in [
        ("sis + 1", 1, "No measurement has the id “sis”"),
        ("rise + 1", 1, "its own value"),
        ("rise + 1", 0, "“Rise” stands below"),
        ("mean(rise, 7)", 2, "not measured daily"),
        ("sys - 18O", 1, "18O is not a usable number"),
    ] {
        let error = check_formula(text, index, &pathway).unwrap_err();
        assert!(error.contains(words), "{text}: {error}");
    }
}

#[test]
fn suggestions_complete_the_word_at_the_caret() {
    let pathway = pressure().pathway().clone();
    let offered = |before: &str, after: &str| -> Vec<String> {
        let all = suggestions(before, after, 1, &pathway).into_iter();
        all.map(|it| format!("{}|{}", it.before, it.after)).collect()
    };
    assert_eq!(offered("2 * top", ""), ["2 * sys|"]);
    assert_eq!(offered("aver", " + 1"), ["mean(| + 1"]);
    assert_eq!(offered("mean(", ""), ["mean(sys, 7)|"]);
    assert_eq!(offered("mean(s", "is, 3)"), ["mean(sys|, 3)"]);
    assert_eq!(offered("sys ", ""), [""; 0]);
}
