//! An entry of the catalogue.

use std::ops::RangeInclusive;

/// A measurement that many pathways ask for.
#[derive(Debug)]
pub struct Vital {
    pub id: &'static str,
    pub label: &'static str,
    /// A UCUM code.
    pub unit: &'static str,
    pub loinc: &'static [&'static str],
    pub(super) decimals: u32,
    /// The plausible range, in steps of the last decimal.
    pub(super) steps: RangeInclusive<i64>,
    /// The units that people use, each with the bare numbers that could well be in it.
    pub(super) everyday: &'static [(&'static str, RangeInclusive<f64>)],
    pub(super) bridge: Option<Bridge>,
    /// Names and abbreviations, as [`crate::words::key`] writes them. Apple Health's identifiers are among them.
    pub(crate) names: &'static str,
}

/// A conversion between dimensions that holds for one substance: `to` = `from` × `factor` + `offset`.
#[derive(Debug)]
pub(super) struct Bridge {
    pub(super) from: &'static str,
    pub(super) to: &'static str,
    /// In millionths, like `offset`.
    pub(super) factor: i64,
    pub(super) offset: i64,
}
