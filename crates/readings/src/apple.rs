//! Apple Health's export.xml, streamed.

use std::collections::BTreeMap;
use std::io::{BufRead, Read};

use pmed_model::{InputError, Number};
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use rust_decimal::Decimal;

use crate::bytes::{MEGABYTE, too_large, unreadable};
use crate::dates::Stamp;
use crate::ledger::{Ledger, Row, Series};
use crate::vocabulary::Target;
use crate::words::{excerpt, quote};
use crate::{NoteKind, limits};

const ROOT: &[u8] = b"<HealthData";
/// The most that one tag or text may take, so that no file makes the parser's buffer grow.
const TOKEN_BYTES: u64 = 8 * MEGABYTE;
const MOST_TYPES: usize = 2_000;

/// Each type of record so far, with its short name and what it holds.
type Types = BTreeMap<String, (String, Option<Target>)>;

pub(crate) fn read(mut text: impl BufRead, ledger: &mut Ledger) -> Result<(), InputError> {
    skip_to_root(&mut text)?;
    let mut reader = Reader::from_reader(ROOT.chain(text).take(TOKEN_BYTES));
    let (mut buffer, mut types) = (Vec::new(), Types::new());
    loop {
        buffer.clear();
        reader.get_mut().set_limit(TOKEN_BYTES);
        match reader.read_event_into(&mut buffer) {
            Ok(Event::Start(tag) | Event::Empty(tag)) if tag.name().0 == "Record" => {
                read_record(&tag, &mut types, ledger)?;
            }
            Ok(Event::End(tag)) if tag.name().0 == "HealthData" => return Ok(()),
            Ok(Event::Empty(tag)) if tag.name().0 == "HealthData" => return Ok(()),
            // Records come type by type, so half a file could lack a whole measurement.
            Ok(Event::Eof) => return Err(damaged("it ends before </HealthData>")),
            Err(error) => return Err(damaged(&excerpt(&error.to_string()))),
            Ok(_) => {}
        }
        if reader.buffer_position() > limits::APPLE_BYTES {
            return Err(too_large(limits::APPLE_BYTES, "export the recent days with another app"));
        }
    }
}

fn damaged(cause: &str) -> InputError {
    InputError::Syntax(format!(
        "this Apple Health export is damaged or cut short ({cause}); export it again"
    ))
}

/// Passes over the DTD, which some versions of iOS write malformed.
fn skip_to_root(text: &mut impl BufRead) -> Result<(), InputError> {
    let mut matched = 0;
    for byte in text.take(MEGABYTE).bytes() {
        let byte = byte.map_err(unreadable)?;
        matched = if byte == ROOT[matched] { matched + 1 } else { usize::from(byte == b'<') };
        if matched == ROOT.len() {
            return Ok(());
        }
    }
    Err(InputError::Syntax(
        "this XML or HTML file has no <HealthData>; give Apple Health's export.xml, FHIR as \
         JSON, or a table as CSV"
            .into(),
    ))
}

fn read_record(tag: &BytesStart, types: &mut Types, ledger: &mut Ledger) -> Result<(), InputError> {
    // Some versions repeat an attribute.
    let attribute = |name: &str| {
        let found = tag.attributes().with_checks(false).flatten().find(|it| it.key.0 == name);
        found.map(|it| it.value).unwrap_or_default()
    };
    let identifier = attribute("type");
    if !types.contains_key(&*identifier) {
        if types.len() == MOST_TYPES || identifier.len() > 200 {
            return Err(damaged("its types of record are not Apple's"));
        }
        let name = excerpt(identifier.rsplit("TypeIdentifier").next().unwrap_or_default());
        let found = ledger.vocabulary.by_apple_type(&identifier);
        let target = ledger.settle(&name, found, &attribute("value"));
        types.insert(identifier.to_string(), (name, target));
    }
    let Some((name, Some(target))) = types.get(&*identifier) else { return Ok(()) };
    let (value, start) = (attribute("value"), attribute("startDate"));
    let Some(stamp) = Stamp::from_iso(&start) else {
        ledger.fault(None, 0, &format!("{name} has {} for its date", quote(&start)));
        return Ok(());
    };
    let measurements = match target {
        Target::Measurements(measurements) => measurements,
        Target::Finding(finding) if !value.ends_with("NotPresent") => {
            ledger.add_finding(stamp.date, *finding);
            return Ok(());
        }
        _ => return Ok(()),
    };
    if value.is_empty() {
        ledger.tally(NoteKind::Skipped, "Records with no value".into());
        return Ok(());
    }
    let Ok(mut number) = value.parse::<Number>() else {
        ledger.fault(Some(stamp.date), 0, &format!("{name} {} is not a number", quote(&value)));
        return Ok(());
    };
    let unit = attribute("unit").replace("&lt;", "<").replace("&gt;", ">");
    // Apple writes 97% as 0.97.
    if unit == "%" && (Decimal::ZERO..=Decimal::ONE).contains(&number.0) {
        number.0 *= Decimal::ONE_HUNDRED;
    }
    let unit = Some(excerpt(&unit)).filter(|unit| !unit.is_empty());
    let series = |&measurement: &usize| {
        (
            Series { measurement, column: name.clone(), unit: unit.clone(), second_best: false },
            number,
        )
    };
    ledger.add(Row {
        stamp,
        line: 0,
        values: measurements.iter().map(series).collect(),
        identity: "",
    })
}
