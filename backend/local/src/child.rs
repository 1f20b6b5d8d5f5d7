//! Child processes that never outlive this one.

use std::io;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

pub use nix::sys::signal::Signal;
use nix::sys::signal::kill;
use nix::unistd::Pid;

/// How long a child may take to stop before it is killed.
const GRACE: Duration = Duration::from_secs(30);

/// A child that is stopped when this value is dropped, and also when this process is killed.
#[derive(Debug)]
pub struct Tethered {
    child: Child,
    /// Waits on a pipe that only this process holds open, then signals the child.
    watchdog: Child,
    stop_with: Signal,
}

impl Tethered {
    /// Starts `command` in its own process group, so that Ctrl-C reaches only its parent, which
    /// stops its children in order.
    pub fn spawn(command: &mut Command, stop_with: Signal) -> io::Result<Self> {
        let mut child = command.process_group(0).spawn()?;
        let watchdog = Command::new("/bin/sh")
            .args(["-c", r#"read -r _; kill -s "$1" "$2""#, "pmed-watchdog"])
            .arg(stop_with.as_str().trim_start_matches("SIG"))
            .arg(child.id().to_string())
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .process_group(0)
            .spawn()
            .inspect_err(|_| end(&mut child))?;
        Ok(Self { child, watchdog, stop_with })
    }

    pub fn pid(&self) -> u32 {
        self.child.id()
    }

    /// The child's status, once it has ended.
    pub fn exited(&mut self) -> Option<ExitStatus> {
        let status = self.child.try_wait().ok().flatten()?;
        // The process id is free for reuse from here on, so nothing may signal it.
        end(&mut self.watchdog);
        Some(status)
    }

    /// Sends a signal, unless the child has ended.
    pub fn signal(&mut self, signal: Signal) {
        if self.exited().is_none() {
            let _ = kill(Pid::from_raw(self.child.id().cast_signed()), signal);
        }
    }

    /// Waits for the child to end by itself.
    pub fn wait(&mut self, patience: Duration) -> Option<ExitStatus> {
        poll(patience, || self.exited())
    }

    /// Asks the child to stop and waits. One that does not stop in time is killed.
    pub fn stop(&mut self) {
        self.signal(self.stop_with);
        if self.wait(GRACE).is_none() {
            self.kill();
        }
    }

    /// Ends the child at once, with SIGKILL.
    pub fn kill(&mut self) {
        end(&mut self.watchdog);
        end(&mut self.child);
    }
}

impl Drop for Tethered {
    fn drop(&mut self) {
        self.stop();
    }
}

fn end(child: &mut Child) {
    let _ = child.kill();
    let _ = child.wait();
}

/// Calls `check` until it gives a value, or gives up after `patience`.
pub fn poll<T>(patience: Duration, mut check: impl FnMut() -> Option<T>) -> Option<T> {
    let deadline = Instant::now() + patience;
    loop {
        let value = check();
        if value.is_some() || Instant::now() >= deadline {
            return value;
        }
        sleep(Duration::from_millis(25));
    }
}

/// A loopback port that is free now. It is below the range that systems give to outgoing
/// connections, so none of those takes it before the child binds it or while the child restarts.
pub fn free_port() -> io::Result<u16> {
    std::iter::repeat_with(|| rand::random_range(12_000..32_000))
        .take(200)
        .find(|&port| std::net::TcpListener::bind(("127.0.0.1", port)).is_ok())
        .ok_or_else(|| io::Error::new(io::ErrorKind::AddrInUse, "no free port on 127.0.0.1"))
}

/// The end of a child's log, to explain why it stopped.
pub fn log_tail(path: &std::path::Path) -> String {
    let log = std::fs::read(path).unwrap_or_default();
    let log = String::from_utf8_lossy(&log);
    let lines: Vec<_> = log.lines().filter(|line| !line.trim().is_empty()).collect();
    let tail = &lines[lines.len().saturating_sub(8)..];
    let last_words = tail.iter().rposition(|line| line.starts_with("error: ")).unwrap_or(0);
    tail[last_words..].iter().map(|line| format!("\n  {line}")).collect()
}
