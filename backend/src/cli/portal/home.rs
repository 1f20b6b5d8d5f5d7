//! What this device remembers: each server's pinned keys and who is signed in there.
//!
//! ```text
//! last-server.json
//! servers/<hash of the address>/device.json
//! servers/<hash of the address>/pin.json
//! servers/<hash of the address>/sign-ins/<username>.json
//! servers/<hash of the address>/emergency/<username>.json
//! ```

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use anyhow::{Context, Result, ensure};
use pmed_client::api::Role;
use pmed_client::{Client, SavedSession, Trust};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use uuid::Uuid;

use crate::cli::files;

const FORMAT: &str = "pmed-cli/1";
const SIGN_INS: &str = "sign-ins";
const EMERGENCY: &str = "emergency";

#[derive(Serialize, Deserialize)]
struct Stored<T> {
    format: String,
    content: T,
}

#[derive(Serialize, Deserialize)]
struct Pin {
    server: String,
    fingerprint: String,
    /// Whether the system has ever been seen to bind its records.
    #[serde(default)]
    binds: bool,
}

#[derive(Serialize, Deserialize)]
pub(super) struct SignIn {
    pub(super) username: String,
    pub(super) role: Role,
    pub(super) session: SavedSession,
}

/// The hospitals' words on when to get help at once, kept for when no server answers.
#[derive(Serialize, Deserialize)]
pub(super) struct EmergencyWords {
    pub(super) username: String,
    pub(super) by_service: BTreeMap<String, String>,
}

pub(super) struct Home(PathBuf);

impl Home {
    pub(super) fn locate() -> Result<Self> {
        files::home().map(Self)
    }

    pub(super) fn last_server(&self) -> Result<Option<String>> {
        read(&self.0.join("last-server.json"))
    }

    /// What earlier connections found.
    pub(super) fn trust(&self, server: &str) -> Result<Trust> {
        let mut trust = Trust::default();
        if let Some(Pin { fingerprint, binds, .. }) = read(&self.server(server).join("pin.json"))? {
            (trust.pin, trust.binds) = (Some(fingerprint), binds);
        }
        Ok(trust)
    }

    pub(super) fn save_pin(&self, server: &str, client: &Client) -> Result<()> {
        let pin = Pin { server: server.into(), fingerprint: client.pin(), binds: client.binds() };
        write(&self.server(server).join("pin.json"), pin)
    }

    /// The random name by which the server knows this device.
    pub(super) fn device(&self, server: &str) -> Result<Option<Uuid>> {
        read(&self.server(server).join("device.json"))
    }

    pub(super) fn save_device(&self, server: &str, device: Uuid) -> Result<()> {
        write(&self.server(server).join("device.json"), device)
    }

    /// By username.
    pub(super) fn sign_ins(&self, server: &str) -> Result<Vec<SignIn>> {
        let mut sign_ins: Vec<SignIn> = read_all(&self.server(server).join(SIGN_INS))?;
        sign_ins.sort_by(|a, b| a.username.cmp(&b.username));
        Ok(sign_ins)
    }

    pub(super) fn save_sign_in(&self, server: &str, sign_in: &SignIn) -> Result<()> {
        write(&self.of_user(server, SIGN_INS, &sign_in.username)?, sign_in)?;
        write(&self.0.join("last-server.json"), server)
    }

    pub(super) fn forget(&self, server: &str, username: &str) -> Result<()> {
        remove(&self.of_user(server, SIGN_INS, username)?)
    }

    pub(super) fn emergency_words(&self, server: &str) -> Result<Vec<EmergencyWords>> {
        read_all(&self.server(server).join(EMERGENCY))
    }

    pub(super) fn save_emergency_words(&self, server: &str, words: &EmergencyWords) -> Result<()> {
        let path = self.of_user(server, EMERGENCY, &words.username)?;
        if words.by_service.is_empty() { remove(&path) } else { write(&path, words) }
    }

    fn server(&self, server: &str) -> PathBuf {
        let hash = Sha256::digest(server);
        let name: String = hash[..12].iter().map(|byte| format!("{byte:02x}")).collect();
        self.0.join("servers").join(name)
    }

    fn of_user(&self, server: &str, folder: &str, username: &str) -> Result<PathBuf> {
        // The name comes from the server, and must not be able to lead out of the folder.
        let username = pmed_client::api::text::username(username)?;
        Ok(self.server(server).join(folder).join(format!("{username}.json")))
    }
}

fn found<T>(outcome: io::Result<T>) -> io::Result<Option<T>> {
    match outcome {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        other => other.map(Some),
    }
}

fn read<T: DeserializeOwned>(path: &Path) -> Result<Option<T>> {
    let parse = || -> Result<Option<T>> {
        let Some(bytes) = found(fs::read(path))? else { return Ok(None) };
        let stored: Stored<serde_json::Value> = serde_json::from_slice(&bytes)?;
        ensure!(stored.format == FORMAT, "it was written by a newer version of pmed");
        Ok(Some(serde_json::from_value(stored.content)?))
    };
    parse().with_context(|| format!("cannot read {} (mend or delete it)", path.display()))
}

fn read_all<T: DeserializeOwned>(folder: &Path) -> Result<Vec<T>> {
    let entries =
        found(fs::read_dir(folder)).with_context(|| format!("cannot read {}", folder.display()))?;
    let mut all = Vec::new();
    for entry in entries.into_iter().flatten() {
        let path = entry?.path();
        if path.extension().is_some_and(|extension| extension == "json") {
            all.extend(read(&path)?);
        }
    }
    Ok(all)
}

fn remove(path: &Path) -> Result<()> {
    found(fs::remove_file(path)).with_context(|| format!("cannot delete {}", path.display()))?;
    Ok(())
}

fn write(path: &Path, content: impl Serialize) -> Result<()> {
    files::replace_private(path, &serde_json::to_vec(&Stored { format: FORMAT.into(), content })?)
}
