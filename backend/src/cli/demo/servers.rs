//! The demo's CP and CSP, as child processes.

use std::fs::File;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, bail};
use pmed_client::api::Engine;

use super::folder::Folder;
use crate::child::{Signal, Tethered, log_tail};
use crate::cli::portal::http_client;
use crate::keys::{CP_FILE, CSP_FILE};

pub(super) fn url(port: u16) -> String {
    format!("http://127.0.0.1:{port}")
}

pub(super) struct Launcher<'a> {
    pub(super) program: PathBuf,
    pub(super) folder: &'a Folder,
    pub(super) engine: Engine,
    pub(super) short_keys: bool,
}

impl Launcher<'_> {
    pub(super) fn csp(&self, port: u16) -> Result<Server> {
        self.spawn("csp", CSP_FILE, port, |_| {})
    }

    pub(super) fn cp(&self, port: u16, csp: &Server, database: &str) -> Result<Server> {
        self.spawn("cp", CP_FILE, port, |command| {
            command.args(["--demo", "--csp-url", &csp.url]).env("DATABASE_URL", database);
        })
    }

    fn spawn(
        &self,
        role: &str,
        key: &str,
        port: u16,
        adjust: impl FnOnce(&mut Command),
    ) -> Result<Server> {
        let mut command = Command::new(&self.program);
        command.args(["serve", role, "--listen", &format!("127.0.0.1:{port}"), "--keys"]);
        command.arg(self.folder.key(key));
        // A query that is cut short goes back to the queue, so Ctrl-C need not wait for it.
        command.arg("--drain-seconds=2");
        command.args((self.engine == Engine::Paillier).then_some("--engine=paillier"));
        command.args(self.short_keys.then_some("--allow-short-keys"));
        for (name, _) in std::env::vars_os() {
            if name.to_str().is_some_and(is_for_a_deployment) {
                command.env_remove(name);
            }
        }
        adjust(&mut command);

        let log = self.folder.log(role);
        let file = File::options().create(true).append(true).open(&log)?;
        command.stdin(Stdio::null()).stdout(file.try_clone()?).stderr(file);
        let name = role.to_uppercase();
        let process = Tethered::spawn(&mut command, Signal::SIGTERM)
            .with_context(|| format!("cannot start the {name}"))?;
        Ok(Server { url: url(port), name, process, log })
    }
}

/// Settings that would point the demo's servers at other addresses, keys or databases.
fn is_for_a_deployment(variable: &str) -> bool {
    match variable.strip_prefix("PMED_") {
        Some(name) => !["LIMIT_", "LOG", "WEB_DIR"].iter().any(|kept| name.starts_with(kept)),
        None => variable == "DATABASE_URL",
    }
}

pub(super) struct Server {
    pub(super) url: String,
    name: String,
    process: Tethered,
    log: PathBuf,
}

impl Server {
    pub(super) async fn ready(&mut self) -> Result<()> {
        let health = format!("{}/healthz", self.url).parse()?;
        let http = http_client(&health, None)?;
        loop {
            self.check()?;
            let reply = http.get(health.clone()).timeout(Duration::from_secs(5)).send().await;
            if reply.is_ok_and(|reply| reply.status().is_success()) {
                return Ok(());
            }
            tokio::time::sleep(Duration::from_millis(50)).await;
        }
    }

    /// Fails if the process has ended.
    pub(super) fn check(&mut self) -> Result<()> {
        let Some(status) = self.process.exited() else { return Ok(()) };
        let (name, log) = (&self.name, self.log.display());
        bail!("the {name} stopped ({status}). The end of {log}:{}", log_tail(&self.log))
    }
}
