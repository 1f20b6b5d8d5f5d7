//! A hospital's staff, and their keys.

mod joining;
mod posts;

pub(crate) use super::audit::Actor;
pub(crate) use super::sessions::{Caller, Employment};
