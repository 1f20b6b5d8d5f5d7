//! Columns that are not recognised, yet may hold what the pathway asks for.

use pmed_model::Number;
use rust_decimal::Decimal;

use super::grid::Line;
use super::header::Header;
use crate::amount::Amount;
use crate::cell::split_pressure;
use crate::fields::Bearing;
use crate::fields::lists::OTHER_TOPICS;
use crate::vocabulary::lists::{
    CIRCUMSTANCES, HARMLESS, NOT_READINGS, OTHER_THINGS, SENSOR, VALUE,
};
use crate::vocabulary::{Heading, Target, Vocabulary};
use crate::words::{among, key, words};

/// What a column of numbers holds by the table's title: "kg" or "Morning" under "Weight".
pub(super) fn by_title(
    header: &Header,
    at: usize,
    title: &str,
    found: &[Option<Heading>],
) -> Option<Heading> {
    let vocabulary = header.vocabulary;
    let name = vocabulary.named_in(title).filter(|_| holds_numbers(header, at))?;
    let own = header.short_name(at);
    let heading = vocabulary.heading(&format!("{name} {own}"))?;
    let is_found = found.iter().flatten().any(|other| other.target == heading.target);
    let fits =
        heading.unit.as_ref().is_none_or(|unit| vocabulary.takes_unit(&heading.target, unit));
    // A bare "1" or "Count" is more likely a row's number.
    let is_a_counter = key(own).is_empty() || among("count h hour hours", &key(own));
    (fits
        && !is_found
        && !is_a_counter
        && is_plausible(vocabulary, &heading.target, header.example(at)?))
    .then_some(heading)
}

/// What to ask about a column that nothing else explains.
pub(super) fn suspect(
    header: &Header,
    at: usize,
    found: &[Option<Heading>],
    units: &[usize],
) -> Option<Heading> {
    let (vocabulary, name) = (header.vocabulary, header.short_name(at));
    let example = header.example(at).filter(|_| holds_numbers(header, at))?;
    let unit = header.unit(at);
    let by_unit = || {
        // At most "Before breakfast" or "Morning" stands beside the unit.
        let rest = words(&vocabulary.split_unit(&format!("_ {name}")).0);
        let names_nothing = |word: &String| among(HARMLESS, word) || among(CIRCUMSTANCES, word);
        let is_nameless = rest.iter().all(names_nothing) || header.is_called(at, VALUE);
        let unit = unit.as_deref().or_else(|| header.example(*units.first()?));
        let takers = vocabulary.in_unit(unit.filter(|it| is_nameless && *it != "%")?);
        let is_open = |at: &usize| {
            found.iter().flatten().all(|it| !vocabulary.measurements_of(&it.target).contains(at))
        };
        let takers: Vec<usize> = takers.into_iter().filter(is_open).collect();
        Some(vocabulary.one_of(&takers)).filter(|target| is_plausible(vocabulary, target, example))
    };
    let by_sensor = || {
        let rest = words(&vocabulary.split_unit(name).0);
        let is_a_sensors = header.says(at, SENSOR)
            && rest.iter().all(|it| among(SENSOR, it) || among(HARMLESS, it));
        let glucose =
            vocabulary.glucose().filter(|it| is_a_sensors && is_plausible(vocabulary, it, example));
        glucose.map(|target| vocabulary.doubt(target))
    };
    let by_gaps = || {
        let is_unknown = Bearing::of(name) == Bearing::Unknown && !is_something_else(name);
        let mut others =
            found.iter().enumerate().filter(|_| is_unknown && vocabulary.named_in(name).is_none());
        others.find_map(|(other, heading)| {
            let target = &heading.as_ref()?.target;
            fills_the_gaps(header.rows(), at, other).then(|| vocabulary.doubt(target.clone()))
        })
    };
    let target =
        by_name(vocabulary, name, example).or_else(by_unit).or_else(by_sensor).or_else(by_gaps)?;
    let fits = unit.as_ref().is_none_or(|unit| vocabulary.takes_unit(&target, unit));
    fits.then(|| Heading { unit, ..target.into() })
}

/// A name with unknown words beside it, such as "Anna's weight", and a number that suits it.
pub(super) fn by_name(vocabulary: &Vocabulary, name: &str, example: &str) -> Option<Target> {
    let name = vocabulary.named_in(name).filter(|_| {
        !words(name).iter().any(|word| among(OTHER_TOPICS, word) && !among(SITUATIONS, word))
    })?;
    let target = vocabulary.heading(&name)?.target;
    is_plausible(vocabulary, &target, example).then(|| vocabulary.doubt(target))
}

/// Topics that, beside a vital's name, still leave it a reading of that vital.
const SITUATIONS: &str = "cuff arm entered";

fn is_something_else(name: &str) -> bool {
    words(name).iter().any(|word| among(OTHER_THINGS, word) || among(NOT_READINGS, word))
}

fn number(cell: &str) -> Option<Number> {
    Amount::parse(cell).filter(|_| Amount::fills(cell)).map(|amount| amount.value)
}

fn holds_numbers(header: &Header, at: usize) -> bool {
    header.mostly(at, |cell| Amount::fills(cell) || split_pressure(cell).is_some())
}

/// In any of its everyday units.
fn is_plausible(vocabulary: &Vocabulary, target: &Target, example: &str) -> bool {
    if matches!(target, Target::Pressure(_)) {
        return split_pressure(example).is_some();
    }
    let suits = |at: usize, bare: Number| {
        let scale = vocabulary.scales[at];
        scale.is_plausible(bare) || !scale.rival_units(bare).is_empty()
    };
    let measurements = vocabulary.measurements_of(target);
    number(example).is_some_and(|bare| measurements.into_iter().any(|at| suits(at, bare)))
}

/// Whether column `at` has numbers like those of `other`, mostly in rows where that has none.
fn fills_the_gaps(rows: &[Line], at: usize, other: usize) -> bool {
    const SAMPLED_ROWS: usize = 2_000;
    let filled =
        |at: usize| rows.iter().filter(move |line| !line.cell(at).is_empty()).take(SAMPLED_ROWS);
    let median = |at: usize| {
        let mut numbers: Vec<Number> =
            filled(at).filter_map(|line| number(line.cell(at))).collect();
        numbers.sort_unstable();
        numbers.get(numbers.len() / 2).map(|median| median.0)
    };
    let is_alike = |(one, other): (Decimal, Decimal)| {
        one.max(other) <= one.min(other).saturating_mul(4.into())
    };
    let alone = filled(at).filter(|line| line.cell(other).is_empty()).count();
    2 * alone > filled(at).count() && median(at).zip(median(other)).is_some_and(is_alike)
}
