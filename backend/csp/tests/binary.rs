//! The `pmed-csp` binary, by itself. The `pmed` package's tests cover the server that it shares.

use std::path::Path;
use std::process::Command;
use std::sync::Arc;

use pmed_cp::link::Link;
use pmed_local::child::Signal;
use pmed_local::daemon::Daemon;
use pmed_server::keys::{CP_FILE, CSP_FILE, Ceremony};
use pmed_testing::{PATIENCE, free_port, http};

fn csp(key: &Path) -> Command {
    let mut command = Daemon::command(env!("CARGO_BIN_EXE_pmed-csp"), &[]);
    command.arg("--allow-short-keys").arg("--keys").arg(key);
    command
}

#[tokio::test]
async fn it_serves_its_own_cp_and_stops_on_a_signal() {
    let (dir, ceremony) = (tempfile::tempdir().unwrap(), Ceremony::run(512).unwrap());
    ceremony.save(dir.path()).unwrap();
    let (address, log) = (format!("127.0.0.1:{}", free_port()), dir.path().join("log"));
    let mut command = csp(&dir.path().join(CSP_FILE));
    // A filter may name the CSP by its path in the `pmed` library.
    command.args(["--listen", &address, "--engine=paillier", "--log=error,pmed::csp=warn"]);
    let mut daemon = Daemon::spawn("CSP", &mut command, &log).unwrap();

    let link = |keys| Link::new(Arc::new(keys), &format!("http://{address}"), http());
    let (ours, other) = (link(ceremony.cp), link(Ceremony::run(512).unwrap().cp));
    assert!(daemon.wait_for(async || ours.health().await.ok()).await.unwrap().paillier);
    assert!(other.health().await.unwrap_err().to_string().contains("its own key ceremony"));

    daemon.process.signal(Signal::SIGTERM);
    assert_eq!(daemon.process.wait(PATIENCE).unwrap().code(), Some(0));
    let log = std::fs::read_to_string(log).unwrap();
    assert!(log.contains("refused a request") && !log.contains("listening"), "{log}");
}

#[test]
fn the_other_servers_key_is_bad_input() {
    let dir = tempfile::tempdir().unwrap();
    Ceremony::run(512).unwrap().save(dir.path()).unwrap();
    let output = csp(&dir.path().join(CP_FILE)).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8(output.stderr).unwrap().contains("it is the CP's key share"));
}
