//! The demo's CP and CSP, as child processes.

use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use anyhow::Result;
use pmed_client::api::Engine;
use pmed_local::daemon::Daemon;

use super::folder::Folder;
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
        let mut command =
            Daemon::command(&self.program, &["LIMIT_", "LOG", "TEST_CLOCK", "WEB_DIR"]);
        command.args(["serve", role, "--listen", &format!("127.0.0.1:{port}"), "--keys"]);
        command.arg(self.folder.key(key));
        // A query that is cut short goes back to the queue, so Ctrl-C need not wait for it.
        command.arg("--drain-seconds=2");
        command.args((self.engine == Engine::Paillier).then_some("--engine=paillier"));
        command.args(self.short_keys.then_some("--allow-short-keys"));
        adjust(&mut command);
        let daemon = Daemon::spawn(&role.to_uppercase(), &mut command, &self.folder.log(role))?;
        Ok(Server { url: url(port), daemon })
    }
}

pub(super) struct Server {
    pub(super) url: String,
    pub(super) daemon: Daemon,
}

impl Server {
    pub(super) async fn ready(&mut self) -> Result<()> {
        let health = format!("{}/healthz", self.url).parse()?;
        let http = http_client(&health, None)?;
        let answers = async || {
            let reply = http.get(health.clone()).timeout(Duration::from_secs(5)).send().await;
            reply.ok()?.status().is_success().then_some(())
        };
        self.daemon.wait_for(answers).await
    }
}
