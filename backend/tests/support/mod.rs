//! What the test binaries share: a real database, the real binary and a running demo.
//!
//! Include it with `#[path = "../support/mod.rs"] mod support;`.
#![allow(dead_code, unused_imports, reason = "each test binary uses its own part")]

mod binary;
mod database;
mod demo;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

pub(crate) use self::binary::{Ran, Run, Server, pmed};
pub(crate) use self::database::{database, dump};
pub(crate) use self::demo::{Demo, SignIn};

/// How long a test waits for anything. It is generous, since machines under load are slow.
pub(crate) const PATIENCE: Duration = Duration::from_secs(180);

pub(crate) fn free_port() -> u16 {
    pmed::child::free_port().unwrap()
}

/// A path in the checkout, such as `testdata/vectors/paper.pathway.json`.
pub(crate) fn checkout(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().join(path)
}

/// An HTTP client that ignores the environment's proxy.
pub(crate) fn http() -> reqwest::Client {
    pmed::cli::install_tls_provider();
    reqwest::Client::builder().no_proxy().timeout(PATIENCE).build().unwrap()
}

/// Calls `check` until it gives a value. `what` names it if it never does.
pub(crate) async fn eventually<T>(what: &str, mut check: impl AsyncFnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + PATIENCE;
    loop {
        if let Some(value) = check().await {
            return value;
        }
        assert!(Instant::now() < deadline, "gave up waiting for {what}");
        tokio::time::sleep(Duration::from_millis(100)).await;
    }
}
