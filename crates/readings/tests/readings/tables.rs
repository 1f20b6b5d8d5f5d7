use pmed_model::{Daily, Form};

use crate::support::*;

const CUFF: &str = "03-13 diastolic=85 heart_rate=68 systolic=133";

#[test]
fn headings_in_many_languages() {
    for table in [
        "Date,SBP,DBP,HR\n2026-03-13,133,85,68",
        "DATUM;Blutdruck systolisch [mmHg];Blutdruck diastolisch [mmHg];Puls (1/min)\n13.03.2026;133;85;68",
        "Datum;Systolic (top);Dia. Blutdruck;Herzfrequenz (Schläge pro Minute)\n13.3.26;133;85;68",
        "Datum;RR;Puls\n13.3.26;133/85;68",
        "Jour;Tension artérielle;Fréquence cardiaque\nvendredi 13 mars 2026;133/85;68",
        "Fecha;Día;Tensión sistólica;Tensión diastólica;Pulso\n13 de marzo de 2026;25;133;85;68",
        "Dia;PAS;PAD;FC\n13/03/2026;133;85;68",
        "Data;Dia;Sistólica;Diastólica;Pulso\n13/03/2026;25;133;85;68",
        "Giorno\tMassima\tMinima\tBattiti\n13 marzo 2026\t133\t85\t68",
        "Datum,Bovendruk,Onderdruk,Hartslag\n13-mrt-2026,133,85,68",
        "Data;Ciśnienie skurczowe;Ciśnienie rozkurczowe;Tętno\n13 marca 2026;133;85;68",
        "Дата;АД;Пульс\n13 марта 2026 г.;133/85;68",
        "when,SYS/DIA (mmHg),Pulse/min\n2026-03-13,133 / 85,68",
        "date,8480-6,8462-4,8867-4\n2026-03-13,133,85,68",
        "timestamp,bpSystolic,bp_diastolic_mmhg,heartRate\n2026-03-13,133,85,68",
        "Mittaus,Systolic blood pressure,Diastolic blood pressure,Heart rate\n2026-03-13,133,85,68",
    ] {
        assert_eq!(days(table), CUFF, "{table}");
    }
}

#[test]
fn layouts() {
    for table in [
        "My diary\n\nName,Test\nExported,2026-04-01\n\ndate,sys,dia,pulse\n\n2026-03-13,133,85,68\n,,,\nAverage,150,90,70\n",
        "sep=;\ndate;sys;dia;pulse;\n2026-03-13;133;85;68;\n",
        "| date | sys | dia | pulse |\n|---|---|---|---|\n| 2026-03-13 | 133 | 85 | 68 |\n",
        "Date          Blood pressure   Pulse\n13 Mar 2026   133/85           68\n",
        "date sys dia pulse\r2026-03-13 133 85 68\r",
        "date,sys,dia,pulse\n,cmHg,kPa,bpm\n2026-03-13,13.3,11.33,68\n",
        "Date,Blood pressure,,Pulse\n,Sys,Dia,\n2026-03-13,133,85,68\n",
        ",Morning,,Evening,,,Target,\nDate,Sys,Dia,Sys,Dia,Pulse,Sys,Dia\n2026-03-13,131,84,135,86,68,120,70\n",
        "date,sys 1,sys 2,sys average,dia,pulse\n2026-03-13,131,135,200,85,68\n",
        "date,time,sys,dia,pulse\n2026-03-13,08:00,131,84,66\n,20:00,135,86,70\n",
        "year,month,day,sys,dia,pulse\n2026,3,13,133,85,68\n",
        "Date of birth,Taken,sys,dia,pulse\n1960-01-20,2026-03-13,133,85,68\n",
        "Vital,Unit,2026-03-13\nSystolic,mmHg,133\nDiastolic,mmHg,85\nPulse,bpm,68\n",
        "date,sys,dia\n2026-03-13,133,85\n\ndate,steps,floors\n2026-03-13,200,30\n\ndate,pulse\n2026-03-13,68\n",
        "date,sys,dia,pulse,notes\n2026-03-13,133,85,68,slept badly, 2 coffees\n",
        "date,type,value,unit\n2026-03-13,Blood pressure,133/85,mmHg\n2026-03-13,Pulse,68,bpm\n2026-03-13,Steps,9000,\n",
        "date,type,name,value\n2026-03-13,BP,Systolic,133\n2026-03-13,BP,Diastolic,85\n2026-03-13,Vital,Pulse,68\n",
        "Date,Reading Type,Reading Value\n2026-03-13,BP,133/85\n2026-03-13,Pulse,68\n",
        "date,vital,measurement\n2026-03-13,BP,133/85\n2026-03-13,Pulse,68\n",
        "Datum;Messung;Wert\n13.03.2026;Systole;133\n13.03.2026;Diastole;85\n13.03.2026;Puls;68\n13.03.2026;Ruhepuls;50\n",
    ] {
        assert_eq!(days(table), CUFF, "{table}");
    }
}

#[test]
fn date_spellings_keep_the_patients_own_day() {
    let spellings = "2026-03-13|2026/3/13|20260313|13/03/2026|3/13/2026 11:59 PM|13.03.2026 - 08:05|13.3.2026 8.05|\
        2026-03-13T23:30:00-05:00|2026-03-13T00:30:00.123+0530|Fri, 13 Mar 2026 08:05:00 +0100|March 13th, 2026|\
        13-Mar-26|13. März 2026 um 8 Uhr|13 mars 2026 à 20h05|Fri Mar 13 08:05:00 CET 2026|2026年3月13日|\
        ２０２６－０３－１３|46094|46094.75|1773388800|1773388800000|2026. 03. 13.|13/03/2026 8:05 p. m.";
    for date in spellings.split('|') {
        assert_eq!(days(format!("date\tpulse\n{date}\t68")), "03-13 heart_rate=68", "{date}");
    }
}

#[test]
fn number_and_unit_spellings() {
    for (heading, cell) in [
        ("temperature", "36,8"),
        ("temperature", "36.8 °C"),
        ("temperature", "36,8°"),
        ("temperature", "36.800"),
        ("temperature", "3.68E+1"),
        ("temperature", "３６.８"),
        ("temperature", "98.2F"),
        ("temperature", "36.75"),
        ("temperature (°C)", "98.2 °F"),
        ("Temp (°F) morning", "98.2"),
        ("temp_f", "98.2"),
        ("Temperatur in ºC", "36,8"),
        ("temperature [degF]", "98.2"),
        ("Temperature（℉）", "98.2"),
    ] {
        let table = format!("date;{heading}\n2026-03-13;{cell}");
        assert_eq!(days(table), "03-13 temperature=36.8", "{heading} {cell}");
    }
    assert_eq!(days("date;glycémie (g/L)\n2026-03-13;1,08"), "03-13 glucose=6");
    assert_eq!(
        days("date,glucose,unit\n2026-03-13,108,mg/dl\n2026-03-13,7,mmol/l"),
        "03-13 glucose=6.5"
    );
}

#[test]
fn encodings() {
    let table = "Datum;Körpertemperatur (°C)\r\n13. März 2026;36,8\r\n";
    let latin = encoding_rs::WINDOWS_1252.encode(table).0.into_owned();
    let decomposed = table.replace('ö', "o\u{308}").into_bytes();
    for bytes in
        [utf16(table), utf16(table)[2..].to_vec(), latin, decomposed, gzip(table.as_bytes())]
    {
        assert_eq!(days(bytes), "03-13 temperature=36.8");
    }
    let russian =
        encoding_rs::WINDOWS_1251.encode("Дата;Температура тела;Пульс\n13.03.2026;36,8;68\n").0;
    assert_eq!(days(russian), "03-13 heart_rate=68 temperature=36.8");
}

#[test]
fn look_alike_columns_are_left_alone() {
    let table = "date,pulse pressure,room temperature,target glucose,heart rate variability,glucose min,urine glucose,pulse\n\
        2026-03-13,48,31,6,45,3,9,68";
    assert_eq!(days(table), "03-13 heart_rate=68");
    assert_says(notes(&read(table)), "\"pulse pressure\", \"room temperature\"");
}

#[test]
fn a_loinc_code_decides_over_a_description() {
    let table = "DATE,CODE,DESCRIPTION,VALUE,UNITS\n2026-03-13,5792-7,Glucose,300,mg/dL\n2026-03-13,2339-0,Lab,108,mg/dL";
    assert_eq!(days(table), "03-13 glucose=6");
}

#[test]
fn findings_as_lists_and_as_columns() {
    assert_eq!(days("date;symptoms\n2026-03-13;Headache, THIRST"), "03-13 +thirst +headache");
    assert_eq!(days("date,findings\n2026-03-13,thirst and headache"), "03-13 +thirst +headache");
    assert_eq!(days("date,findings\n2026-03-13,thirst,headache"), "03-13 +thirst +headache");
    let columns = "date,pulse,Thirst,headache\n2026-03-13,68,ja,no\n2026-03-14,70,,✓";
    assert_eq!(days(columns), "03-13 heart_rate=68 +thirst; 03-14 heart_rate=70 +headache");
    let negated = "date,pulse,findings\n2026-03-13,68,no thirst";
    assert_eq!(days(negated), "03-13 heart_rate=68");
    assert_says(
        notes(&read(negated)),
        "Warning: \"no thirst\" is not one of the pathway's findings",
    );
}

#[test]
fn what_cannot_be_used_is_a_fault_that_names_its_line() {
    for (row, fault) in [
        (
            "2026-03-14,6.1,680,",
            "line 4 (2026-03-14): Heart rate 680 is outside the plausible range of 20 to 300",
        ),
        ("2026-03-14,HI,68,", "\"HI\" under \"glucose\" is past the meter's range"),
        ("2026-03-14,>33,68,", "is a bound"),
        ("2026-03-14,about 6,68,", "is not a plain number"),
        ("2026-03-14,6-7,68,", "is not a plain number"),
        ("2026-03-14,6 kg,68,", "cannot be converted"),
        ("2026-02-30,6.1,68,", "line 4: \"2026-02-30\" is not a date"),
        ("14 March,6.1,68,", "has no year"),
        (",6.1,68,", "has readings and no date"),
        ("2026-03-14,6,1,68,", "a comma seems to have split a number"),
    ] {
        assert_says(
            faults(format!("date,glucose,pulse,notes\n\n2026-03-13,6.0,68,\n{row}\n")),
            fault,
        );
    }
}

#[test]
fn a_cell_with_no_number_is_skipped_and_told() {
    let table = "date,glucose,pulse\n2026-03-13,#N/A,68\n";
    assert_eq!(days(table), "03-13 heart_rate=68");
    assert_says(notes(&read(table)), "\"#N/A\" under \"glucose\" is not a number");
}

#[test]
fn refusals_name_the_cause() {
    assert_says(refusal(""), "empty");
    assert_says(refusal("%PDF-1.7"), "PDF");
    assert_says(refusal("// saved by hand\n{\"reports\": []}"), "not valid JSON");
    let long = "date,name,type,value\n2026-03-13,A,pulse,68\n2026-03-13,B,pulse,70";
    assert_says(refusal(long), "several patients");
    assert_says(
        refusal("date,patient,pulse\n2026-03-13,A,68\n2026-03-13,B,70"),
        "several patients",
    );
    assert_says(
        refusal("date,pulse,notes\n2026-03-13,68,\"ok\n2026-03-14,70,\n"),
        "opens on line 2",
    );
    for (table, cause) in [
        ("date,steps\n2026-03-13,9000", "Looked for a column of dates and"),
        ("date,pulse\n", "A header with no rows"),
        ("sys,dia\n133,85", "no column of dates"),
        ("Dear doctor", "Heart rate"),
    ] {
        assert_says(read(table).unusable.unwrap(), cause);
    }
}

#[test]
fn a_days_readings_combine_as_the_pathway_says() {
    let daily = |daily, table| {
        let mut form: Form = form();
        form.measurements[5].daily = daily;
        days_under(&form, table, &[])
    };
    let timed =
        "date,time,pulse\n2026-03-13,8:00 PM,70\n2026-03-13,12:30 AM,60\n2026-03-13,9:00 AM,81";
    assert_eq!(daily(Daily::Min, timed), "03-13 heart_rate=60");
    assert_eq!(daily(Daily::Max, timed), "03-13 heart_rate=81");
    assert_eq!(daily(Daily::Last, timed), "03-13 heart_rate=70");
    let newest_first = "date,pulse\n2026-03-14,90\n2026-03-14,80\n2026-03-13,70";
    assert_eq!(daily(Daily::Last, newest_first), "03-13 heart_rate=70; 03-14 heart_rate=90");
}

#[test]
fn rounding_comes_last() {
    // 98.3 °F and 98.36 °F do not end in Celsius, but their mean is exactly 36.85.
    assert_eq!(days("date,temp (F)\n2026-03-13,98.3\n2026-03-13,98.36"), "03-13 temperature=36.9");
    assert_eq!(days("date,pulse\n2026-03-13,68.5\n2026-03-13,68.4"), "03-13 heart_rate=68");
}
