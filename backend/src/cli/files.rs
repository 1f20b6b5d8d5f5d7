//! The files that a command is given, and those that it keeps.

use std::fs::{DirBuilder, File};
use std::io::{Read, Write};
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use pmed_model::v2::Model;

use super::bad_input;

/// Far above the largest pathway that the limits allow.
const MAX_BYTES: u64 = 64 << 20;

/// Reads a small file whole. One that is missing, unreadable or huge is bad input.
pub(crate) fn read(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| bad_input(format!("cannot read {}: {error}", path.display())))?;
    if bytes.len() as u64 > MAX_BYTES {
        let limit = MAX_BYTES >> 20;
        return Err(bad_input(format!("{} is over the limit of {limit} MiB", path.display())));
    }
    Ok(bytes)
}

/// Reads a pathway or a pattern. It is not yet checked.
pub(crate) fn read_model(path: &Path) -> Result<Model> {
    Model::from_json(&read(path)?).with_context(|| path.display().to_string())
}

/// The folder for what this device remembers.
pub(crate) fn home() -> Result<PathBuf> {
    let var = |name| std::env::var_os(name).filter(|dir| !dir.is_empty()).map(PathBuf::from);
    var("PMED_HOME")
        .or_else(|| Some(var("XDG_CONFIG_HOME")?.join("pmed")))
        .or_else(|| Some(std::env::home_dir()?.join(".config/pmed")))
        .context("there is no home folder; set PMED_HOME to a folder for your sign-ins")
}

/// Writes a file in one step, and its folders if need be. Only their owner can read them.
pub(crate) fn replace_private(path: &Path, content: &[u8]) -> Result<()> {
    let replace = || -> Result<()> {
        let folder = path.parent().context("it has no folder")?;
        DirBuilder::new().recursive(true).mode(0o700).create(folder)?;
        let mut file = tempfile::NamedTempFile::new_in(folder)?;
        file.write_all(content)?;
        file.as_file().sync_all()?;
        file.persist(path)?;
        Ok(())
    };
    replace().with_context(|| format!("cannot write {}", path.display()))
}
