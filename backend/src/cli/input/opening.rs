//! Opening a patient's file, which may be large.

use std::fs::File;
use std::io;
use std::os::fd::AsFd;
use std::path::Path;

use anyhow::Result;
use indicatif::ProgressBarIter;

use crate::cli::{bad_input, terminal};

/// Opens a file, or standard input for `-`, with a progress bar that follows the reading.
pub(crate) fn open(path: &Path) -> Result<ProgressBarIter<File>> {
    let file = match path == "-" {
        true => io::stdin().as_fd().try_clone_to_owned().map(File::from),
        false => File::open(path),
    };
    let opened = file.and_then(|file| Ok((file.metadata()?, file)));
    let (metadata, file) =
        opened.map_err(|error| bad_input(format!("cannot read {}: {error}", path.display())))?;
    if metadata.is_dir() {
        return Err(bad_input(format!("{} is a folder; name the files in it", path.display())));
    }
    let bar = terminal::progress(&format!("Reading {}", path.display()));
    terminal::advance(&bar, 0, metadata.len());
    Ok(bar.wrap_read(file))
}
