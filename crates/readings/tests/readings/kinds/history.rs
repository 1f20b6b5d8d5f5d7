//! What is kept of a file, and the account of it.

use pmed_model::v2::Fact;

use super::*;

fn year_of_pulses() -> String {
    let days = (0..365).map(|back| march(13) - chrono::Days::new(back));
    days.fold("Date,Pulse".into(), |table, date| format!("{table}\n{date},60"))
}

#[test]
fn format_2_keeps_the_whole_history_until_it_is_trimmed() {
    let mut merged = read(year_of_pulses()).merged;
    assert_eq!(merged.reports.reports.len(), 365);
    let mut form = form();
    let mut gain = form.measurement("heart_rate").unwrap().clone();
    (gain.id, gain.formula) = ("usual".into(), Some("mean(heart_rate, 30)".into()));
    form.measurements.push(gain);
    merged.trim(&form);
    assert_eq!(merged.reports.reports.len(), 14 + 29);
}

#[test]
fn a_fault_stops_the_query_only_on_a_day_that_it_uses() {
    let old = read(year_of_pulses() + "\n2026-01-01,about 60");
    assert_eq!(old.tells("1 older reading cannot be used").merged.faults, [""; 0]);
    read(year_of_pulses() + "\n2026-03-01,about 60").stops("about 60");
}

#[test]
fn every_column_is_accounted_for() {
    let read = read(
        "Date,SYS,Unit,Deleted,Notes,Steps,Zyx\n2026-03-12,130,mmHg,no,hi,900,4.5\n2026-03-13,140,mmHg,no,,800,4.6",
    );
    let sources: Vec<String> = read.file.sources.iter().map(ToString::to_string).collect();
    assert_eq!(
        sources,
        ["Systolic blood pressure from \"SYS\": 2 readings, 2026-03-12 to 2026-03-13"]
    );
    let mut columns: Vec<_> = read
        .file
        .columns
        .iter()
        .map(|it| (&*it.name, it.reason.as_deref().unwrap_or("read")))
        .collect();
    columns.sort_unstable();
    assert_eq!(
        columns,
        [
            ("Date", "read"),
            ("Deleted", "Checked for rows that do not count"),
            ("Notes", "Does not change a reading"),
            ("SYS", "read"),
            ("Steps", "Does not change a reading"),
            ("Unit", "Gives the unit"),
            ("Zyx", "Not recognised, or not asked for by the pathway"),
        ]
    );
}

#[test]
fn a_column_that_had_a_use_is_not_called_unused() {
    for table in [
        "time_utc,utc_offset_minutes,Fasting glucose\n2026-03-14 02:30,-300,5",
        "Date,Time,AM/PM,Fasting glucose\n2026-03-13,8:05,PM,5",
        "Date,Glucose,Meal\n2026-03-13,5,Fasting",
    ] {
        let read = read_under(&form_of("meals"), table, &[]);
        let notes = &read.gives("03-13 fasting_glucose=5").file.notes;
        assert!(notes.iter().all(|note| !note.text.contains("Unused")), "{notes:?}");
    }
}

#[test]
fn a_daily_reading_does_not_pass_for_a_lasting_fact() {
    let mut form = form();
    for measurement in
        form.measurements.iter_mut().filter(|it| ["weight", "height"].contains(&&*it.id))
    {
        measurement.once = true;
        measurement.id.insert_str(0, "usual_");
        measurement.label.insert_str(0, "Usual ");
    }
    let read = read_under(&form, "Date,Pulse,Weight (kg),Height (cm)\n2026-03-13,60,90,180", &[]);
    let profile = Vec::from_iter(read.gives("03-13 heart_rate=60").merged.reports.profile.clone());
    assert_eq!(
        profile,
        [("usual_height".into(), Fact::Value(pmed_model::Number::from(180).into()))]
    );
}

#[test]
fn a_file_comes_back_whole_from_the_browsers_worker() {
    let file = read("Time,Glucose (mg/dL)\n2026-03-13 08:00,100").file;
    assert_eq!(
        serde_json::from_str::<FileReadings>(&serde_json::to_string(&file).unwrap()).unwrap(),
        file
    );
}
