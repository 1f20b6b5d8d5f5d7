//! Running the real `pmed` binary, to its end or as a server.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use pmed::child::{Signal, Tethered};
use pmed_testing::{PATIENCE, eventually, http};

/// The binary, with none of the developer's own settings.
pub(crate) fn pmed() -> Command {
    isolated(env!("CARGO_BIN_EXE_pmed"))
}

pub(crate) fn isolated(program: impl AsRef<OsStr>) -> Command {
    let mut command = Command::new(program);
    command.env_clear().stdin(Stdio::null());
    for name in ["PATH", "TMPDIR", "LD_LIBRARY_PATH", "LLVM_PROFILE_FILE", "PMED_POSTGRES_BIN"] {
        command.envs(std::env::var_os(name).map(|value| (name, value)));
    }
    command
}

pub(crate) trait Run {
    /// Runs the command to its end.
    fn run(&mut self) -> Ran;
}

impl Run for Command {
    fn run(&mut self) -> Ran {
        let output = self.output().unwrap();
        Ran {
            code: output.status.code(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

/// What a finished command left.
#[derive(Debug)]
pub(crate) struct Ran {
    pub(crate) code: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Ran {
    /// Asserts success and returns standard output.
    #[track_caller]
    pub(crate) fn ok(self) -> String {
        assert_eq!(self.code, Some(0), "{self:#?}");
        self.stdout
    }

    /// Asserts success and parses standard output.
    #[track_caller]
    pub(crate) fn json(self) -> serde_json::Value {
        serde_json::from_str(&self.ok()).unwrap()
    }

    /// Asserts this exit code, a message that holds `words`, and no result. Returns the message.
    #[track_caller]
    pub(crate) fn fails(self, code: i32, words: &str) -> String {
        assert!(
            self.code == Some(code) && self.stderr.contains(words) && self.stdout.is_empty(),
            "expected exit code {code} and {words:?}: {self:#?}"
        );
        self.stderr
    }
}

/// A command left running, with all its output appended to a file. Dropping it sends SIGTERM.
pub(crate) struct Server {
    pub(crate) process: Tethered,
    log: PathBuf,
}

impl Server {
    pub(crate) fn spawn(command: &mut Command, log: &Path) -> Self {
        let file = File::options().create(true).append(true).open(log).unwrap();
        command.stdout(file.try_clone().unwrap()).stderr(file);
        Self { process: Tethered::spawn(command, Signal::SIGTERM).unwrap(), log: log.to_owned() }
    }

    /// Waits until `url` answers 200. Fails with the log if the process ends first.
    pub(crate) async fn ready(&mut self, url: &str) {
        let client = http();
        eventually(url, async || {
            assert!(self.process.exited().is_none(), "the server stopped:\n{}", self.log());
            client.get(url).send().await.ok().filter(|response| response.status() == 200)
        })
        .await;
    }

    /// Sends a signal, waits for the end and returns the exit code.
    pub(crate) fn end_with(&mut self, signal: Signal) -> Option<i32> {
        self.process.signal(signal);
        self.process.wait(PATIENCE).expect("the server ends").code()
    }

    pub(crate) fn log(&self) -> String {
        String::from_utf8_lossy(&fs::read(&self.log).unwrap()).into_owned()
    }
}
