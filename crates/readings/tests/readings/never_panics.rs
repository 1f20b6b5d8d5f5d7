//! No input makes a reader panic, and whatever one accepts is a valid query.

use std::io::Cursor;
use std::sync::LazyLock;

use pmed_model::Form;
use pmed_model::testing::{seeded, testdata};
use pmed_readings::{Choice, DateOrder, Scale, merge, read_file, read_sample};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::support::*;
use crate::{fhir, samples, workbooks};

static FORM: LazyLock<Form> = LazyLock::new(full_form);

static FILES: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    let folders = ["readings", "faults"].map(|name| std::fs::read_dir(testdata(name)).unwrap());
    let paths = folders.into_iter().flatten().map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| !path.to_string_lossy().ends_with(".pathway.json"));
    let mut files: Vec<_> = paths.map(|path| std::fs::read(path).unwrap()).collect();
    files.sort();
    files
        .extend([&fhir::example(), samples::GENBANK, samples::FASTQ, samples::TWO].map(Into::into));
    files.push(workbooks::workbook(&[(r#"name="A""#, "Date|Pulse\n@46094|68")]));
    files.push(gzip(&files[0]));
    files
});

const PIECES: &str = "date|time|Dia|RR|glucose|type|value|unit|findings|thirst|sys/dia|(mg/dL)|[|)|°F|mm|8480-6|\
    2026-03-13|03/04/26|13 mars|9999-99-99|23:59|24:00|12:|pm|+05:30|Z|120/80|1,234|1e400|1e-28|-|.|0|68|46094|\
    79228162514264337593543950335|4294967296|Low|é|ß|İ|日|\u{FEFF}|\u{0}|\"|<|>|{|#| |,|;|\t|\n";

fn pieces(most: usize) -> impl Strategy<Value = String> {
    let piece = select(PIECES.split('|').collect::<Vec<_>>());
    prop::collection::vec(piece, 0..=most).prop_map(|pieces| pieces.concat())
}

fn rows(separator: &'static str) -> impl Strategy<Value = String> {
    let row = prop::collection::vec(pieces(3), 0..6).prop_map(move |cells| cells.join(separator));
    let row = (select(vec!["", "2026-03-13", "@46094", "@1e300"]), row);
    let row = row.prop_map(move |(date, row)| format!("{date}{separator}{row}\n"));
    let header =
        select(vec!["", "date,time,glucose (g/L),bp,findings\n", "date,type,value,unit\n"]);
    (header, prop::collection::vec(row, 0..6))
        .prop_map(move |(header, rows)| header.replace(',', separator) + &rows.concat())
}

fn read_as_everything(bytes: &[u8]) {
    let _ = read_sample(bytes, 100, None);
    let choices =
        [Choice::DateOrder(DateOrder::DayFirst), Choice::UtcOffset(-720)].into_iter().collect();
    let Ok(file) = read_file("file", Cursor::new(bytes), &FORM, &choices) else { return };
    if file.is_ready() {
        FORM.accept(&merge(&FORM, &[&file], None).reports).unwrap();
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_bytes(start in select(vec![&b""[..], b"\xFF\xFE", b"\x1F\x8B", b"PK\x03\x04", b"<HealthData>", b"{"]),
                 rest in prop::collection::vec(any::<u8>(), 0..200)) {
        read_as_everything(&[start, &rest].concat());
    }

    #[test]
    fn damaged_files(file in any::<Index>(), edits in prop::collection::vec((any::<Index>(), 0..12_usize, pieces(2)), 1..4)) {
        let mut bytes = file.get(&FILES).clone();
        for (at, length, piece) in edits {
            let at = at.index(bytes.len() + 1);
            bytes.splice(at..bytes.len().min(at + length), piece.bytes());
        }
        read_as_everything(&bytes);
    }

    #[test]
    fn odd_tables(table in rows(";"), sheet in rows("|")) {
        read_as_everything(table.as_bytes());
        read_as_everything(&workbooks::workbook(&[(r#"name="A""#, &sheet)]));
    }

    #[test]
    fn odd_typing(text in pieces(4), measurement in any::<Index>(), unit in any::<Index>()) {
        let scale = Scale::of(measurement.get(&FORM.measurements));
        if let Ok(value) = scale.read(&text, scale.units()[unit.index(scale.units().len())]) {
            prop_assert_eq!(scale.measurement.accept(value), Ok(value));
        }
    }
}
