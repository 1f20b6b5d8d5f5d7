//! Finding the installed Postgres programs.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Result, bail};

/// Names the folder that holds `initdb` and `postgres`, when they are somewhere unusual.
const OVERRIDE: &str = "PMED_POSTGRES_BIN";

/// Folders with one entry per installed version, and how those entries' names start.
const VERSIONED: [(&str, &str); 7] = [
    ("/usr/lib/postgresql", ""),                          // Debian, Ubuntu
    ("/usr", "pgsql-"),                                   // the project's own RPMs
    ("/usr/lib", "postgresql"),                           // openSUSE
    ("/opt/homebrew/opt", "postgresql"),                  // Homebrew on Apple silicon
    ("/usr/local/opt", "postgresql"),                     // Homebrew on Intel
    ("/opt/local/lib", "postgresql"),                     // MacPorts
    ("/Applications/Postgres.app/Contents/Versions", ""), // Postgres.app
];

/// One installed version of the Postgres server.
#[derive(Clone, Debug)]
pub struct Installation {
    bin: PathBuf,
    major: u32,
}

impl Installation {
    /// The newest installed version, or the one that can open data of version `major`.
    pub fn find(major: Option<u32>) -> Result<Self> {
        let found: Vec<_> = candidates().iter().filter_map(|bin| Self::at(bin)).collect();
        let usable = found.iter().filter(|one| major.is_none_or(|major| major == one.major));
        if let Some(newest) = usable.max_by_key(|one| one.major) {
            return Ok(newest.clone());
        }
        match (major, env::var_os(OVERRIDE)) {
            (Some(major), _) if !found.is_empty() => bail!(
                "this database was made by Postgres {major}, which is not installed; \
                 install it, or start again in an empty folder"
            ),
            (_, Some(bin)) => {
                bail!("{OVERRIDE} is {}, which holds no initdb and postgres", bin.display())
            }
            _ => bail!(
                "Postgres is not installed. Install it (apt-get install postgresql, or brew \
                 install postgresql), set {OVERRIDE} to the folder that holds its initdb, or set \
                 DATABASE_URL to a database of your own"
            ),
        }
    }

    /// The path of one of its programs, such as `pg_dump`.
    pub fn program(&self, name: &str) -> PathBuf {
        self.bin.join(name)
    }

    fn at(bin: &Path) -> Option<Self> {
        // Package managers link single programs into PATH; their siblings are by the link's target.
        let bin = bin.join("initdb").canonicalize().ok()?.parent()?.to_owned();
        let version = Command::new(bin.join("postgres")).arg("--version").output().ok()?;
        Some(Self { bin, major: major_version(str::from_utf8(&version.stdout).ok()?)? })
    }
}

fn candidates() -> Vec<PathBuf> {
    if let Some(bin) = env::var_os(OVERRIDE) {
        return vec![bin.into()];
    }
    let mut folders: Vec<_> = env::split_paths(&env::var_os("PATH").unwrap_or_default()).collect();
    folders.push("/usr/local/pgsql/bin".into());
    for (parent, prefix) in VERSIONED {
        let entries = fs::read_dir(parent).into_iter().flatten().flatten();
        folders.extend(
            entries
                .filter(|entry| entry.file_name().to_string_lossy().starts_with(prefix))
                .map(|entry| entry.path().join("bin")),
        );
    }
    folders
}

/// The first number in `postgres --version` or in a PG_VERSION file.
pub(super) fn major_version(text: &str) -> Option<u32> {
    text.split(|c: char| !c.is_ascii_digit()).find(|part| !part.is_empty())?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::major_version;

    #[test]
    fn reads_the_major_version() {
        assert_eq!(major_version("postgres (PostgreSQL) 15.18 (Debian 15.18-0+deb12u1)"), Some(15));
        assert_eq!(major_version("postgres (PostgreSQL) 18beta1"), Some(18));
        assert_eq!(major_version("16\n"), Some(16));
        assert_eq!(major_version(""), None);
    }
}
