//! Two CPs, two workers, two CSPs and a Postgres of their own, any of which can be killed.

use pmed::child::Signal;
use pmed::postgres::{Cluster, Durability};
use pmed_testing::Cable;
use tempfile::TempDir;
use tokio::task::block_in_place;

use super::schedule::{Blow, Victim};
use crate::proxy::Proxy;
use crate::site::{Node, Site};

pub(super) struct Fleet {
    pub(super) cps: [Node; 2],
    workers: [Node; 2],
    csps: [Node; 2],
    pub(super) proxy: Proxy,
    pub(super) site: Site,
    cable: Cable,
    postgres: Cluster,
    _data: TempDir,
}

impl Fleet {
    pub(super) async fn start() -> Self {
        let data = TempDir::new().unwrap();
        let postgres = Cluster::start(data.path(), Durability::Scratch).unwrap();
        let site = Site::on(postgres.create_database("pmed").await.unwrap());
        let cable = Cable::to(&site.database).await;
        let csp = || site.start(site.csp(), &[]);
        let csps: [Node; 2] = tokio::join!(csp(), csp()).into();
        let proxy = Proxy::to(&[&csps[0].url, &csps[1].url]).await;
        let platform = |role, flags| {
            let mut command = site.platform(role, &proxy.url);
            command.env("DATABASE_URL", &cable.url).args([
                "--database-silence-seconds=18",
                "--csp-silence-seconds=2",
                "--limit-open-queries=1000",
                // The faults last as long as the queries, so none may give up because of them.
                "--limit-query-attempts=1000",
                "--drain-seconds=1",
            ]);
            site.start(command, flags)
        };
        // All four migrate the empty database at once.
        let (cp, worker) =
            (|| platform("cp", &["--no-worker"]), || platform("worker", &["--concurrency=3"]));
        let (a, b, c, d) = tokio::join!(cp(), cp(), worker(), worker());
        Self { cps: [a, b], workers: [c, d], csps, proxy, site, cable, postgres, _data: data }
    }

    pub(super) async fn strike(&mut self, blow: &Blow) {
        for &victim in &blow.victims {
            match self.node(victim) {
                Some(node) if blow.freezes => node.signal(Signal::SIGSTOP),
                Some(node) => node.kill(),
                None if blow.freezes => self.cable.silence(),
                None => self.postgres.kill(),
            }
        }
        tokio::time::sleep(blow.downtime).await;
        for &victim in &blow.victims {
            match self.node(victim) {
                Some(node) if blow.freezes => node.signal(Signal::SIGCONT),
                Some(node) => node.restart().await,
                None if blow.freezes => {}
                None => block_in_place(|| self.postgres.restart()).unwrap(),
            }
        }
    }

    fn node(&mut self, victim: Victim) -> Option<&mut Node> {
        match victim {
            Victim::Postgres => None,
            Victim::Worker(index) => Some(&mut self.workers[index]),
            Victim::Csp(index) => Some(&mut self.csps[index]),
            Victim::Cp(index) => Some(&mut self.cps[index]),
        }
    }

    /// No server ended or panicked of its own accord.
    pub(super) fn assert_unharmed(&mut self) {
        for node in self.cps.iter_mut().chain(&mut self.workers).chain(&mut self.csps) {
            assert!(node.is_running() && !node.log().contains("panicked"), "{}", node.log());
        }
    }
}

impl Drop for Fleet {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.site.dir.disable_cleanup(true);
            eprintln!("the servers' logs are in {}", self.site.dir.path().display());
        }
    }
}
