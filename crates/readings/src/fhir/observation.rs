//! One Observation with its components.

use pmed_model::InputError;

use super::elements;
use super::resources::{Observation, Part};
use crate::account::NoteKind;
use crate::cell::{Cell, Gathered};
use crate::choices::DecimalMark;
use crate::dates::Stamp;
use crate::ledger::{Field, Ledger, Row, Tag};
use crate::vocabulary::{Circumstance, Heading, Target};
use crate::words::{excerpt, is_loinc, quote, words};

/// SNOMED CT's "Present" and "Absent", which often come with no words.
const ANSWERS: [(&str, &str); 2] = [("52101004", "present"), ("2667000", "absent")];

pub(super) fn read(
    id: Option<&str>,
    observation: &Observation,
    main: &Part,
    ledger: &mut Ledger,
) -> Result<(), InputError> {
    let texts = observation.others.values().map(String::as_str).chain([main.code.label()]);
    let mut texts = texts.filter(|_| ledger.vocabulary.has_circumstances());
    let tag = texts.find_map(|text| Some((Circumstance::of(&words(text))?, text.to_owned())));
    let parts = std::iter::once(main)
        .filter(|main| observation.component.is_empty() || value(main).is_some());
    let wanted: Vec<_> = parts
        .chain(&observation.component)
        .filter_map(|it| identify(it, tag.as_ref(), ledger))
        .collect();
    if wanted.is_empty() {
        return Ok(());
    }
    let is_modified = |part: &Part| !part.modifier_extension.is_empty();
    if is_modified(main)
        || observation.component.iter().any(is_modified)
        || !observation.focus.is_empty()
    {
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
    let watch =
        |(name, text): (&String, &'_ String)| ledger.watch(name, elements::bearing(name), text);
    let fields: Vec<Option<Field>> = observation.others.iter().map(watch).collect();
    let fields = fields.into_iter().zip(observation.others.values());
    let fields: Vec<(Field, &str)> =
        fields.filter_map(|(field, text)| Some((field?, &**text))).collect();
    let vetted = ledger.is_chosen(&fields).then(|| ledger.vet(stamp, 0, &fields)).flatten();
    let Some(vetted) = vetted else { return Ok(()) };
    let mut gathered = Gathered::new(stamp, 0, Some(DecimalMark::Point));
    for (part, name, target) in wanted {
        let Some(text) = value(part) else {
            if part.value_range.is_some()
                || part.value_ratio.is_some()
                || part.value_sampled_data.is_some()
            {
                let problem =
                    format!("{} is a range, a ratio or a series, not one value", quote(&name));
                ledger.fault(Some(stamp.date), 0, &problem);
            } else {
                let text = "Observations or components with an absent value";
                ledger.tally(NoteKind::Skipped, text.into());
            }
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
    let (identity, is_record) = (id.unwrap_or_default(), id.is_some());
    ledger.add(Row {
        stamp,
        line: 0,
        values: &gathered.values,
        vetted: &vetted,
        identity,
        is_record,
    })
}

/// Measurements go by LOINC code alone. Findings, which have no codes, go by name.
fn identify<'a>(
    part: &'a Part,
    tag: Option<&Tag>,
    ledger: &mut Ledger,
) -> Option<(&'a Part, String, Target)> {
    let vocabulary = ledger.vocabulary;
    let mut codes = part.code.loinc();
    codes.retain(|code| is_loinc(code));
    let label = part.code.label();
    let name = format!("{} {label}", codes.first().unwrap_or(&"(no LOINC code)"));
    let (name, example) = (excerpt(name.trim()), value(part).unwrap_or_default());
    let is_an_answer = part.value_boolean.is_some() || part.value_codeable_concept.is_some();
    if let Some(finding) = vocabulary.finding(label).filter(|_| is_an_answer) {
        let target = ledger.settle(&name, Some(Target::Finding(finding)), &example)?;
        return Some((part, name, target));
    }
    // A meter gives the code of any glucose, and says apart that it was taken fasting.
    let of_vital =
        codes.iter().map(|code| vocabulary.near_misses(code)).find(|all| !all.is_empty());
    let of_vital =
        of_vital.map(|all| vocabulary.one_of(&all)).filter(|it| vocabulary.keeps_apart(it));
    if let (Some(of_vital), Some(tag)) = (of_vital, tag) {
        let found = codes.iter().find_map(|code| vocabulary.by_loinc(code)).unwrap_or(of_vital);
        let (name, target) = ledger.settle_tagged(&name, &found, Some(tag), &example)?;
        return Some((part, name, target));
    }
    let target = ledger.settle_coded(&name, &codes, &example)?;
    Some((part, name, target))
}

fn value(part: &Part) -> Option<String> {
    if let Some(reason) = &part.data_absent_reason {
        // The way in which a device says that it is past its range.
        let limits = [("positive-infinity", "HIGH"), ("negative-infinity", "LOW")];
        return limits.into_iter().find(|(code, _)| reason.has_code(code)).map(|(_, it)| it.into());
    }
    let concept = part.value_codeable_concept.as_ref().map(|concept| {
        let answer = ANSWERS.iter().find(|(code, _)| concept.has_code(code));
        answer.map_or(concept.label(), |(_, word)| word).to_owned()
    });
    let quantity = part.value_quantity.as_ref().and_then(|quantity| {
        let digits = quantity.value.as_ref()?.get().trim_matches('"');
        Some(format!("{}{digits}", quantity.comparator.as_deref().unwrap_or_default()))
    });
    quantity
        .or_else(|| part.value_integer.as_ref().map(|digits| digits.get().into()))
        .or_else(|| part.value_boolean.map(|flag| flag.to_string()))
        .or_else(|| part.value_string.clone())
        .or(concept.filter(|text| !text.is_empty()))
}
