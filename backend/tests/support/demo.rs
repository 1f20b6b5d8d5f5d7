//! A running `pmed demo` with short keys, in a folder of its own.

use std::path::PathBuf;
use std::process::Command;

use serde::Deserialize;
use tempfile::TempDir;

use super::{Server, eventually, free_port, pmed};

pub(crate) struct Demo {
    pub(crate) server: Server,
    pub(crate) port: u16,
    /// Holds the demo's folder, and whatever else the test wants to keep.
    pub(crate) scratch: TempDir,
}

/// A sample account, from the demo's `sign-ins.json`.
#[derive(Clone, Debug, Deserialize)]
pub(crate) struct SignIn {
    pub(crate) username: String,
    pub(crate) password: String,
}

impl Demo {
    /// Starts a demo, with more flags if given, and waits until it is ready.
    pub(crate) async fn start(flags: &[&str]) -> Self {
        let mut demo = Self::spawn(|command| command.args(flags));
        demo.ready().await;
        demo
    }

    /// Starts a demo and does not wait.
    pub(crate) fn spawn(adjust: impl FnOnce(&mut Command) -> &mut Command) -> Self {
        let (scratch, port) = (TempDir::new().unwrap(), free_port());
        let log = scratch.path().join("output.log");
        let server = Server::spawn(adjust(&mut command(&scratch, port)), &log);
        Self { server, port, scratch }
    }

    /// The command that starts this demo.
    pub(crate) fn command(&self) -> Command {
        command(&self.scratch, self.port)
    }

    /// Starts it again in the same folder and on the same port, after stopping it if it runs.
    pub(crate) fn respawn(&mut self) {
        self.server.process.stop();
        let log = self.scratch.path().join("output.log");
        std::fs::remove_file(&log).unwrap();
        self.server = Server::spawn(&mut self.command(), &log);
    }

    pub(crate) async fn ready(&mut self) {
        // The CP of a demo that was just killed may still answer on this port.
        eventually("the demo's welcome", async || {
            let ended = self.server.process.exited().is_some();
            (ended || self.server.log().contains("P-Med is running")).then_some(())
        })
        .await;
        let health = format!("{}/healthz", self.url());
        self.server.ready(&health).await;
    }

    pub(crate) fn url(&self) -> String {
        format!("http://127.0.0.1:{}", self.port)
    }

    pub(crate) fn dir(&self) -> PathBuf {
        dir(&self.scratch)
    }

    /// The sample account of a role: `admin`, `hospital` or `patient`.
    pub(crate) fn sign_in(&self, role: &str) -> SignIn {
        let file = std::fs::read(self.dir().join("sign-ins.json")).unwrap();
        let all: serde_json::Value = serde_json::from_slice(&file).unwrap();
        serde_json::from_value(all[role].clone()).unwrap()
    }
}

fn dir(scratch: &TempDir) -> PathBuf {
    scratch.path().join("the demo")
}

fn command(scratch: &TempDir, port: u16) -> Command {
    let mut command = pmed();
    command.args(["demo", "--insecure-key-bits", "512", "--port", &port.to_string(), "--dir"]);
    command.arg(dir(scratch));
    command
}
