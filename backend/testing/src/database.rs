//! One Postgres cluster for a test binary, and a database in it for each test.

use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};
use std::sync::LazyLock;

use pmed_local::postgres::{Cluster, Durability, Installation};

/// A static is never dropped, so the child removes the folder once this process has ended.
static SHARED: LazyLock<(Cluster, Child)> = LazyLock::new(|| {
    const SWEEP: &str = r#"read -r _
        for _ in $(seq 60); do [ -e "$1/data/postmaster.pid" ] && sleep 1; done
        rm -rf "$1""#;
    let dir = tempfile::Builder::new().prefix("pmed-test-").tempdir().unwrap().keep();
    let sweeper = Command::new("/bin/sh")
        .args(["-c", SWEEP, "pmed-sweeper"])
        .arg(&dir)
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .process_group(0)
        .spawn();
    (Cluster::start(&dir, Durability::Scratch).unwrap(), sweeper.unwrap())
});

/// The address of a new, empty database.
pub async fn database() -> String {
    let name = format!("test_{}", uuid::Uuid::new_v4().simple());
    SHARED.0.create_database(&name).await.unwrap()
}

/// All that a database holds but the web app, as `pg_dump` writes it. Binary columns are in hex.
pub fn dump(url: &str) -> String {
    let pg_dump = Installation::find(None).unwrap().program("pg_dump");
    let output =
        Command::new(pg_dump).args(["--exclude-table-data=web_files", url]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}
