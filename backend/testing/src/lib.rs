//! What the servers' tests share: a real database, a client, and patience.

mod cable;
mod database;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

pub use self::cable::Cable;
pub use self::database::{database, dump};
pub use pmed_local::crowd;

/// How long a test waits for anything. It is generous, since machines under load are slow.
pub const PATIENCE: Duration = Duration::from_secs(180);

pub fn free_port() -> u16 {
    pmed_local::child::free_port().unwrap()
}

/// A path in the checkout, such as `testdata/vectors/paper.pathway.json`.
pub fn checkout(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap().join(path)
}

/// An HTTP client that ignores the environment's proxy.
pub fn http() -> reqwest::Client {
    pmed_server::install_tls_provider();
    reqwest::Client::builder().no_proxy().timeout(PATIENCE).build().unwrap()
}

/// Calls `check` until it gives a value. `what` names it if it never does.
pub async fn eventually<T>(what: &str, mut check: impl AsyncFnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + PATIENCE;
    loop {
        if let Some(value) = check().await {
            return value;
        }
        assert!(Instant::now() < deadline, "gave up waiting for {what}");
        tokio::time::sleep(Duration::from_millis(100)).await;
    }
}
