//! The demo's folder.

use std::fs::{self, DirBuilder, File, TryLockError};
use std::io;
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use pmed_crypto::{KgcKey, PublicParams};

use crate::cli::{bad_input, kgc, terminal};
use crate::keys::{self, Ceremony, ShortKeys};

/// Marks the folder as a demo's, and is locked while that demo runs.
const LOCK: &str = "pmed-demo.lock";
const KEYS: &str = "keys";
const NEW_KEYS: &str = "keys.new";
const POSTGRES: &str = "postgres";
const LOGS: &str = "logs";
const EXAMPLES: &str = "examples";
const SIGN_INS: &str = "sign-ins.json";
const NEW_SIGN_INS: &str = "sign-ins.new.json";

pub(super) struct Folder {
    dir: PathBuf,
    _lock: File,
}

impl Folder {
    /// Makes the folder if need be, and keeps other demos out of it.
    pub(super) fn claim(dir: &Path) -> Result<Self> {
        let shown = dir.display();
        let ours = [KEYS, NEW_KEYS, POSTGRES, LOGS, EXAMPLES, SIGN_INS, NEW_SIGN_INS];
        if !dir.join(LOCK).exists()
            && let Some(name) = ours.iter().find(|name| dir.join(name).exists())
        {
            return Err(bad_input(format!(
                "{shown} is not a demo's folder, and the demo would write over its {name}; \
                 choose a new folder with --dir"
            )));
        }
        let lock = make_private(dir)
            .and_then(|()| File::create(dir.join(LOCK)))
            .map_err(|error| bad_input(format!("cannot use the folder {shown}: {error}")))?;
        match lock.try_lock() {
            Err(TryLockError::WouldBlock) => bail!(
                "another demo is running in {shown}; stop it, or choose another --dir and --port"
            ),
            other => other.with_context(|| format!("cannot lock {shown}"))?,
        }
        for name in [LOGS, EXAMPLES] {
            make_private(&dir.join(name)).with_context(|| format!("cannot write to {shown}"))?;
        }
        Ok(Self { dir: dir.to_owned(), _lock: lock })
    }

    /// Runs the key ceremony unless it has been run, and returns the keys' fingerprint.
    pub(super) async fn keys(&self, insecure_bits: Option<usize>) -> Result<String> {
        let (keys, staging) = (self.dir.join(KEYS), self.dir.join(NEW_KEYS));
        if !keys.exists() {
            terminal::note("Making the keys...");
            if staging.exists() {
                fs::remove_dir_all(&staging)?;
            }
            kgc::ceremony(&staging, insecure_bits.unwrap_or(PublicParams::DEFAULT_BITS)).await?;
            fs::rename(&staging, &keys)?;
        }
        let short = if insecure_bits.is_some() { ShortKeys::Allow } else { ShortKeys::Refuse };
        Ok(Ceremony::load(&keys, short)?.cp.system().fingerprint())
    }

    pub(super) fn key(&self, file: &str) -> PathBuf {
        self.dir.join(KEYS).join(file)
    }

    pub(super) fn kgc_key(&self) -> Result<KgcKey> {
        keys::load_kgc(&self.key(keys::KGC_FILE))
    }

    pub(super) fn postgres(&self) -> PathBuf {
        self.dir.join(POSTGRES)
    }

    pub(super) fn log(&self, role: &str) -> PathBuf {
        self.dir.join(LOGS).join(format!("{role}.log"))
    }

    pub(super) fn example(&self, file: &str) -> PathBuf {
        self.dir.join(EXAMPLES).join(file)
    }

    /// It exists once the samples are all in.
    pub(super) fn sign_ins(&self) -> PathBuf {
        self.dir.join(SIGN_INS)
    }

    pub(super) fn unfinished_sign_ins(&self) -> PathBuf {
        self.dir.join(NEW_SIGN_INS)
    }

    /// Has the samples made again, with the same passwords.
    pub(super) fn mark_unseeded(&self) -> io::Result<()> {
        if self.sign_ins().exists() {
            fs::rename(self.sign_ins(), self.unfinished_sign_ins())?;
        }
        Ok(())
    }
}

fn make_private(dir: &Path) -> io::Result<()> {
    DirBuilder::new().recursive(true).mode(0o700).create(dir)
}
