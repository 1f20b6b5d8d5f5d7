//! Running a Postgres program on a folder, whoever we are.
//!
//! Postgres refuses to run as root, so root runs it as another account. That account may be unable
//! to walk to the folder (anything under `/root`), so it is handed the folder already open and
//! reaches it through `/proc/self/fd`.

use std::fs::{self, File};
use std::os::unix::fs::{MetadataExt, lchown};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, io};

use anyhow::{Context, Result};
use nix::unistd::{User, geteuid};

/// A command for `program`, and the name by which the program can reach `folder`.
///
/// The program and all its children keep `handle`, the opened folder, until they end.
pub(super) fn command(
    program: &Path,
    folder: &Path,
    handle: File,
    log: &File,
) -> Result<(Command, PathBuf)> {
    let mut command = Command::new("/bin/sh");
    command.args(["-c", r#"exec "$0" "$@" 9<&0 </dev/null"#]).arg(program);
    command.stdin(handle).stdout(log.try_clone()?).stderr(log.try_clone()?);
    command.current_dir("/").env("LC_ALL", "C");
    for (name, _) in env::vars_os().filter(|(name, _)| name.as_encoded_bytes().starts_with(b"PG")) {
        command.env_remove(name);
    }
    if geteuid().is_root() {
        let (uid, gid) = unprivileged_owner(folder)?;
        command.uid(uid).gid(gid);
        if Path::new("/proc/self/fd").is_dir() {
            return Ok((command, "/proc/self/fd/9".into()));
        }
    }
    Ok((command, folder.to_owned()))
}

/// The folder's owner. A folder of root's is first given to an account without privileges.
fn unprivileged_owner(folder: &Path) -> Result<(u32, u32)> {
    let owner = fs::metadata(folder)?;
    if owner.uid() != 0 {
        return Ok((owner.uid(), owner.gid()));
    }
    let user = ["postgres", "nobody"]
        .into_iter()
        .find_map(|name| User::from_name(name).ok().flatten())
        .context("Postgres cannot run as root, and there is no user postgres or nobody")?;
    let (uid, gid) = (user.uid.as_raw(), user.gid.as_raw());
    give(folder, uid, gid)
        .with_context(|| format!("cannot give {} to the user {}", folder.display(), user.name))?;
    Ok((uid, gid))
}

/// Contents go first, so that the new owner cannot swap in a link while root is still walking.
fn give(path: &Path, uid: u32, gid: u32) -> io::Result<()> {
    if fs::symlink_metadata(path)?.is_dir() {
        for entry in fs::read_dir(path)? {
            give(&entry?.path(), uid, gid)?;
        }
    }
    lchown(path, Some(uid), Some(gid))
}
