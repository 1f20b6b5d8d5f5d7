//! Collects one file's readings as a reader finds them, keeping only the most recent days.

mod close;
mod columns;
mod days;
mod notes;
mod parts;
mod series;
mod state;
mod values;
mod vetting;

pub(crate) use self::days::Row;
pub(crate) use self::state::{Field, Ledger, Series, SeriesId, Tag, Vetted};
