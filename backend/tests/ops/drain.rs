//! What becomes of work under way when a server is asked to stop, or is killed.

use std::process::Command;
use std::time::{Duration, Instant};

use pmed::child::Signal;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;
use uuid::Uuid;

use crate::people::{Clinic, connect};
use crate::proxy::Proxy;
use crate::site::{Node, Site};
use crate::support::eventually;

/// A CP with no worker, whose queries can be stopped on their way to the CSP.
pub(crate) struct Stage {
    pub(crate) clinic: Clinic,
    pub(crate) cp: Node,
    pub(crate) csp: Node,
    pub(crate) proxy: Proxy,
    pub(crate) site: Site,
}

impl Stage {
    pub(crate) async fn new() -> Self {
        let site = Site::new().await;
        let csp = site.start(site.csp(), &[]).await;
        let proxy = Proxy::to(&[&csp.url]).await;
        let cp = site.start(site.platform("cp", &proxy.url), &["--no-worker"]).await;
        Self { clinic: Clinic::open(&site, &connect(&cp.url).await).await, cp, csp, proxy, site }
    }

    pub(crate) fn worker(&self) -> Command {
        self.site.platform("worker", &self.proxy.url)
    }

    /// Returns once a worker is in the middle of a new query, where it stays until let go.
    pub(crate) async fn hold_a_query(&self) -> Uuid {
        self.proxy.hold(true);
        let under_way = self.proxy.next_message();
        let query = self.clinic.submit().await;
        under_way.await;
        query
    }

    /// Starts a worker, which must finish the query at the second attempt.
    async fn expect_takeover(&self, worker: Command, query: Uuid) {
        self.proxy.hold(false);
        let _next = self.site.start(worker, &[]).await;
        assert_eq!(self.clinic.expect_answer(query).await, 2);
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn a_stopping_worker_finishes_its_query_or_hands_it_on() {
    let stage = Stage::new().await;
    let mut patient = stage.site.start(stage.worker(), &["--drain-seconds=600"]).await;
    let query = stage.hold_a_query().await;
    patient.terminate().await;
    assert_eq!(patient.probe("/readyz").await.status(), 503);
    assert_eq!(patient.probe("/healthz").await.status(), 200);
    stage.proxy.hold(false);
    assert_eq!(patient.exit_code().await, Some(0));
    assert_eq!(stage.clinic.expect_answer(query).await, 1);

    // With so long a silence allowed, only the worker itself can have handed the query back.
    let never_missed = || {
        let mut worker = stage.worker();
        worker.env("PMED_WORKER_SILENCE_SECONDS", "3600");
        worker
    };
    let mut hurried = stage.site.start(never_missed(), &["--drain-seconds=0"]).await;
    let query = stage.hold_a_query().await;
    hurried.terminate().await;
    assert_eq!(hurried.exit_code().await, Some(0));
    stage.expect_takeover(never_missed(), query).await;
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "waits out the default silence: make faults"]
async fn a_killed_workers_query_is_picked_up_within_thirty_seconds() {
    let stage = Stage::new().await;
    let as_shipped = || {
        let mut worker = stage.worker();
        worker.env_remove("PMED_WORKER_SILENCE_SECONDS");
        worker
    };
    let mut worker = stage.site.start(as_shipped(), &[]).await;
    let query = stage.hold_a_query().await;
    worker.kill();
    let killed = Instant::now();
    stage.expect_takeover(as_shipped(), query).await;
    println!("answered {:.1?} after the kill", killed.elapsed());
    assert!(killed.elapsed() < Duration::from_secs(30));
}

/// Sends a request's head, and waits until the server asks for the body.
async fn begin_request(cp: &Node) -> TcpStream {
    let mut stream = TcpStream::connect(&cp.address).await.unwrap();
    let head = "POST /api/v1/sessions HTTP/1.1\r\nhost: pmed\r\nexpect: 100-continue\r\n\
                content-type: application/json\r\ncontent-length: 2\r\n\r\n";
    stream.write_all(head.as_bytes()).await.unwrap();
    let mut go_on = *b"HTTP/1.1 100 Continue\r\n\r\n";
    stream.read_exact(&mut go_on).await.unwrap();
    assert!(go_on.starts_with(b"HTTP/1.1 100"));
    stream
}

#[tokio::test]
async fn a_stopping_server_answers_what_it_has_and_takes_no_more() {
    let site = Site::new().await;
    let (mut cp, mut csp) = site.start_both(&["--drain-seconds=600"]).await;
    let (mut first, _second) = (begin_request(&cp).await, begin_request(&cp).await);
    cp.terminate().await;
    eventually("the socket to close", async || TcpStream::connect(&cp.address).await.err()).await;
    first.write_all(b"{}").await.unwrap();
    let mut answer = String::new();
    first.read_to_string(&mut answer).await.unwrap();
    assert!(answer.starts_with("HTTP/1.1 400") && answer.contains("missing field"), "{answer}");

    assert!(cp.is_running());
    cp.signal(Signal::SIGINT);
    assert_eq!(cp.exit_code().await, Some(0));
    assert!(cp.log().contains("a second signal"));

    csp.terminate().await;
    assert_eq!(csp.exit_code().await, Some(0));
}
