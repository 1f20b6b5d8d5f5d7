//! A demo whose database the test can look into, and users' devices to run commands on.

use std::path::Path;
use std::process::Command;

use pmed_client::{Client, Session};
use serde_json::Value;
use tempfile::TempDir;

use crate::support::{Demo, Ran, Run, checkout, database, dump, http, pmed};

pub(crate) const PASSWORD: &str = "plum river lantern";
pub(crate) const PATHWAY: &str = "testdata/vectors/paper.pathway.json";
pub(crate) const REPORTS: &str = "testdata/vectors/paper.reports.json";
/// A query that the demo's patient is certified for.
pub(crate) const PAPER_QUERY: &str = "patient query 'Paper example' examples/paper.reports.json";

pub(crate) struct World {
    pub(crate) demo: Demo,
    pub(crate) database: String,
}

impl World {
    pub(crate) async fn start(flags: &[&str]) -> Self {
        let database = database().await;
        let mut demo = Demo::spawn(|command| {
            command.args(flags).env("DATABASE_URL", &database).env("PMED_LOG", "debug")
        });
        demo.ready().await;
        Self { demo, database }
    }

    /// A session of the library that the CLI is built on, for requests that the CLI never makes.
    pub(crate) async fn session(&self, username: &str, password: &str) -> Session {
        let client = Client::connect(http(), &self.demo.url(), None).await.unwrap();
        client.sign_in(username, password).await.unwrap()
    }

    /// The rows of every table but those that change by themselves, in a fixed order.
    pub(crate) fn stored(&self) -> Vec<String> {
        let (mut rows, mut table) = (Vec::new(), "");
        let dump = dump(&self.database);
        for line in dump.lines() {
            if let Some(header) = line.strip_prefix("COPY ") {
                table = header.split(' ').next().unwrap();
            } else if line == r"\." {
                table = "";
            } else if !["", "public.sessions", "public.workers"].contains(&table) {
                rows.push(format!("{table} {line}"));
            }
        }
        assert!(!rows.is_empty());
        rows.sort();
        rows
    }
}

/// One user's computer. Commands run in the checkout, so they can name its files.
pub(crate) struct Device {
    home: TempDir,
    pub(crate) server: String,
}

impl Device {
    pub(crate) fn new(demo: &Demo) -> Self {
        Self::of(demo.url())
    }

    pub(crate) fn of(server: String) -> Self {
        Self { home: TempDir::new().unwrap(), server }
    }

    /// A device on which these sample accounts are signed in.
    pub(crate) fn with(demo: &Demo, roles: &[&str]) -> Self {
        let device = Self::new(demo);
        for role in roles {
            let account = demo.sign_in(role);
            let mut sign_in = device.command(&format!("account sign-in {}", account.username));
            sign_in.env("PMED_PASSWORD", account.password).run().ok();
        }
        device
    }

    pub(crate) fn home(&self) -> &Path {
        self.home.path()
    }

    /// `line` is split as a shell would split it.
    pub(crate) fn command(&self, line: &str) -> Command {
        let mut command = pmed();
        command.args(shlex::split(line).unwrap()).current_dir(checkout(""));
        command.env("PMED_HOME", self.home()).env("PMED_SERVER", &self.server);
        command.env("PMED_PASSWORD", PASSWORD).env("TZ", "UTC");
        command
    }

    pub(crate) fn run(&self, line: &str) -> Ran {
        self.command(line).run()
    }

    #[track_caller]
    pub(crate) fn json(&self, line: &str) -> Value {
        self.run(&format!("{line} --json")).json()
    }

    /// Writes a file, and returns its path quoted for a command line.
    pub(crate) fn file(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        let path = self.home().join(name);
        std::fs::write(&path, content).unwrap();
        shlex::try_quote(path.to_str().unwrap()).unwrap().into_owned()
    }
}

pub(crate) fn read_json(path: &str) -> Value {
    serde_json::from_slice(&std::fs::read(checkout(path)).unwrap()).unwrap()
}

/// One field of each item in a list.
#[track_caller]
pub(crate) fn column(list: &Value, field: &str) -> Value {
    list.as_array().unwrap().iter().map(|item| item[field].clone()).collect()
}

#[track_caller]
pub(crate) fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}
