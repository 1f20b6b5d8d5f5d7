use pmed_model::{Form, Measurement, testing};
use pmed_readings::{Choice, DateOrder, Meaning};

use crate::support::*;

/// The only question, and the reports that each of its options leads to.
#[track_caller]
fn answers(form: &Form, table: impl AsRef<[u8]>) -> (String, Vec<String>) {
    let file = read_under(form, &table, &[]);
    let [question] = &file.questions[..] else { panic!("{:?}", file.questions) };
    let outcome = |(_, choice): &(String, Choice)| {
        let file = read_under(form, &table, std::slice::from_ref(choice));
        assert_eq!(file.questions, []);
        brief(&pmed_readings::merge(form, &[&file], None))
    };
    (question.text.clone(), question.options.iter().map(outcome).collect())
}

#[test]
fn day_or_month_first() {
    let (text, outcomes) = answers(&form(), testing::read("readings/libreview-ambiguous.csv"));
    assert_says(text, "does the day or the month come first");
    assert_eq!(outcomes, ["04-03 glucose=5.6", "03-04 glucose=5.6"]);
}

#[test]
fn a_short_year_may_come_first() {
    let (_, outcomes) = answers(&form(), "date,pulse\n13/03/26,68");
    assert_eq!(outcomes, ["03-13 heart_rate=68", "2013-03-26 heart_rate=68"]);
    for table in ["date,pulse\n13/03/26,68\n14/03/26,70", "date,pulse\n26/03/13,68\n26/03/14,70"] {
        assert_eq!(days(table), "03-13 heart_rate=68; 03-14 heart_rate=70");
    }
}

#[test]
fn no_question_where_the_file_shows_the_order() {
    assert_eq!(
        days("date,pulse\n03/04/2026,68\n03/13/2026,70"),
        "03-04 heart_rate=68; 03-13 heart_rate=70"
    );
    assert_eq!(days("Date (DD/MM/YYYY),pulse\n03/04/2026,68"), "04-03 heart_rate=68");
    assert_eq!(days("Date (mm/dd/yy),pulse\n03/04/26,68"), "03-04 heart_rate=68");
    assert_eq!(days("date,pulse\n03/03/2026,68"), "03-03 heart_rate=68");
    let dotted = "date,pulse\n03.04.2026,68";
    assert_eq!(days(dotted), "04-03 heart_rate=68");
    assert_says(notes(&read(dotted)), "Assumed: Dates with points");
    let month_first = [Choice::DateOrder(DateOrder::MonthFirst)];
    assert_eq!(days_under(&form(), dotted, &month_first), "03-04 heart_rate=68");
}

#[test]
fn a_value_outside_the_range_asks_for_the_unit() {
    let (text, outcomes) = answers(&form(), testing::read("readings/glucose-no-unit.csv"));
    assert_says(text, "108 to 126 is outside the plausible range of 0.5 to 40 mmol/L");
    assert_eq!(outcomes[0], "03-13 glucose=6; 03-14 glucose=7");
}

#[test]
fn so_does_one_that_fits_two_units() {
    // A dangerous low in mg/dL, or a dangerous high in mmol/L.
    assert_eq!(
        answers(&form(), "date,glucose\n2026-03-13,34").1,
        ["03-13 glucose=1.9", "03-13 glucose=34"]
    );
    assert_eq!(
        answers(&form(), "date,glucose\n2026-03-13,1.08").1,
        ["03-13 glucose=6", "03-13 glucose=1.1"]
    );
    assert_eq!(
        answers(&full_form(), "date,weight\n2026-03-13,150").1,
        ["03-13 weight=68", "03-13 weight=150"]
    );
    assert_eq!(days_under(&full_form(), "date,weight\n2026-03-13,82.5", &[]), "03-13 weight=82.5");
}

#[test]
fn so_does_another_unit_in_a_title_or_a_footnote() {
    let table = "date,glucose\n2026-03-13,17\n";
    for file in [format!("All values in mg/dL\n{table}"), format!("{table}Unit: (mg/dl).")] {
        let (text, outcomes) = answers(&form(), file);
        assert_says(text, "17 may be in mg/dL, which the file mentions");
        assert_eq!(outcomes, ["03-13 glucose=0.9", "03-13 glucose=17"]);
    }
    assert_eq!(days(format!("All values in mmol/L\n{table}")), "03-13 glucose=17");
}

#[test]
fn a_chosen_unit_does_not_override_a_stated_one() {
    let choice = Choice::Unit { measurement: "glucose".into(), unit: "mg/dL".into() };
    assert_eq!(
        days_under(&form(), "date,glucose (mmol/L)\n2026-03-13,20", &[choice]),
        "03-13 glucose=20"
    );
}

fn with(measurements: &[(&str, &str, &str, i32)]) -> Form {
    let measurement = |&(id, label, unit, max): &(&str, &str, &str, i32)| Measurement {
        id: id.into(),
        label: label.into(),
        unit: unit.into(),
        decimals: 1,
        min: 0.into(),
        max: max.into(),
        loinc: Vec::new(),
        daily: Default::default(),
    };
    Form { measurements: measurements.iter().map(measurement).collect(), ..form() }
}

#[test]
fn thousands_or_decimals() {
    let form = with(&[("urine", "Urine volume", "mL", 5000)]);
    let (_, outcomes) = answers(&form, "date;urine\n2026-03-13;1,250");
    assert_eq!(outcomes, ["03-13 urine=1250", "03-13 urine=1.3"]);
    let shown = "date;Urine volume (ml)\n2026-03-13;1.250\n2026-03-14;900,5";
    assert_eq!(days_under(&form, shown, &[]), "03-13 urine=1250; 03-14 urine=900.5");
}

#[test]
fn plain_glucose_is_not_taken_for_fasting_glucose() {
    let form = with(&[
        ("fasting", "Fasting glucose", "mmol/L", 40),
        ("meal", "Glucose after a meal", "mmol/L", 40),
    ]);
    let (_, outcomes) = answers(&form, "date,Blood sugar (mg/dL)\n2026-03-13,108");
    assert_eq!(outcomes, ["03-13 fasting=6", "03-13 meal=6", ""]);
    assert_eq!(
        days_under(&form, "date,Glucose (fasting) mg/dL\n2026-03-13,108", &[]),
        "03-13 fasting=6"
    );
}

#[test]
fn which_of_two_dates() {
    let (_, outcomes) = answers(&form(), "sample date,result date,pulse\n2026-03-13,2026-03-15,68");
    assert_eq!(outcomes, ["03-13 heart_rate=68", "03-15 heart_rate=68"]);
}

#[test]
fn a_columns_meaning_can_be_given_or_taken_away() {
    let column = |name: &str, meaning| Choice::Column { name: name.into(), meaning };
    let measurement = |id: &str| Meaning::Measurement(id.into());
    let choices = [column("X (°F)", measurement("temperature")), column("PULSE", Meaning::Ignore)];
    assert_eq!(
        days_under(&form(), "date,X (°F),pulse\n2026-03-13,98.6,68", &choices),
        "03-13 temperature=37"
    );
    let headless = "2026-03-13,133/85\n";
    assert_eq!(read(headless).columns[1].example, "133/85");
    let choices = [column("Column 2", Meaning::BloodPressure)];
    assert_eq!(days_under(&form(), headless, &choices), "03-13 diastolic=85 systolic=133");
}

#[test]
fn times_in_utc_are_pointed_out_and_can_be_moved_home() {
    let table = "time,pulse\n2026-03-14T03:30:00Z,68";
    assert!(read(table).needs_utc_offset);
    assert_eq!(days(table), "03-14 heart_rate=68");
    assert_eq!(days_under(&form(), table, &[Choice::UtcOffset(-300)]), "03-13 heart_rate=68");
}
