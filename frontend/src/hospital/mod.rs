//! The hospital portal.

mod autosave;
mod draft;
mod editor;
mod models;
mod preview;
mod publish;
mod requests;
mod review;
mod versions;
mod workbench;

pub(crate) use draft::DraftPage;
pub(crate) use models::Models;
pub(crate) use requests::{Patients, Requests};
pub(crate) use workbench::Workbench;
