//! Numbers as people and spreadsheets write them.

use pmed_model::{InputError, Number};

use crate::catalogue::{Scale, Unit, same_unit, unit_label};
use crate::choices::DecimalMark;
use crate::words::{among, fold, quote};

/// A number and what follows it.
#[derive(Debug, PartialEq)]
pub(crate) struct Amount {
    pub(crate) value: Number,
    /// The mark that `value` takes for the decimal one.
    pub(crate) mark: Option<DecimalMark>,
    /// The value if that mark groups thousands instead, as it may in 1,234.
    pub(crate) if_grouped: Option<Number>,
    /// Folded.
    pub(crate) suffix: String,
}

impl Amount {
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let text = fold(text);
        // Spreadsheets keep a cell as text with ="12" or '12.
        let text = text.trim().trim_start_matches(['=', '\'']).trim_matches('"');
        let (sign, text) = match text.strip_prefix('-') {
            Some(rest) => ("-", rest),
            None => ("", text.strip_prefix('+').unwrap_or(text)),
        };
        let (digits, rest) = split_digits(text)?;
        let (exponent, suffix) = split_exponent(rest);
        let number = |whole: &str, fraction: &str| {
            let text = format!("{sign}0{whole}.{fraction}");
            format!("{}{exponent}", text.trim_end_matches('.')).parse::<Number>().ok()
        };
        let suffix = suffix.trim().to_owned();
        let Some(last) = digits.rfind(['.', ',']) else {
            return Some(Self {
                value: number(&digits, "")?,
                mark: None,
                if_grouped: None,
                suffix,
            });
        };
        let (whole, mark, fraction) = (&digits[..last], &digits[last..=last], &digits[last + 1..]);
        if whole.contains(mark) {
            let value = number(&ungrouped(&digits, mark)?, "")?;
            return Some(Self { value, mark: None, if_grouped: None, suffix });
        }
        let (decimal, other) =
            if mark == "." { (DecimalMark::Point, ",") } else { (DecimalMark::Comma, ".") };
        let whole = if whole.contains(other) { ungrouped(whole, other)? } else { whole.into() };
        let if_grouped = ungrouped(&digits, mark).filter(|_| exponent.is_empty());
        let if_grouped = if_grouped.and_then(|all| number(&all, ""));
        Some(Self { value: number(&whole, fraction)?, mark: Some(decimal), if_grouped, suffix })
    }

    /// Whether `text` is a number, alone or with a known unit.
    pub(crate) fn fills(text: &str) -> bool {
        Self::parse(text).is_some_and(|it| it.suffix.is_empty() || Unit::find(&it.suffix).is_some())
    }

    /// The unit after the number, if any. `Err` if what follows is something else.
    pub(crate) fn unit(&self, scale: &Scale) -> Result<Option<&str>, ()> {
        let out_of_max = format!("/{}", scale.measurement.max.0.normalize());
        match self.suffix.as_str() {
            "" => Ok(None),
            suffix if among("° deg degrees grad", suffix) || suffix == out_of_max => Ok(None),
            suffix if Unit::find(suffix).is_some() => Ok(Some(suffix)),
            suffix if suffix.starts_with(['<', '{']) => Err(()),
            suffix => same_unit(suffix, &scale.measurement.unit).then_some(Some(suffix)).ok_or(()),
        }
    }

    /// The value, or `None` if the mark could be of either kind and both values are plausible.
    pub(crate) fn likely_value(&self, scale: &Scale, unit: &str) -> Option<Number> {
        let fits = |value| scale.convert(value, unit).is_some_and(|it| scale.is_plausible(it));
        match self.if_grouped.filter(|&grouped| fits(grouped)) {
            Some(grouped) => (!fits(self.value)).then_some(grouped),
            None => Some(self.value),
        }
    }
}

/// The leading digits and marks, without the spaces or apostrophes that group thousands.
fn split_digits(text: &str) -> Option<(String, &str)> {
    let mut digits = String::new();
    for (at, letter) in text.char_indices() {
        let after = text[at + letter.len_utf8()..].bytes().take_while(u8::is_ascii_digit).count();
        match letter {
            '0'..='9' => digits.push(letter),
            '.' | ',' if after > 0 => digits.push(letter),
            '.' | ',' if at + 1 == text.len() => {}
            ' ' | '\'' | '’' if after == 3 && !digits.contains(['.', ',']) => {}
            _ => return (!digits.is_empty()).then(|| (digits, &text[at..])),
        }
    }
    (!digits.is_empty()).then_some((digits, ""))
}

fn split_exponent(text: &str) -> (&str, &str) {
    let Some(signed) = text.strip_prefix('e') else { return ("", text) };
    let unsigned = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    match unsigned.bytes().take_while(u8::is_ascii_digit).count() {
        digits @ 1..=3 => text.split_at(text.len() - unsigned.len() + digits),
        _ => ("", text),
    }
}

/// The digits alone, if `mark` parts them into thousands.
fn ungrouped(digits: &str, mark: &str) -> Option<String> {
    let mut groups = digits.split(mark);
    let first = groups.next()?;
    let is_grouped = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && groups.all(|group| group.len() == 3);
    Some(digits.replace(mark, "")).filter(|all| is_grouped && !all.contains(['.', ',']))
}

/// A typed number with a decimal point or comma. "1,234" is refused, since it has two readings.
pub fn parse_number(text: &str) -> Option<Number> {
    let amount = Amount::parse(text).filter(|amount| amount.suffix.is_empty())?;
    let in_doubt = amount.if_grouped.is_some() && amount.mark == Some(DecimalMark::Comma);
    (!in_doubt).then_some(amount.value)
}

impl Scale<'_> {
    /// What a patient typed in `unit`, in the pathway's unit. It is not rounded, and may be extreme.
    pub fn parse(&self, text: &str, unit: &str) -> Result<Number, InputError> {
        self.typed(text, unit).map(|(_, _, value)| value)
    }

    /// What a patient typed in `unit`, as a query sends it: converted, rounded and plausible.
    pub fn read(&self, text: &str, unit: &str) -> Result<Number, InputError> {
        let (typed, unit, value) = self.typed(text, unit)?;
        if self.is_plausible(value) {
            return Ok(value.rounded(self.measurement.decimals));
        }
        let likelier = self.likelier_unit(typed).filter(|other| !same_unit(other, &unit));
        let hint = likelier.map(|other| format!(" Is it in {}?", unit_label(other)));
        let range = self.range_in(&unit);
        Err(InputError::Value(format!("{typed} is outside {range}.{}", hint.unwrap_or_default())))
    }

    /// The number as typed, its unit, and its value in the pathway's.
    fn typed(&self, text: &str, unit: &str) -> Result<(Number, String, Number), InputError> {
        let refuse = InputError::Value;
        let not_a_number = || refuse(format!("{} is not a number.", quote(text.trim())));
        let amount = Amount::parse(text).ok_or_else(not_a_number)?;
        let unit = amount.unit(self).map_err(|()| not_a_number())?.unwrap_or(unit);
        let typed = amount.likely_value(self, unit).ok_or_else(|| {
            refuse("Write it with no thousands mark, or with another number of decimals.".into())
        })?;
        let value = self.convert(typed, unit);
        let value =
            value.ok_or_else(|| refuse(format!("{} is not a unit of this.", unit_label(unit))))?;
        Ok((typed, unit.to_owned(), value))
    }

    fn likelier_unit(&self, bare: Number) -> Option<&str> {
        let own = self.is_plausible(bare).then_some(self.measurement.unit.as_str());
        own.or(self.rival_units(bare).first().copied())
    }
}
