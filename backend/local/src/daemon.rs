//! One of our own servers as a child process, with its output in a file.

use std::ffi::OsStr;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, bail};

use crate::child::{Signal, Tethered, log_tail};

pub struct Daemon {
    pub process: Tethered,
    name: String,
    log: PathBuf,
}

impl Daemon {
    /// A command without the variables that could point it at a deployment's addresses, keys or
    /// database. Of those that start with `PMED_`, it inherits the ones that go on with one of `kept`.
    pub fn command(program: impl AsRef<OsStr>, kept: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.env_remove("DATABASE_URL");
        for (variable, _) in std::env::vars_os() {
            if let Some(name) = variable.to_string_lossy().strip_prefix("PMED_")
                && !kept.iter().any(|kept| name.starts_with(kept))
            {
                command.env_remove(&variable);
            }
        }
        command
    }

    /// `name` stands for it in errors.
    pub fn spawn(name: &str, command: &mut Command, log: &Path) -> Result<Self> {
        let file = File::options().create(true).append(true).open(log)?;
        command.stdin(Stdio::null()).stdout(file.try_clone()?).stderr(file);
        let process = Tethered::spawn(command, Signal::SIGTERM)
            .with_context(|| format!("cannot start the {name}"))?;
        Ok(Self { process, name: name.into(), log: log.into() })
    }

    /// Fails if the process has ended.
    pub fn check(&mut self) -> Result<()> {
        let Some(status) = self.process.exited() else { return Ok(()) };
        let (name, log) = (&self.name, self.log.display());
        bail!("the {name} stopped ({status}). The end of {log}:{}", log_tail(&self.log))
    }

    /// Calls `ready` until it gives a value, or the process ends.
    pub async fn wait_for<T>(&mut self, ready: impl AsyncFn() -> Option<T>) -> Result<T> {
        loop {
            self.check()?;
            if let Some(value) = ready().await {
                return Ok(value);
            }
            tokio::time::sleep(Duration::from_millis(50)).await;
        }
    }
}
