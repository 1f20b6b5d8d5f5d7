//! A private Postgres cluster in a folder, for the demo and for tests.
//!
//! It listens only on 127.0.0.1 and asks for a generated password, which is kept in the folder. It
//! has no Unix socket, whose path could not be as long as the folder's.

mod installation;
mod launch;

use std::fs::{self, File, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use nix::sys::signal::kill;
use nix::unistd::Pid;
use rand::distr::{Alphanumeric, SampleString};
use secrecy::{ExposeSecret, SecretString};
use sqlx::{AssertSqlSafe, Connection, PgConnection};

pub use self::installation::Installation;
use crate::child::{Signal, Tethered, free_port, log_tail, poll};

const USER: &str = "pmed";
const PATIENCE: Duration = Duration::from_secs(120);
/// Postgres's "fast shutdown": it ends its sessions and leaves the data consistent.
const STOP: Signal = Signal::SIGINT;

/// Whether the data must survive a power cut. Both kinds survive `kill -9`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Durability {
    Durable,
    /// Never waits for the disk: for tests and benchmarks.
    Scratch,
}

/// A running cluster. It stops when dropped, or when this process ends in any way.
///
/// Starting and stopping block the calling thread.
#[derive(Debug)]
pub struct Cluster {
    dir: PathBuf,
    installation: Installation,
    durability: Durability,
    password: SecretString,
    port: u16,
    server: Option<Tethered>,
    lock: File,
}

impl Cluster {
    /// Starts the cluster in `dir`, making it first if it is not there.
    pub fn start(dir: &Path, durability: Durability) -> Result<Self> {
        let dir = std::path::absolute(dir)?;
        let lock = claim(&dir).with_context(|| format!("cannot use {}", dir.display()))?;
        let version = fs::read_to_string(dir.join("data/PG_VERSION")).ok();
        let installation =
            Installation::find(version.as_deref().and_then(installation::major_version))?;
        if !dir.join("data").exists() {
            initialise(&dir, &installation, durability)?;
        }
        let password = fs::read_to_string(dir.join("password"))
            .with_context(|| format!("cannot read {}", dir.join("password").display()))?
            .trim()
            .into();
        let port = free_port()?;
        let mut cluster =
            Self { dir, installation, durability, password, port, server: None, lock };
        cluster.restart()?;
        Ok(cluster)
    }

    /// The address of one of its databases, password included. `postgres` always exists.
    pub fn url(&self, database: &str) -> String {
        let (password, port) = (self.password.expose_secret(), self.port);
        format!("postgres://{USER}:{password}@127.0.0.1:{port}/{database}?sslmode=disable")
    }

    /// Makes a database unless it exists, and returns its address.
    pub async fn create_database(&self, name: &str) -> Result<String> {
        ensure!(
            name.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_')),
            "a database's name has only small letters, digits and _, unlike {name:?}"
        );
        let mut connection = PgConnection::connect(&self.url("postgres")).await?;
        let known = sqlx::query("SELECT FROM pg_database WHERE datname = $1").bind(name);
        if known.fetch_optional(&mut connection).await?.is_none() {
            let create = AssertSqlSafe(format!("CREATE DATABASE \"{name}\""));
            sqlx::raw_sql(create).execute(&mut connection).await?;
        }
        connection.close().await?;
        Ok(self.url(name))
    }

    /// The path of a program of the same version, such as `pg_dump`.
    pub fn program(&self, name: &str) -> PathBuf {
        self.installation.program(name)
    }

    pub fn log_path(&self) -> PathBuf {
        self.dir.join("log")
    }

    pub fn is_running(&mut self) -> bool {
        self.server.as_mut().is_some_and(|server| server.exited().is_none())
    }

    /// Shuts down cleanly.
    pub fn stop(&mut self) {
        self.server = None;
    }

    /// Ends the server as a crash would.
    pub fn kill(&mut self) {
        if let Some(mut server) = self.server.take() {
            server.kill();
        }
    }

    /// Starts the server again on the same port, and waits until it takes connections.
    pub fn restart(&mut self) -> Result<()> {
        self.stop();
        let data = self.dir.join("data");
        let handle = take_over(&data)?;
        let log = File::options().create(true).append(true).open(self.log_path())?;
        let (mut command, reachable) =
            launch::command(&self.program("postgres"), &data, handle, &log)?;
        command.arg("-D").arg(reachable).args([
            &format!("--port={}", self.port),
            "--listen_addresses=127.0.0.1",
            "--unix_socket_directories=",
            "--max_connections=300",
            "--shared_buffers=64MB",
        ]);
        if self.durability == Durability::Scratch {
            command.args(["--fsync=off", "--full_page_writes=off"]);
        }
        let mut server = Tethered::spawn(&mut command, STOP).context("cannot start Postgres")?;
        let ready = poll(PATIENCE, || match server.exited() {
            Some(_) => Some(false),
            None => (status_line(&data, 7)? == "ready").then_some(true),
        });
        ensure!(ready == Some(true), "Postgres did not start:{}", log_tail(&self.log_path()));
        self.server = Some(server);
        Ok(())
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        self.stop();
        // Closing is not enough while another thread's child is between fork and exec.
        let _ = self.lock.unlock();
    }
}

/// Makes the folder, closes it to other users and locks it.
fn claim(dir: &Path) -> Result<File> {
    fs::create_dir_all(dir)?;
    fs::set_permissions(dir, Permissions::from_mode(0o700))?;
    let lock = File::create(dir.join("lock"))?;
    match lock.try_lock() {
        Err(fs::TryLockError::WouldBlock) => bail!("another pmed is using this database"),
        other => Ok(other.map(|()| lock)?),
    }
}

/// Runs `initdb` beside the data's place and then moves the result there, so that an interrupted
/// run leaves nothing that looks like a cluster.
fn initialise(dir: &Path, installation: &Installation, durability: Durability) -> Result<()> {
    let password = Alphanumeric.sample_string(&mut rand::rng(), 32);
    let mut kept = File::create(dir.join("password"))?;
    kept.set_permissions(Permissions::from_mode(0o600))?;
    std::io::Write::write_all(&mut kept, password.as_bytes())?;
    kept.sync_all()?;

    let staging = dir.join("new");
    if staging.exists() {
        take_over(&staging)?;
        fs::remove_dir_all(&staging)?;
    }
    fs::create_dir(&staging)?;
    fs::copy(dir.join("password"), staging.join("password"))?;
    let log = File::create(dir.join("log"))?;
    let (mut command, reachable) =
        launch::command(&installation.program("initdb"), &staging, take_over(&staging)?, &log)?;
    command.arg("--pgdata").arg(reachable.join("data"));
    command.arg("--pwfile").arg(reachable.join("password"));
    command.args(["--username", USER, "--auth=scram-sha-256", "--encoding=UTF8", "--no-locale"]);
    if durability == Durability::Scratch {
        command.arg("--no-sync");
    }
    let status = Tethered::spawn(&mut command, STOP).context("cannot run initdb")?.wait(PATIENCE);
    ensure!(
        status.is_some_and(|status| status.success()),
        "initdb could not make the database:{}",
        log_tail(&dir.join("log"))
    );
    fs::rename(staging.join("data"), dir.join("data"))?;
    Ok(fs::remove_dir_all(staging)?)
}

/// Opens and locks a folder, after ending what an earlier run left working in it.
///
/// Every Postgres process inherits this lock. So a held lock shows that the recorded process id is
/// still that server's, and a free one that the record is stale, whatever has that id now.
fn take_over(folder: &Path) -> Result<File> {
    let handle = File::open(folder).with_context(|| format!("cannot open {}", folder.display()))?;
    let locked = || handle.try_lock().ok();
    if poll(Duration::from_secs(2), locked).is_none() {
        let pid = status_line(folder, 0).and_then(|line| line.parse().ok());
        if let Some(pid @ 2..) = pid {
            let _ = kill(Pid::from_raw(pid), STOP);
        }
        poll(PATIENCE, locked)
            .with_context(|| format!("an earlier Postgres still runs in {}", folder.display()))?;
    }
    let _ = fs::remove_file(folder.join("postmaster.pid"));
    Ok(handle)
}

/// A line of the server's status file: 0 is its process id and 7 its state.
fn status_line(data: &Path, line: usize) -> Option<String> {
    let status = fs::read(data.join("postmaster.pid")).ok()?;
    Some(String::from_utf8_lossy(&status).lines().nth(line)?.trim().to_owned())
}
