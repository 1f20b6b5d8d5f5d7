//! What a patient gives to a query: a profile and days of readings, or a DNA sample.

mod action;
mod day;
mod day_card;
mod draft;
mod drop_zone;
mod earlier;
mod entry;
mod file_account;
mod file_answers;
mod file_card;
mod file_memory;
mod findings;
mod form;
mod outlook;
mod profile;
mod profile_card;
mod radios;
mod readings;
mod review;
mod sample;
mod send;
mod sitting;
mod value_field;
mod worker;

pub(super) use earlier::Earlier;
pub(crate) use form::IntakeForm;
pub(crate) use sample::SamplePicker;
