//! Units, their spellings, and conversions within one dimension.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use rust_decimal::Decimal;

use crate::words::fold;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Dimension {
    Temperature,
    Pressure,
    Rate,
    Mass,
    Length,
    Fraction,
    MassPerVolume,
    AmountPerVolume,
    ChargePerVolume,
    AmountPerAmount,
    Flow,
    MassPerArea,
    Filtration,
    Time,
}
use Dimension::*;

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Unit {
    pub(crate) code: &'static str,
    label: &'static str,
    dimension: Dimension,
    /// A fraction: the size of this unit in its dimension's first.
    size: (i64, i64),
    /// What this unit shows at the first's zero, in hundredths.
    zero: i64,
    spellings: &'static str,
}

const fn unit(
    code: &'static str,
    label: &'static str,
    dimension: Dimension,
    size: (i64, i64),
    spellings: &'static str,
) -> Unit {
    Unit { code, label, dimension, size, zero: 0, spellings }
}

/// Any of the first with any of the second spells `/min`.
const COUNTED: &str = "1 count beats breaths b br resp schlage s atemzuge battements batt bat \
    latidos lat batimentos battiti atti respiraciones cycles slagen slag ud уд tep";
const PER_MINUTE: &str = "/min /minute /mn permin perminute prominute promin parminute porminuto \
    alminuto perminuut /мин";

#[rustfmt::skip]
static UNITS: &[Unit] = &[
    unit("Cel", "°C", Temperature, (1, 1), "c oc degc degreesc celsius degreescelsius gradc °с"),
    Unit { zero: 32_00, ..unit("[degF]", "°F", Temperature, (5, 9), "f of degreesf fahrenheit degreesfahrenheit") },
    Unit { zero: 27_315, ..unit("K", "K", Temperature, (1, 1), "kelvin") },
    unit("mm[Hg]", "mmHg", Pressure, (1, 1), "mm/hg torr ммртст hgmm"),
    unit("cm[Hg]", "cmHg", Pressure, (10, 1), ""),
    unit("kPa", "kPa", Pressure, (1_000_000, 133_322), ""),
    unit("/min", "/min", Rate, (1, 1), "bpm brpm rpm spm lpm ppm min-1"),
    unit("/s", "/s", Rate, (60, 1), "count/s hz"),
    unit("kg", "kg", Mass, (1, 1), "kgs kilo kilos kilogram kilograms кг"),
    unit("g", "g", Mass, (1, 1_000), "gram grams"),
    unit("[lb_av]", "lb", Mass, (45_359_237, 100_000_000), "lbs pound pounds"),
    unit("[stone_av]", "st", Mass, (635_029_318, 100_000_000), "stone stones"),
    unit("cm", "cm", Length, (1, 1), "см"),
    unit("m", "m", Length, (100, 1), ""),
    unit("mm", "mm", Length, (1, 10), ""),
    unit("[in_i]", "in", Length, (254, 100), "inch inches"),
    unit("[ft_i]", "ft", Length, (3_048, 100), "feet"),
    unit("%", "%", Fraction, (1, 1), "percent pct prozent"),
    unit("g/L", "g/L", MassPerVolume, (1, 1), ""),
    unit("g/dL", "g/dL", MassPerVolume, (10, 1), ""),
    unit("mg/dL", "mg/dL", MassPerVolume, (1, 100), "mgdl mg% mg/100ml mgperdl мг/дл"),
    unit("mg/L", "mg/L", MassPerVolume, (1, 1_000), ""),
    unit("ug/L", "µg/L", MassPerVolume, (1, 1_000_000), "ng/ml mcg/l"),
    unit("mmol/L", "mmol/L", AmountPerVolume, (1, 1), "mmol mmoll mmolperl ммоль/л"),
    unit("umol/L", "µmol/L", AmountPerVolume, (1, 1_000), "umoll micromol/l мкмоль/л"),
    unit("meq/L", "mEq/L", ChargePerVolume, (1, 1), "mval/l"),
    unit("mmol/mol", "mmol/mol", AmountPerAmount, (1, 1), ""),
    unit("L/min", "L/min", Flow, (1, 1), ""),
    unit("L/s", "L/s", Flow, (60, 1), ""),
    unit("kg/m2", "kg/m²", MassPerArea, (1, 1), "kg/m^2"),
    unit("mL/min/{1.73_m2}", "mL/min/1.73 m²", Filtration, (1, 1), "ml/min/1,73m2"),
    unit("min", "min", Time, (1, 1), "mins minutes"),
    unit("h", "h", Time, (60, 1), "hours hrs"),
];

/// A unit's spelling without case, spaces, brackets and UCUM's `{annotations}`.
pub(crate) fn spelling(text: &str) -> String {
    let mut inside = false;
    let mut plain = String::new();
    for letter in fold(text).chars() {
        match letter {
            // Apple writes a molar mass into the unit: mmol<180.15588>/L.
            '{' | '<' => inside = true,
            '}' | '>' => inside = false,
            'μ' => plain.push('u'),
            '[' | ']' | '(' | ')' | '.' | '_' => {}
            _ if inside || letter.is_whitespace() => {}
            _ => plain.push(letter),
        }
    }
    plain
}

impl Unit {
    /// The unit with this UCUM code or everyday spelling.
    pub(crate) fn find(text: &str) -> Option<&'static Self> {
        static BY_SPELLING: LazyLock<BTreeMap<String, &Unit>> = LazyLock::new(|| {
            let spellings = UNITS.iter().flat_map(|unit| {
                let all =
                    [unit.code, unit.label].into_iter().chain(unit.spellings.split_whitespace());
                all.map(spelling).chain([unit.code.into()]).map(move |text| (text, unit))
            });
            let per_minute = UNITS.iter().filter(|unit| unit.code == "/min").flat_map(|unit| {
                let counted = COUNTED.split(' ').chain([""]);
                counted.flat_map(move |what| {
                    PER_MINUTE.split(' ').map(move |per| (what.to_owned() + per, unit))
                })
            });
            spellings.chain(per_minute).collect()
        });
        BY_SPELLING.get(text).or_else(|| BY_SPELLING.get(&spelling(text))).copied()
    }

    pub(crate) fn convert(&self, value: Decimal, to: &Self) -> Option<Decimal> {
        if self.dimension != to.dimension {
            return None;
        }
        (value.checked_sub(Decimal::new(self.zero, 2))?)
            .checked_mul(Decimal::from(self.size.0) * Decimal::from(to.size.1))?
            .checked_div(Decimal::from(self.size.1) * Decimal::from(to.size.0))?
            .checked_add(Decimal::new(to.zero, 2))
    }
}

/// A UCUM code as people write it: "mmHg" for `mm[Hg]`, and nothing for a bare count or score.
pub fn unit_label(code: &str) -> &str {
    match Unit::find(code) {
        Some(unit) => unit.label,
        None if code == "1" || spelling(code).is_empty() => "",
        None => code,
    }
}
