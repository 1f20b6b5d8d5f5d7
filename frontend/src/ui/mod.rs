//! Small components that all pages share. Their styles are in `static/components.css`.

mod action;
mod dialog;
mod feedback;
mod field;
mod files;
pub(crate) mod icons;
mod load;
mod page;
mod qr;
mod search;
mod toast;

pub(crate) use action::{Action, Confirm, Form, progress_bar, set, task, use_action};
pub(crate) use dialog::Dialog;
pub(crate) use feedback::{Empty, Loading, Notice, ProgressBar, Tone, lines, sentence};
pub(crate) use field::{Checkbox, Select, TextField, use_id};
pub(crate) use files::{FileButton, copy_link, download, file_name, read_small_file};
pub(crate) use icons::icon;
pub(crate) use load::{retry_failed_loads, use_live, use_load};
pub(crate) use page::{
    PAGE_SIZE, Page, TableRow, facts, pager, section, table, two_lines, use_title, warn_on_leaving,
};
pub(crate) use qr::qr_code;
pub(crate) use search::use_search;
pub(crate) use toast::{Toasts, toast};
