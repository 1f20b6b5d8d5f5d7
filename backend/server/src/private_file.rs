//! Files that hold secrets.

use std::fs::{self, OpenOptions};
use std::io::Write;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
use std::path::Path;

use anyhow::{Context, Result};
use pmed_model::InputError;

/// Writes a new file that only its owner can read. Fails if it exists.
pub fn write_private(path: &Path, contents: &[u8]) -> Result<()> {
    let write = || {
        let mut file = OpenOptions::new().write(true).create_new(true).mode(0o600).open(path)?;
        file.write_all(contents)?;
        file.sync_all()
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}

/// Refuses a file of secrets to which other users have access.
pub(crate) fn check_private(path: &Path, metadata: &fs::Metadata) -> Result<(), InputError> {
    // Kubernetes mounts a secret as root's, readable by the one group that the pod runs in.
    let mounted = metadata.uid() == 0 && !nix::unistd::geteuid().is_root();
    match metadata.mode() & if mounted { 0o037 } else { 0o077 } {
        0 => Ok(()),
        _ => Err(refusal(path, "other users have access to it; run `chmod 600` on it")),
    }
}

pub(crate) fn refusal(path: &Path, reason: &str) -> InputError {
    InputError::Value(format!("cannot use {}: {reason}", path.display()))
}
