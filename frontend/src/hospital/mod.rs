//! The hospital portal.

mod autosave;
mod draft;
pub(crate) mod editor;
mod models;
mod publish;
mod requests;
mod workbench;

pub(crate) use draft::DraftPage;
pub(crate) use models::Models;
pub(crate) use requests::{Patients, Requests};
pub(crate) use workbench::Workbench;
