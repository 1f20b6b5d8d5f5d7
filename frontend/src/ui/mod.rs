//! Small components that all pages share. Their styles are in `static/components.css`.

mod dialog;
mod feedback;
mod field;
mod files;
pub(crate) mod icons;

pub(crate) use dialog::Dialog;
pub(crate) use feedback::{Empty, Loading, Notice, ProgressBar, Tone, sentence};
pub(crate) use field::{Checkbox, Select, TextField, use_id};
pub(crate) use files::{FileButton, download, file_name, read_small_file};
pub(crate) use icons::icon;
