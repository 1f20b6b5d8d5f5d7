//! Tables that read cleanly in a wrong way.

use pmed_readings::{Choice, Meaning};

use crate::support::*;

#[test]
fn these_are_read_rightly() {
    for (table, expected) in [
        (
            "Date,Pulse,,Date,Glucose\n2026-03-13,68,,2026-03-10,6.1",
            "03-10 glucose=6.1; 03-13 heart_rate=68",
        ),
        (
            "Time,Pulse\n13/03/2026,\n08:00,66\n20:00,70\n14/03/2026,\n08:00,72",
            "03-13 heart_rate=68; 03-14 heart_rate=72",
        ),
        (
            "Date,Time,AM/PM,Pulse\n2026-03-13,8:00,AM,60\n2026-03-13,8:00,PM,60\n2026-03-13,1:00,PM,90",
            "03-13 heart_rate=70",
        ),
        ("Date,HR,PR,QRS\n2026-03-13,68,160,90", "03-13 heart_rate=68"),
        ("Date,Carbs,Sugar,Glucose\n2026-03-13,200,14,6.0", "03-13 glucose=6"),
        ("Date,Pulse,Deleted,Notes\n2026-03-13,68,false,an average day", "03-13 heart_rate=68"),
    ] {
        assert_eq!(days(table), expected, "{table}");
    }
}

#[test]
fn a_row_that_says_it_is_no_ordinary_reading_is_a_fault() {
    for (heading, cell) in [
        ("Sample type", "Control solution"),
        ("Specimen", "Urine"),
        ("Notes", "weekly average"),
        ("Deleted", "true"),
        ("Comparator", "<"),
    ] {
        let table = format!("Date,Glucose,{heading}\n2026-03-13,6,\n2026-03-13,15,{cell}");
        assert_says(
            faults(table),
            &format!("line 3 (2026-03-13): with \"{cell}\" under \"{heading}\""),
        );
    }
}

#[test]
fn these_raise_a_question() {
    for (table, question) in [
        ("Date,Pulse\n11/03/2026,60\n12/03/2026,61\n03/13/2026,62", "the day or the month"),
        ("Date,Temp,Weather\n2026-03-13,33,Sunny", "What does \"Temp\" hold?"),
    ] {
        assert_says(&read(table).questions[0].text, question);
    }
}

#[test]
fn two_peoples_columns_are_not_averaged() {
    let table = "Date,Mum,Dad\n,Pulse,Pulse\n2026-03-13,60,100";
    assert_eq!(read(table).questions.len(), 2);
    let choices = [(2, Meaning::Measurement("heart_rate".into())), (3, Meaning::Ignore)]
        .map(|(at, meaning)| Choice::Column { name: format!("Pulse (column {at})"), meaning });
    assert_eq!(days_under(&form(), table, &choices), "03-13 heart_rate=60");
}

#[test]
fn what_had_to_be_assumed_is_told() {
    for (table, note) in [
        (
            "Date,Pulse\n2026-03-13,60\nDate,Pulse\n2026-03-13,70",
            "The 2 tables are all about the same",
        ),
        ("Date,Resting pulse\n2026-03-13,55", "\"Resting pulse\" stands for Heart rate"),
        (
            "start_time,time_offset,pulse\n2026-03-14 03:30,UTC-0500,68",
            "from UTC to the patient's own",
        ),
    ] {
        assert_says(notes(&read(table)), note);
    }
}
