//! The hospital portal.

pub(crate) mod editor;
mod workbench;

pub(crate) use workbench::Workbench;
