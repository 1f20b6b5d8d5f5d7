use pmed_readings::v2::{Asked, Memory};

use super::*;

fn asked(user: &str, headings: &str, people: &[&str]) -> Asked {
    let rows: String = people.iter().map(|name| format!("\n2026-03-13,{name},60")).collect();
    Asked::all(user, &form(), &read(format!("{headings}{rows}")).file).remove(0)
}

const LAYOUT: &str = "Date,User,Pulse";

#[test]
fn an_answer_holds_for_one_user_and_one_layout() {
    let (mut memory, first) = (Memory::default(), asked("kim", LAYOUT, &["Ana", "Ben"]));
    let (_, choice) = first.question().answer_among(&[only("user", "ANA")]).unwrap();
    memory.remember(&first, choice);
    let stored = serde_json::to_string(&memory).unwrap();
    assert!(!stored.contains("Ana") && !stored.contains("User"), "{stored}");

    let mut memory: Memory = serde_json::from_str(&stored).unwrap();
    let next = asked("kim", LAYOUT, &["Cy", "Ben", "Ana"]);
    assert_eq!(memory.recall(&next).unwrap().1, only("User", "Ana"));
    for other in [
        asked("lee", LAYOUT, &["Ana", "Ben"]),
        asked("kim", "Date,User,Heart rate", &["Ana", "Ben"]),
        asked("kim", LAYOUT, &["Ben", "Cy"]),
    ] {
        assert_eq!(memory.recall(&other), None);
    }
    memory.forget(&next);
    assert_eq!(memory, Memory::default());
}

#[test]
fn that_all_rows_count_does_not_hold_for_a_newcomer() {
    let mut memory = Memory::default();
    memory.remember(&asked("kim", LAYOUT, &["Ana", "Annie"]), &column("User", Meaning::Ignore));
    assert!(memory.recall(&asked("kim", LAYOUT, &["Annie", "Ana"])).is_some());
    assert_eq!(memory.recall(&asked("kim", LAYOUT, &["Ana", "Annie", "Ben"])), None);
}
