//! The fields beside a reading: a table's other columns, Apple's metadata, FHIR's elements.
//!
//! None is taken to be harmless because it is unknown. A field's name gives its [`Bearing`], each
//! of its values gets a [`Verdict`], and a [`Survey`] of all its values finds one that splits the rows.

mod bearing;
pub(crate) mod lists;
mod survey;

pub(crate) use self::bearing::{Bearing, Verdict, is_yes};
pub(crate) use self::survey::{Span, Survey, is_plain};
