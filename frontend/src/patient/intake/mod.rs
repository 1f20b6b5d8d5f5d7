//! What a patient gives to a query: a profile and days of readings, or a DNA sample.

mod action;
mod changes;
mod day;
mod day_card;
mod days;
mod draft;
mod drop_zone;
mod entry;
mod file_account;
mod file_answers;
mod file_card;
mod file_memory;
mod findings;
mod form;
mod given;
mod outlook;
mod pressure;
mod profile;
mod profile_card;
mod radios;
mod readings;
mod sample;
mod send;
mod sitting;
mod unsaved;
mod value_field;
mod worker;

pub(crate) use form::IntakeForm;
pub(super) use readings::ReadingsForm;
pub(crate) use sample::SamplePicker;
