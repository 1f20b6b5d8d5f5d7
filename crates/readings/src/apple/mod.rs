//! Apple Health's export.xml, streamed.

mod records;
mod symptoms;

use std::borrow::Cow;
use std::collections::HashMap;
use std::io::{BufRead, Read};

use pmed_model::InputError;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use self::records::{Kind, Record};
use crate::bytes::{MEGABYTE, too_large, unreadable};
use crate::ledger::Ledger;
use crate::limits;
use crate::words::excerpt;

const ROOT: &[u8] = b"<HealthData";
/// The most that one tag or text may take, so that no file makes the parser's buffer grow.
const TOKEN_BYTES: u64 = 8 * MEGABYTE;
const MOST_TYPES: usize = 2_000;
const MOST_METADATA: usize = 100;

#[derive(Default)]
struct Export {
    kinds: Vec<Kind>,
    by_identifier: HashMap<String, usize>,
    record: Record,
    /// The kind of `record`, while it is wanted and its metadata may yet follow.
    open: Option<usize>,
}

pub(crate) fn read(mut text: impl BufRead, ledger: &mut Ledger) -> Result<(), InputError> {
    skip_to_root(&mut text)?;
    let mut reader = Reader::from_reader(ROOT.chain(text).take(TOKEN_BYTES));
    let (mut buffer, mut export) = (Vec::new(), Export::default());
    loop {
        buffer.clear();
        reader.get_mut().set_limit(TOKEN_BYTES);
        match reader.read_event_into(&mut buffer) {
            Ok(Event::Start(tag)) if tag.name().0 == "Record" => export.open(&tag, ledger)?,
            Ok(Event::End(tag)) if tag.name().0 == "Record" => export.close(ledger)?,
            Ok(Event::Empty(tag)) if tag.name().0 == "Record" => {
                export.open(&tag, ledger)?;
                export.close(ledger)?;
            }
            Ok(Event::Start(tag) | Event::Empty(tag))
                if export.open.is_some() && tag.name().0 == "MetadataEntry" =>
            {
                export.metadata(&tag, ledger);
            }
            Ok(Event::End(tag)) if tag.name().0 == "HealthData" => break,
            Ok(Event::Empty(tag)) if tag.name().0 == "HealthData" => break,
            // Records come type by type, so half a file could lack a whole measurement.
            Ok(Event::Eof) => return Err(damaged("it ends before </HealthData>")),
            Err(error) => return Err(damaged(&excerpt(&error.to_string()))),
            Ok(_) => {}
        }
        if reader.buffer_position() > limits::APPLE_BYTES {
            return Err(too_large(limits::APPLE_BYTES, "export the recent days with another app"));
        }
    }
    export.kinds.into_iter().for_each(|kind| kind.finish(ledger));
    Ok(())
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

/// Some versions repeat an attribute.
fn attributes<'a>(tag: &'a BytesStart) -> impl Iterator<Item = (&'a str, Cow<'a, str>)> {
    let mut all = tag.attributes();
    all.with_checks(false);
    all.flatten().map(|attribute| (attribute.key.0, attribute.value))
}

fn attribute<'a>(tag: &'a BytesStart, name: &str) -> Cow<'a, str> {
    attributes(tag).find(|(key, _)| *key == name).map(|(_, value)| value).unwrap_or_default()
}

impl Export {
    fn open(&mut self, tag: &BytesStart, ledger: &mut Ledger) -> Result<(), InputError> {
        self.close(ledger)?;
        let identifier = attribute(tag, "type");
        let kind = match self.by_identifier.get(&*identifier) {
            Some(&kind) => kind,
            None if self.kinds.len() == MOST_TYPES || identifier.len() > 200 => {
                return Err(damaged("its types of record are not Apple's"));
            }
            None => {
                self.kinds.push(Kind::of(&identifier, &attribute(tag, "value"), ledger));
                self.by_identifier.insert(identifier.into_owned(), self.kinds.len() - 1);
                self.kinds.len() - 1
            }
        };
        if !self.kinds[kind].is_wanted() {
            return Ok(());
        }
        let Record { unit, start, end, value, meal, bound, fields } = &mut self.record;
        [&mut *unit, start, end, value].into_iter().for_each(String::clear);
        (*meal, *bound) = (None, "");
        fields.clear();
        for (key, text) in attributes(tag) {
            let field = match key {
                "unit" => &mut *unit,
                "startDate" => &mut *start,
                "endDate" => &mut *end,
                "value" => &mut *value,
                _ => continue,
            };
            if field.is_empty() {
                field.push_str(&text);
            }
        }
        self.open = Some(kind);
        Ok(())
    }

    fn metadata(&mut self, tag: &BytesStart, ledger: &mut Ledger) {
        if self.record.fields.len() < MOST_METADATA {
            self.record.note_metadata(&attribute(tag, "key"), &attribute(tag, "value"), ledger);
        }
    }

    fn close(&mut self, ledger: &mut Ledger) -> Result<(), InputError> {
        self.open.take().map_or(Ok(()), |kind| self.kinds[kind].read(&self.record, ledger))
    }
}
