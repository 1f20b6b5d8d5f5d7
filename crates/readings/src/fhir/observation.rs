//! One Observation with its components.

use pmed_model::InputError;

use super::resources::{Observation, Part};
use crate::NoteKind;
use crate::cell::{Cell, Gathered};
use crate::dates::Stamp;
use crate::ledger::{Ledger, Row};
use crate::vocabulary::{Heading, Target, is_loinc};
use crate::words::excerpt;

pub(super) fn read(
    observation: &Observation,
    main: &Part,
    ledger: &mut Ledger,
) -> Result<(), InputError> {
    let parts = std::iter::once(main)
        .filter(|main| observation.component.is_empty() || value(main).is_some());
    let wanted: Vec<_> =
        parts.chain(&observation.component).filter_map(|it| identify(it, ledger)).collect();
    if wanted.is_empty() {
        return Ok(());
    }
    if !observation.modifier_extension.is_empty() || !observation.focus.is_empty() {
        let text = "Observations with a modifier extension or a focus, which change their meaning";
        ledger.tally(NoteKind::Skipped, text.into());
        return Ok(());
    }
    // `issued` is when the result came out, which can be days later.
    let period = observation.effective_period.as_ref();
    let effective = (observation.effective_date_time.as_ref())
        .or(observation.effective_instant.as_ref())
        .or(period.and_then(|period| period.start.as_ref().or(period.end.as_ref())));
    let Some(stamp) = effective.and_then(|text| Stamp::from_iso(text.trim())) else {
        ledger.tally(NoteKind::Warning, "Observations that give no full date were left out".into());
        return Ok(());
    };
    let stamp = ledger.localise(stamp);
    let mut gathered = Gathered::new(stamp.date, 0, Some(crate::DecimalMark::Point));
    for (part, name, target) in wanted {
        let Some(text) = value(part).filter(|_| part.data_absent_reason.is_none()) else {
            ledger
                .tally(NoteKind::Skipped, "Observations or components with an absent value".into());
            continue;
        };
        let unit = part.value_quantity.as_ref().and_then(|quantity| quantity.unit());
        gathered.read(
            Cell { text: &text, column: &name, unit, heading: &Heading::from(target) },
            ledger,
        );
    }
    if observation.status == "preliminary" {
        ledger.tally(NoteKind::Warning, "Preliminary observations were read".into());
    }
    let identity = observation.id.as_deref().unwrap_or_default();
    ledger.add(Row { stamp, line: 0, values: gathered.values, identity })
}

/// Measurements go by LOINC code alone. Findings, which have no codes, go by name.
fn identify<'a>(part: &'a Part, ledger: &mut Ledger) -> Option<(&'a Part, String, Target)> {
    let mut codes = part.code.loinc();
    codes.retain(|code| is_loinc(code));
    let label = part.code.label();
    let name = format!("{} {label}", codes.first().unwrap_or(&"(no LOINC code)"));
    let (name, example) = (excerpt(name.trim()), value(part).unwrap_or_default());
    let target = match ledger.vocabulary.finding(label).filter(|_| part.value_boolean.is_some()) {
        Some(finding) => ledger.settle(&name, Some(Target::Finding(finding)), &example),
        None => ledger.settle_coded(&name, &codes, &example),
    };
    Some((part, name, target?))
}

fn value(part: &Part) -> Option<String> {
    let quantity = part.value_quantity.as_ref().and_then(|quantity| {
        let digits = quantity.value.as_ref()?.get().trim_matches('"');
        Some(format!("{}{digits}", quantity.comparator.as_deref().unwrap_or_default()))
    });
    quantity
        .or_else(|| part.value_integer.as_ref().map(|digits| digits.get().into()))
        .or_else(|| part.value_boolean.map(|flag| flag.to_string()))
        .or_else(|| part.value_string.clone())
}
