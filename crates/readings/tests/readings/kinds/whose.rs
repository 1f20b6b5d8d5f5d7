use super::*;
use crate::support::zip;
use crate::workbooks::workbook;

fn two_people(heading: &str, one: &str, other: &str) -> String {
    format!(
        "Time,{heading},Weight (kg)\n2026-03-13 07:15,{one},58.9\n2026-03-13 07:40,{other},61.2\n\
         2026-03-14 07:12,{one},58.6\n2026-03-14 07:41,{other},61.4\n"
    )
}

#[test]
fn a_column_that_splits_the_rows_is_asked_about_whatever_it_is_called() {
    for (heading, one, other) in [
        ("Family Members", "Member A", "Member B"),
        ("Benutzer", "1", "2"),
        ("Familienmitglied", "Anna", "Bernd"),
        ("Name", "May", "June"),
        ("User No.", "1", "2"),
        ("Memory slot", "A", "B"),
        ("ID", "17", "18"),
        ("Profile", "P1", "P2"),
        ("Scale user", "Ana", "Ben"),
        ("E-mail", "ana@example.org", "ben@example.org"),
        ("Zyx", "Ana", "Ben"),
        ("Entry for", "Ana", "Ben"),
        ("Zyx", "1", "2"),
        ("Label", "Ana", "Ben"),
        ("成员", "小红", "小明"),
        ("", "Ana", "Ben"),
    ] {
        let table = two_people(heading, one, other);
        read(&table).asks(&format!("\"{one}\", \"{other}\""));
        let name = if heading.is_empty() { "Column 2" } else { heading };
        read_under(&form(), &table, &[only(name, one)])
            .gives("03-13 weight=58.9; 03-14 weight=58.6")
            .tells(&format!("Skipped: Rows with \"{other}\""));
        read_under(&form(), &table, &[column(name, Meaning::Ignore)])
            .gives("03-13 weight=58.9,61.2; 03-14 weight=58.6,61.4");
    }
}

#[test]
fn so_is_any_column_whose_groups_stand_far_apart() {
    for (heading, one, other) in
        [("Grp", "1", "2"), ("Device", "Ana's phone", "Ben's phone"), ("Notes", "Ana", "Ben")]
    {
        read(two_people(heading, one, other).replace("61.", "96."))
            .asks(&format!("\"{heading}\" splits"));
    }
}

#[test]
fn columns_that_name_nobody_raise_no_question() {
    for (heading, one, other) in [
        ("Name", "Ana", "ana"),
        ("Device", "Scale 1", "Phone app"),
        ("Notes", "after a run", "slept badly"),
        ("Zyx", "Morning", "Evening"),
        ("Arm", "L", "R"),
        ("Body fat", "24.1", "24.3"),
        ("Mood", "happy", "grumpy"),
        ("Source", "manual", "bluetooth"),
    ] {
        read(two_people(heading, one, other))
            .gives("03-13 weight=58.9,61.2; 03-14 weight=58.6,61.4");
    }
    read("ID,Date,Pulse\n101,2026-03-13,60\n102,2026-03-13,90").gives("03-13 heart_rate=60,90");
}

#[test]
fn nor_do_columns_that_merely_go_with_the_readings() {
    let diary = "Time,SYS,Breakfast,Dizzy,Zyx,Motion\n2026-03-13 08:00,130,Porridge,no,no,0\n\
        2026-03-13 20:00,170,,yes,yes,30\n2026-03-14 08:00,131,Toast,no,no,0";
    read(diary).gives("03-13 systolic=130,170; 03-14 systolic=131");
}

#[test]
fn rows_with_no_name_may_be_somebody_elses() {
    read("Date,Profile,Pulse\n2026-03-13,,60\n2026-03-13,Mia,120").asks("several patients");
    read("Date,Name,Pulse\n2026-03-13,Mia,60\n2026-03-13,,70").gives("03-13 heart_rate=60,70");
}

#[test]
fn a_long_table_with_names() {
    let table = "Date,Name,Type,Value\n2026-03-13,Ana,Pulse,60\n2026-03-13,Ben,Pulse,90";
    read(table).asks("\"Ana\", \"Ben\"");
    read_under(&form(), table, &[only("Name", "Ben")]).gives("03-13 heart_rate=90");
}

#[test]
fn tables_that_may_be_other_peoples() {
    let (one, other) = ("Date,Pulse\n2026-03-13,60\n", "Date,Pulse\n2026-03-13,90\n");
    let sheets =
        [(r#"name="Ana""#, "Date|Pulse\n@46094|60"), (r#"name="Ben""#, "Date|Pulse\n@46094|90")];
    for (bytes, title) in [
        (format!("Ana\n{one}\nBen\n{other}").into_bytes(), "Ben"),
        (format!("User 1\n{one}\nUser 2\n{other}").into_bytes(), "User 2"),
        (format!("Name,Ana\n{one}\nName,Ben\n{other}").into_bytes(), "Name Ben"),
        ("Date,Pulse\nAna\n2026-03-13,60\nBen\n2026-03-13,90".into(), "Ben"),
        ("Ana,,,Ben,\nDate,Pulse,,Date,Pulse\n2026-03-13,60,,2026-03-13,90".into(), "Ben"),
        (workbook(&sheets), "Ben"),
        (zip(&[("ana/bp.csv", one.as_bytes()), ("ben/bp.csv", other.as_bytes())]), "ben/bp.csv"),
    ] {
        read(&bytes).asks("may be about several patients");
        read_under(&form(), &bytes, &[only("Table", title)]).gives("03-13 heart_rate=90");
    }
}

#[test]
fn tables_of_one_person_raise_no_question() {
    let (one, other) = ("Date|Pulse\n@46094|60", "Date|Pulse\n@46095|90");
    for [first, second] in
        [["February", "March"], ["Week 1", "Week 2"], ["Sheet1", "Sheet2"], ["Morning", "Evening"]]
    {
        let names = [first, second].map(|name| format!("name=\"{name}\""));
        read(workbook(&[(&names[0], one), (&names[1], other)]))
            .gives("03-13 heart_rate=60; 03-14 heart_rate=90");
    }
}

#[test]
fn a_column_for_each_person() {
    read("Date,Ana weight (kg),Ben weight (kg)\n2026-03-13,58,96")
        .asks("What does \"Ben weight (kg)\" hold?");
}

#[test]
fn weights_far_apart_draw_a_warning_where_nothing_tells_whose_they_are() {
    read("Time,Weight (kg)\n2026-03-13 07:00,58\n2026-03-13 07:10,96")
        .tells("Check that the file is about one person");
}
