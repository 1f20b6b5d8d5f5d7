//! `pmed kgc init`: the key ceremony.

use std::fs::{self, DirBuilder};
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};

use anyhow::Result;
use pmed_crypto::{PublicParams, SystemKeys};
use serde_json::json;

use super::{bad_input, terminal};
use crate::keys::{CP_FILE, CSP_FILE, Ceremony, KGC_FILE};

const FILES: [&str; 3] = [CP_FILE, CSP_FILE, KGC_FILE];

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Make a new system's keys: a share for each server, and the key that signs certificates
    Init {
        /// Where to write the three key files. Keys that are already there are never overwritten
        #[arg(long)]
        dir: PathBuf,
        /// The size of the Paillier modulus: 2048, or 3072 for a wider margin
        #[arg(long, value_name = "N", default_value_t = PublicParams::DEFAULT_BITS)]
        key_bits: usize,
        /// Allow keys that are too short to protect anything. For tests
        #[arg(long, hide = true)]
        allow_short_keys: bool,
        /// Print the result as JSON
        #[arg(long)]
        json: bool,
    },
}

pub(super) async fn run(command: Command) -> Result<()> {
    let Command::Init { dir, key_bits, allow_short_keys, json } = command;
    let least = PublicParams::DEFAULT_BITS;
    if key_bits < least && !allow_short_keys {
        return Err(bad_input(format!(
            "{key_bits} bits is too short; use --key-bits {least} or 3072"
        )));
    }
    let fingerprint = ceremony(&dir, key_bits).await?.fingerprint();
    let [cp, csp, kgc] = FILES.map(|file| dir.join(file).display().to_string());
    if json {
        return terminal::print_json(&json!({
            "key_bits": key_bits,
            "fingerprint": fingerprint,
            "files": { "cp": cp, "csp": csp, "kgc": kgc },
        }));
    }
    terminal::print(format_args!(
        "Made {key_bits}-bit keys. Their fingerprint, which users can check, is\n  {fingerprint}\n\n\
         Give each file to one party, privately:\n  \
         {cp}   to the operator of the CP, for `pmed serve cp`\n  \
         {csp}  to the operator of the CSP, for `pmed serve csp`\n  \
         {kgc}  to the admin, for `pmed admin enrol`; it belongs on no server\n\n\
         Whoever holds both {CP_FILE} and {CSP_FILE} can read everything, so erase them here once \
         they are\nhanded over. None can be made again: each party keeps its own backup."
    ))
}

/// Makes keys and writes all three files to `dir`, or none.
pub(super) async fn ceremony(dir: &Path, bits: usize) -> Result<SystemKeys> {
    PublicParams::check_bits(bits).map_err(bad_input)?;
    if let Some(taken) =
        FILES.iter().map(|file| dir.join(file)).find(|path| path.is_symlink() || path.exists())
    {
        let taken = taken.display();
        return Err(bad_input(format!(
            "{taken} exists, and keys are never overwritten; choose another --dir"
        )));
    }
    let unusable = |error| bad_input(format!("cannot write to {}: {error}", dir.display()));
    DirBuilder::new().recursive(true).mode(0o700).create(dir).map_err(unusable)?;
    tempfile::tempfile_in(dir).map_err(unusable)?;

    let ceremony = {
        let _spinner = terminal::progress("Searching for safe primes");
        tokio::task::spawn_blocking(move || Ceremony::run(bits)).await??
    };
    // A full disk fails here, before any file has its real name.
    let staging = tempfile::tempdir_in(dir).map_err(unusable)?;
    ceremony.save(staging.path())?;
    for file in FILES {
        let (from, to) = (staging.path().join(file), dir.join(file));
        tempfile::TempPath::try_from_path(from)?.persist_noclobber(to)?;
    }
    fs::File::open(dir)?.sync_all()?;
    Ok(ceremony.cp.system().clone())
}
