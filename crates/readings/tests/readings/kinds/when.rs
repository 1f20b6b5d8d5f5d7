use super::*;

fn times(table: &str) -> String {
    let read = read(table);
    assert!(read.file.is_ready(), "{table}\n{:?}", read.file);
    let days = read.merged.reports.reports.iter().flat_map(|report| {
        report.readings("heart_rate").iter().map(|it| {
            let time = it.time.map(|time| time.to_string()).unwrap_or_default();
            format!("{} {time}", report.date.format("%d"))
        })
    });
    days.collect::<Vec<_>>().join(", ")
}

#[test]
fn the_date_of_measurement_comes_before_that_of_upload() {
    for (clerical, own, cell) in [
        ("InsertedDate", "MeasurementTimeInSeconds", "1773403200"),
        ("INSERTEDDATE", "MEASUREMENTTIMEINSECONDS", "1773403200"),
        ("Upload date", "Taken", "13 March 2026"),
        ("created_at", "measured_at", "2026-03-13T12:00:00+01:00"),
        ("Sync Date", "ts", "1773403200000"),
        ("Importdatum", "Messzeitpunkt", "13.03.2026 12:00"),
        ("Date received", "Collected", "2026-03-13"),
        ("LastModified", "Start", "2026-03-13 12:00"),
    ] {
        read(format!("{clerical},{own},Pulse\n2026-03-19,{cell},60")).gives("03-13 heart_rate=60");
    }
}

#[test]
fn a_doubt_about_the_date_is_asked_or_told() {
    read("Date,Zyx,Pulse\n2026-03-19,2026-03-13,60").asks("Several columns hold dates");
    read("Uploaded,Zyx,Pulse\n2026-03-19,1773403200,60").asks("Several columns hold dates");
    read("Uploaded,Pulse\n2026-03-19,60")
        .gives("03-19 heart_rate=60")
        .tells("may be later than the readings");
}

#[test]
fn an_offset_in_a_column_of_its_own() {
    for (headings, cells, expected) in [
        ("start_time,time_offset", "2026-03-13 22:05:00.000,UTC+0900", "14 07:05:00"),
        ("start_time,time_offset", "2026-03-14 03:30,UTC-0500", "13 22:30:00"),
        ("time,timezoneOffset", "2026-03-13T22:05:00Z,540", "14 07:05:00"),
        (
            "MeasurementTimeInSeconds,MeasurementTimeOffsetInSeconds",
            "1773439500,32400",
            "14 07:05:00",
        ),
        ("Time (UTC),UTC offset", "2026-03-13 22:05,+09:00", "14 07:05:00"),
        ("Time,Timezone", "2026-03-13 22:05,GMT+09:00", "13 22:05:00"),
        ("Time,Offset", "2026-03-13T22:05:00+09:00,+09:00", "13 22:05:00"),
    ] {
        assert_eq!(times(&format!("{headings},Pulse\n{cells},60")), expected, "{headings}");
    }
    let unclear = "Time,Offset,Pulse\n2026-03-13 22:05,+09:00,60";
    read(unclear).asks("Some readings fall on another day");
    read_under(&form(), unclear, &[column("Offset", Meaning::UtcOffset)])
        .gives("03-14 heart_rate=60");
    read_under(&form(), unclear, &[column("Offset", Meaning::Ignore)]).gives("03-13 heart_rate=60");
}

#[test]
fn a_zone_that_is_only_named_is_asked_about_where_times_are_in_utc() {
    let table = "Time (UTC),Zone,Pulse\n2026-03-13 23:30,Asia/Tokyo,60";
    let asked = read(table);
    let options = &asked.asks("Which offset is that?").file.questions[0].options;
    let (_, tokyo) = options.iter().find(|(label, _)| label == "UTC+09:00").unwrap();
    read_under(&form(), table, std::slice::from_ref(tokyo)).gives("03-14 heart_rate=60");
    read(table.replace(" (UTC)", "")).gives("03-13 heart_rate=60");
}

#[test]
fn times_with_no_colon() {
    for (headings, late, early, expected) in [
        ("Time", "2105", "930", "13 09:30:00, 13 21:05:00"),
        ("Time", "2105", "0030", "13 00:30:00, 13 21:05:00"),
        ("Uhrzeit", "21.05", "9.30", "13 09:30:00, 13 21:05:00"),
        ("Time", "21.05.10", "9.33.45", "13 09:33:45, 13 21:05:10"),
        ("Time", "210510", "93345", "13 09:33:45, 13 21:05:10"),
        ("Time", "905pm", "930 am", "13 09:30:00, 13 21:05:00"),
        ("Hour", "21", "9", "13 09:00:00, 13 21:00:00"),
        ("Hour,Minute", "21,5", "9,30", "13 09:30:00, 13 21:05:00"),
        ("Stunde,Minute,Sekunde", "9,30,50", "9,30,5", "13 09:30:05, 13 09:30:50"),
        ("HHMM", "2105", "930", "13 09:30:00, 13 21:05:00"),
        ("Zyx", "21:05", "9:30", "13 09:30:00, 13 21:05:00"),
        ("Zyx", "Evening", "Morning", "13 08:00:00, 13 19:00:00"),
        ("Time", "evening", "morning", "13 08:00:00, 13 19:00:00"),
    ] {
        let table = format!("Date,{headings},Pulse\n2026-03-13,{late},90\n2026-03-13,{early},60");
        assert_eq!(times(&table), expected, "{table}");
        read(table).gives("03-13 heart_rate=60,90");
    }
    assert_eq!(times("Year,Month,Day,Hour,Minute,Pulse\n2026,3,13,9,30,60"), "13 09:30:00");
}

#[test]
fn such_times_after_a_date() {
    for (cell, expected) in [
        ("13/03/2026 9.33.45", "13 09:33:45"),
        ("13.03.2026 9.33", "13 09:33:00"),
        ("13.3.2026 klo 9.33", "13 09:33:00"),
        ("13.03.2026, 21.33.45", "13 21:33:45"),
        ("3/13/2026 9.33.45 PM", "13 21:33:45"),
        ("2026-03-13 0930", "13 09:30:00"),
        ("2026-03-13_09-33-45", "13 09:33:45"),
        ("20260313T093345", "13 09:33:45"),
    ] {
        assert_eq!(times(&format!("Date;Pulse\n{cell};60")), expected, "{cell}");
    }
}

#[test]
fn a_time_that_cannot_be_read_is_told() {
    let table = "Date,Time,Pulse\n2026-03-13,08:00,60\n2026-03-13,09:00,60\n2026-03-13,late,90";
    read(table).tells("Warning: \"late\" is not a time");
}
