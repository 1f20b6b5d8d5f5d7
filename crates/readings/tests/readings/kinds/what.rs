use pmed_model::v2::{Daily, Finding, Question};

use super::*;
use crate::workbooks::workbook;

#[test]
fn a_sensors_column_beside_finger_sticks() {
    for sensor in ["UDT_CGMS", "CGM", "Sensor Glucose", "SG", "Historic glucose"] {
        let table = format!("Time,{sensor},BG\n2026-03-13 08:00,15,\n2026-03-13 08:02,,6");
        read(table).gives("03-13 glucose=15,6");
    }
    let unknown = "Time,Zyx,BG\n2026-03-13 08:00,15,\n2026-03-13 08:02,,6";
    read(unknown).asks("What does \"Zyx\" hold?");
    for sensor in ["Dexcom (mmol/L)", "Sensor"] {
        read(format!("Time,{sensor},BG\n2026-03-13 08:00,15,6")).asks(sensor);
    }
    read("Time,Carbs,BG\n2026-03-13 08:00,15,\n2026-03-13 08:02,,6").gives("03-13 glucose=6");
}

#[test]
fn a_days_summaries_are_never_mixed() {
    let table = "Date,Resting HR,Min HR,Avg HR,Max HR\n2026-03-13,58,50,88,151";
    for (rule, expected) in [(Daily::Mean, 88), (Daily::Min, 50), (Daily::Max, 151)] {
        let mut form = form_of("pulse");
        form.measurements[0].daily = Some(rule);
        read_under(&form, table, &[])
            .gives(&format!("03-13 heart_rate={expected}"))
            .tells("Skipped: \"Resting HR\"");
    }
}

#[test]
fn a_summary_draws_a_warning_where_alerts_test_single_readings() {
    let mut form = form_of("pulse");
    (form.days, form.extremes) = (Some(3), true);
    read_under(&form, "Date,Avg HR,Max HR\n2026-03-13,88,151", &[])
        .tells("Warning: \"Avg HR\" sums up a day")
        .tells("Warning: Alerts will not see \"Max HR\"");
}

#[test]
fn before_and_after_a_meal() {
    let expected = "03-13 after_meal_glucose=9 fasting_glucose=5";
    for (heading, before, after) in [
        ("Tags", "Fasting", "After meal"),
        ("Meal", "Before", "After"),
        ("Event", "Pre-meal", "Post-meal"),
        ("Markierung", "Nüchtern", "Nach dem Essen"),
        ("meal_type", "80001", "80006"),
        ("Period", "Before breakfast", "After lunch"),
    ] {
        let table = format!(
            "Time,Glucose,{heading}\n2026-03-13 07:00,5,{before}\n2026-03-13 14:00,9,{after}"
        );
        read_under(&form_of("meals"), &table, &[]).gives(expected);
        read(table).gives("03-13 glucose=5,9");
    }
    read_under(
        &form_of("meals"),
        "Date,Glucose before breakfast,Glucose after lunch\n2026-03-13,5,9",
        &[],
    )
    .gives(expected);
    let nameless = "Date,Before breakfast (mmol/L),After lunch (mmol/L)\n2026-03-13,5,9";
    read_under(&form_of("meals"), nameless, &[]).asks("What does \"After lunch (mmol/L)\" hold?");
    let untagged = "Time,Glucose,Tags\n2026-03-13 07:00,5,Fasting\n2026-03-13 14:00,19,";
    read_under(&form_of("meals"), untagged, &[]).asks("What does \"Glucose (no tag)\" hold?");
}

fn with_finding(label: &str) -> Form {
    let mut form = form();
    form.findings = vec![Finding::new("it", label)];
    form
}

#[test]
fn apples_own_names_for_symptoms() {
    let severe = r#"value="HKCategoryValueSeveritySevere""#;
    for (kind, label) in [
        ("C:ChestTightnessOrPain", "Chest pain"),
        ("C:ShortnessOfBreath", "Breathlessness"),
        ("C:Coughing", "Cough"),
        ("C:Diarrhea", "Diarrhoea"),
        ("C:RapidPoundingOrFlutteringHeartbeat", "Palpitations"),
        ("C:Nausea", "Nausea or vomiting"),
    ] {
        read_under(&with_finding(label), apple(&[(kind, severe, "")]), &[]).gives("03-13 +it");
    }
    read_under(&with_finding("Sudden headache"), apple(&[("C:Headache", severe, "")]), &[])
        .asks("What does \"Headache\" hold?");
}

#[test]
fn a_symptom_holds_over_its_span_unless_it_is_not_present() {
    let pulse = ("Q:HeartRate", r#"unit="count/min" value="60""#, "");
    for (attributes, expected) in [
        (
            r#"value="HKCategoryValueSeverityMild" endDate="2026-03-15 01:00:00 +0100""#,
            " +headache; 03-14 +headache; 03-15 +headache",
        ),
        (
            r#"value="HKCategoryValueSeverityUnspecified" endDate="2026-03-14 00:00:00 +0100""#,
            " +headache",
        ),
        (r#"value="HKCategoryValueSeverityNotPresent""#, ""),
        (r#"value="HKCategoryValuePresenceNotPresent""#, ""),
        (r#"value="HKCategoryValueVaginalBleedingNone""#, ""),
    ] {
        let read = read(apple(&[pulse, ("C:Headache", attributes, "")]));
        assert!(
            read.gives(&format!("03-13 heart_rate=60{expected}")).merged.findings_until.is_some()
        );
    }
    read(apple(&[pulse, ("C:Headache", r#"value="Perhaps""#, "")])).stops("neither yes nor no");
    assert_eq!(read(apple(&[pulse])).merged.findings_until, None);
}

#[test]
fn a_cell_is_read_as_it_is_shown() {
    read_under(&form_of("oxygen"), fault("percent-cell.xlsx"), &[]).gives("03-14 spo2=97");
    read(workbook(&[(r#"name="A""#, "Date|SpO2|HbA1c\n@46094|%0.91|%0.072")]))
        .gives("03-13 hba1c=7.2 oxygen_saturation=91");
    read("Date,SpO2\n2026-03-13,0.91")
        .gives("03-13 oxygen_saturation=91")
        .tells("from a share of 1 to %");
}

#[test]
fn a_unit_that_says_only_that_there_is_none() {
    read(apple(&[("Q:BodyMassIndex", r#"unit="count" value="27.3""#, "")])).gives("03-13 bmi=27.3");
    read("Date,Body Mass Index (count)\n2026-03-13,27.3").gives("03-13 bmi=27.3");
    read("Date,heart_beat_count,heart_rate\n2026-03-13,1,70").gives("03-13 heart_rate=70");
    read("date,type,value,unit\n2026-03-13,BodyMassIndex,27.3,count").gives("03-13 bmi=27.3");
    read("date,type,value,unit\n2026-03-13,BMI,27.3,kg\n2026-03-13,Pulse,60,")
        .stops("cannot be converted");
}

#[test]
fn high_and_low_are_values_past_the_limit() {
    for (heading, cell, expected) in [
        ("Sensor glucose (mg/dL)", "HIGH", "22.3"),
        ("Sensor glucose (mg/dL)", "Low", "2.1"),
        ("Glucose (mmol/L)", "HI", "33.4"),
        ("Glucose (mmol/L)", "LO", "1"),
        ("Glucose (mmol/L)", ">27.8", "27.9"),
        ("Glucose (mg/dL)", "<40", "2.1"),
    ] {
        read(format!("Time,{heading}\n2026-03-13 08:00,{cell}"))
            .gives(&format!("03-13 glucose={expected}"))
            .tells("is past the device's range");
    }
    let clamped = r#"<MetadataEntry key="HKQuantityClampedToUpperBound" value="1"/>"#;
    read(apple(&[("Q:BloodGlucose", r#"unit="mg/dL" value="400""#, clamped)]))
        .gives("03-13 glucose=22.3");
    // A word of another vital has no limit to stand for, so it stops the query.
    read("Date,Pulse,Temperature\n2026-03-13,60,Hi").stops("past the meter's range");
}

#[test]
fn so_is_a_state_that_a_sensor_gives_in_place_of_a_value() {
    let table = "Time,BG Reading (mg/dL),Sensor Glucose (mg/dL),Sensor State\n\
        2026-03-13 08:00,,108,NO_ERROR_MESSAGE\n2026-03-13 08:05,,,SG_BELOW_40_MGDL\n\
        2026-03-13 09:00,,,WARM_UP\n2026-03-13 12:00,,0,SG_ABOVE_400_MGDL";
    read(table).gives("03-13 glucose=6,2.1,22.3");
}

#[test]
fn a_low_among_good_readings_is_the_days_lowest() {
    let form = form();
    let merged = read(testing::read("readings/dexcom-low.csv")).merged;
    let sent = form.prepare(&Question::on(march(14), merged.reports, 1)).unwrap();
    let lowest = sent.days.iter().map(|day| day.values["glucose"].lowest).min().unwrap();
    assert_eq!(lowest.to_string(), "2.1");
}

#[test]
fn an_extreme_reading_is_kept_for_the_patient_to_confirm() {
    let merged = read("Date,Pulse\n2026-03-13,720").merged;
    let extremes = form().extremes(&Question::on(march(13), merged.reports, 1));
    assert_eq!(extremes.iter().map(|it| it.value).collect::<Vec<_>>(), [720.into()]);
}
