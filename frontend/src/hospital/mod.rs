//! The hospital portal.

mod autosave;
mod draft;
mod editor;
mod models;
mod patients;
mod preview;
mod protection;
mod publish;
mod requests;
mod review;
mod versions;
mod workbench;

pub(crate) use draft::DraftPage;
pub(crate) use models::Models;
pub(crate) use patients::Patients;
pub(crate) use protection::UnconfirmedKey;
pub(crate) use requests::Requests;
pub(crate) use workbench::Workbench;
