//! A key ceremony, a database, and the servers that are started on them.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use pmed::child::Signal;
use pmed::keys::{CP_FILE, CSP_FILE, Ceremony};
use tempfile::TempDir;

use crate::support::{PATIENCE, Server, database, eventually, free_port, http, pmed};

pub(crate) struct Site {
    pub(crate) dir: TempDir,
    pub(crate) database: String,
}

impl Site {
    pub(crate) async fn new() -> Self {
        Self::on(database().await)
    }

    pub(crate) fn on(database: String) -> Self {
        let dir = TempDir::new().unwrap();
        Ceremony::run(512).unwrap().save(dir.path()).unwrap();
        Self { dir, database }
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.dir.path().join(name)
    }

    pub(crate) fn csp(&self) -> Command {
        self.serve("csp", CSP_FILE)
    }

    /// `role` is `cp` or `worker`.
    pub(crate) fn platform(&self, role: &str, csp_url: &str) -> Command {
        let mut command = self.serve(role, CP_FILE);
        command.env("DATABASE_URL", &self.database).env("PMED_CSP_URL", csp_url);
        command.env("PMED_WORKER_SILENCE_SECONDS", "3");
        command
    }

    fn serve(&self, role: &str, keys: &str) -> Command {
        let mut command = pmed();
        command.args(["serve", role, "--allow-short-keys"]).env("PMED_KEYS", self.path(keys));
        command.env("PMED_LISTEN", format!("127.0.0.1:{}", free_port()));
        command
    }

    /// Starts a server with more flags, and waits until it is ready.
    pub(crate) async fn start(&self, mut command: Command, flags: &[&str]) -> Node {
        let listen = command.get_envs().find(|(name, _)| *name == "PMED_LISTEN").unwrap().1;
        let address = listen.unwrap().to_str().unwrap().to_owned();
        let metrics = format!("127.0.0.1:{}", free_port());
        command.args(flags).args(["--metrics-listen", &metrics]);
        let log = self.path(&format!("{metrics}.log"));
        let server = Server::spawn(&mut command, &log);
        let mut node =
            Node { url: format!("http://{address}"), address, metrics, server, command, log };
        node.ready().await;
        node
    }

    /// A CSP, and a CP with a worker inside.
    pub(crate) async fn start_both(&self, cp_flags: &[&str]) -> (Node, Node) {
        let csp = self.start(self.csp(), &[]).await;
        (self.start(self.platform("cp", &csp.url), cp_flags).await, csp)
    }
}

/// A running server.
pub(crate) struct Node {
    pub(crate) address: String,
    pub(crate) url: String,
    metrics: String,
    server: Server,
    command: Command,
    log: PathBuf,
}

impl Node {
    async fn ready(&mut self) {
        self.server.ready(&format!("http://{}/readyz", self.metrics)).await;
    }

    pub(crate) fn kill(&mut self) {
        assert!(self.is_running(), "it had already ended:\n{}", self.log());
        self.server.process.kill();
    }

    pub(crate) async fn restart(&mut self) {
        self.server = Server::spawn(&mut self.command, &self.log);
        self.ready().await;
    }

    pub(crate) fn is_running(&mut self) -> bool {
        self.server.process.exited().is_none()
    }

    /// Sends SIGTERM, and waits until the server has heard it.
    pub(crate) async fn terminate(&mut self) {
        self.signal(Signal::SIGTERM);
        self.logged("draining").await;
    }

    pub(crate) fn signal(&mut self, signal: Signal) {
        self.server.process.signal(signal);
    }

    pub(crate) async fn exit_code(&mut self) -> Option<i32> {
        eventually("the server to end", async || self.server.process.exited()).await.code()
    }

    pub(crate) fn log(&self) -> String {
        fs::read_to_string(&self.log).unwrap()
    }

    pub(crate) async fn logged(&self, words: &str) {
        eventually(words, async || self.log().contains(words).then_some(())).await;
    }

    /// A GET on the metrics socket.
    pub(crate) async fn probe(&self, path: &str) -> reqwest::Response {
        http().get(format!("http://{}{path}", self.metrics)).timeout(PATIENCE).send().await.unwrap()
    }

    /// A sample's value, by its name and labels as Prometheus reads them.
    pub(crate) async fn metric(&self, name: &str) -> Option<f64> {
        let text = self.probe("/metrics").await.text().await.unwrap();
        assert!(text.ends_with("\n# EOF\n"), "{text}");
        text.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(' ')?.parse().ok())
    }

    pub(crate) async fn metric_becomes(&self, name: &str, value: f64) {
        eventually(name, async || (self.metric(name).await == Some(value)).then_some(())).await;
    }
}
