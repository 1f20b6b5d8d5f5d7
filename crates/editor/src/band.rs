//! Numbers and bands as people type them: "≤ 8", "9–11", "≥ 25".

use pmed_model::v2::{Measurement, Number, Range, limits};

use crate::{Bound, Side};

pub fn parse_number(typed: &str) -> Result<Number, String> {
    // Files hold numbers as floats, which keep this many digits exactly.
    let is_short = |number: &Number| number.0.mantissa().abs() < 10_i128.pow(15);
    pmed_readings::parse_number(typed)
        .filter(is_short)
        .ok_or_else(|| "Enter a number, such as 7.5 or 1200.".into())
}

const SIGNS: [(&str, Side, bool); 6] = [
    (">=", Side::Lower, true),
    ("≥", Side::Lower, true),
    (">", Side::Lower, false),
    ("<=", Side::Upper, true),
    ("≤", Side::Upper, true),
    ("<", Side::Upper, false),
];

/// Any number of bands, with "or" between them.
pub(crate) fn parse(typed: &str) -> Result<Vec<Range>, String> {
    let typed = typed.to_lowercase();
    typed
        .split("or")
        .filter(|_| !typed.trim().is_empty())
        .map(|part| parse_one(part.trim()))
        .collect()
}

fn parse_one(text: &str) -> Result<Range, String> {
    let range = signed(text).or_else(|| span(text)).ok_or("Write it like 9-11, <= 8 or > 24.")?;
    match (Side::Lower.of(&range), Side::Upper.of(&range)) {
        (Some(low), Some(high)) if low.value >= high.value && !range.contains(low.value) => {
            Err("Put the lower number first.".to_owned())
        }
        _ => Ok(range),
    }
}

/// "> 5", or "> 5 and ≤ 7".
fn signed(text: &str) -> Option<Range> {
    let mut range = Range::default();
    for part in text.split("and").map(str::trim) {
        let &(sign, side, inclusive) = SIGNS.iter().find(|(sign, ..)| part.starts_with(sign))?;
        let value = parse_number(part[sign.len()..].trim()).ok()?;
        side.of(&range)
            .is_none()
            .then(|| side.set(&mut range, Some(Bound { value, inclusive })))?;
    }
    Some(range)
}

/// "9–11", "-3 to -1", or one number.
fn span(text: &str) -> Option<Range> {
    let text = text.replace("to", "–");
    let dash = text.char_indices().skip(1).find(|(_, letter)| "-–—".contains(*letter));
    let ends = dash.map_or([&*text; 2], |(at, dash)| [&text[..at], &text[at + dash.len_utf8()..]]);
    let [low, high] = ends.map(|end| parse_number(end.trim()).ok());
    Some(Range { gte: Some(low?), lte: Some(high?), ..Range::default() })
}

pub(crate) fn write(ranges: &[Range]) -> String {
    let one = |range: &Range| match [Side::Lower, Side::Upper].map(|side| side.of(range)) {
        [Some(low), Some(high)] if low.inclusive && high.inclusive => match (low.value, high.value)
        {
            (low, high) if low == high => low.to_string(),
            (low, high) if low < 0.into() => format!("{low} to {high}"),
            (low, high) => format!("{low}–{high}"),
        },
        _ => {
            let bounds = [Side::Lower, Side::Upper].into_iter().filter_map(|s| s.describe(range));
            bounds.collect::<Vec<_>>().join(" and ")
        }
    };
    let bands: Vec<String> = ranges.iter().map(one).filter(|band| !band.is_empty()).collect();
    bands.join(" or ")
}

/// The values that a measurement can have, cut into runs that lie in the same number of `bands`.
/// Each is its first value, its last, and that number.
pub(crate) fn runs(measurement: &Measurement, bands: &[Range]) -> Vec<(Number, Number, usize)> {
    let mut values: Vec<Number> = match &measurement.options {
        Some(choices) => choices.iter().map(|choice| choice.value).collect(),
        None => {
            // The count can change only next to a bound.
            let decimals = measurement.decimals.min(limits::DECIMALS);
            let mut step = Number::from(1).0;
            step.set_scale(decimals).expect("the decimals are few");
            let bounds = bands.iter().flat_map(|r| [r.gte, r.gt, r.lte, r.lt]).flatten();
            let near = bounds.chain([measurement.min, measurement.max]).flat_map(|bound| {
                let mut at = bound.rounded(decimals).0;
                at.rescale(decimals);
                [at.saturating_sub(step), at, at.saturating_add(step)].map(Number)
            });
            near.filter(|value| (measurement.min..=measurement.max).contains(value)).collect()
        }
    };
    values.sort_unstable();
    let depth = |value: Number| bands.iter().filter(|band| band.contains(value)).count();
    let runs = values.chunk_by(|one, next| depth(*one) == depth(*next));
    runs.map(|run| (run[0], run[run.len() - 1], depth(run[0]))).collect()
}
