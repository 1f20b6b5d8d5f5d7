//! A CSP in a process of its own, with this process as the CP, and what they take for a workload.

use std::sync::Arc;
use std::time::Instant;

use anyhow::{Result, ensure};
use futures_util::future::OptionFuture;
use pmed_client::api::Engine;
use pmed_local::daemon::Daemon;
use pmed_server::blocking;
use serde::Serialize;
use tempfile::TempDir;

use super::floor::Floor;
use super::line::{Line, NearEnd};
use super::machine;
use super::workloads::Workload;
use crate::child::free_port;
use crate::keys::{CSP_FILE, Ceremony};
use crate::link::Converted;
use crate::trial::{Sealed, Trial};

/// The run whose time is the median.
#[derive(Serialize)]
pub(super) struct Measured {
    pub(super) name: String,
    pub(super) engine: Engine,
    pub(super) key_bits: usize,
    pub(super) runs: usize,
    /// From the CP's receipt of the query to its sealed answer.
    pub(super) query_seconds: f64,
    pub(super) floor_seconds: f64,
    pub(super) phases: Vec<Phase>,
    pub(super) rounds: usize,
    pub(super) bytes: u64,
    pub(super) partial_decryptions: u64,
    pub(super) and_gates: u64,
    /// The servers' part.
    pub(super) publish_seconds: f64,
    /// With the benchmark's own memory, since they are one process.
    pub(super) cp_peak_megabytes: Option<f64>,
    pub(super) csp_peak_megabytes: Option<f64>,
    /// From other hardware and shorter keys.
    pub(super) paper_seconds: Option<f64>,
    pub(super) paper_megabytes: Option<f64>,
}

#[derive(Serialize)]
pub(super) struct Phase {
    pub(super) name: &'static str,
    pub(super) seconds: f64,
}

pub(super) struct Published {
    sealed: Sealed,
    converted: Converted,
    seconds: f64,
}

pub(super) struct Rig {
    pub(super) floor: Floor,
    key_bits: usize,
    trial: Trial,
    csp: Daemon,
    _near_end: Option<NearEnd>,
    /// Last, so that it goes when the CSP has stopped.
    _dir: TempDir,
}

impl Rig {
    pub(super) async fn start(key_bits: usize, line: Option<Line>) -> Result<Self> {
        let ceremony = blocking(move || Ceremony::run(key_bits)).await?;
        let floor = Floor::measure(&ceremony)?;
        let (dir, address) = (tempfile::tempdir()?, format!("127.0.0.1:{}", free_port()?));
        ceremony.csp.save(&dir.path().join(CSP_FILE))?;
        let arguments =
            ["serve", "csp", "--engine=paillier", "--allow-short-keys", "--keys", CSP_FILE];
        let mut command = Daemon::command(std::env::current_exe()?, &[]);
        command.current_dir(&dir).args(arguments).args(["--listen", &address]);
        let mut csp = Daemon::spawn("CSP", &mut command, &dir.path().join("log"))?;
        let near_end =
            OptionFuture::from(line.map(|line| line.to(address.clone()))).await.transpose()?;
        let address = near_end.as_ref().map_or(&address, |end| &end.address);
        let trial = Trial::against(&format!("http://{address}"), ceremony.cp, ceremony.kgc)?;
        csp.wait_for(async || trial.link().health().await.ok()).await?;
        Ok(Self { floor, key_bits, trial, csp, _near_end: near_end, _dir: dir })
    }

    pub(super) async fn publish(&self, workload: &Workload) -> Result<Published> {
        self.convert(self.trial.seal_v2(&workload.model, Engine::Paillier).await?).await
    }

    /// As release 0.1.0's clients do. Its queries are unbound too.
    pub(super) async fn publish_unbound(&self, workload: &Workload) -> Result<Published> {
        self.convert(self.trial.seal(&workload.model.clone().try_into()?).await?).await
    }

    async fn convert(&self, sealed: Sealed) -> Result<Published> {
        let started = Instant::now();
        let converted = self.trial.publish(&sealed).await?;
        Ok(Published { sealed, converted, seconds: started.elapsed().as_secs_f64() })
    }

    /// Checks every answer against the plaintext one.
    pub(super) async fn measure(
        &self,
        workload: &Workload,
        model: &Published,
        engine: Engine,
        runs: usize,
    ) -> Result<Measured> {
        let expected = workload.model.answer(&workload.input)?;
        let prepared =
            self.trial.prepare_v2(&model.sealed, &model.converted, &workload.input, engine).await?;
        let servers = [std::process::id(), self.csp.process.pid()];
        servers.into_iter().for_each(machine::reset_peak);
        let mut timed = Vec::new();
        for _ in 0..runs {
            let (result, stats) = self.trial.query(&prepared, Arc::new(|_, _| ())).await?;
            ensure!(
                prepared.open_v2(&model.sealed, &result)? == expected,
                "the answer to {} was wrong",
                workload.name
            );
            timed.push(stats);
        }
        let [cp_peak_megabytes, csp_peak_megabytes] = servers.map(machine::peak_megabytes);
        timed.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        let stats = &timed[runs / 2];
        Ok(Measured {
            name: workload.name.clone(),
            engine,
            key_bits: self.key_bits,
            runs,
            query_seconds: stats.seconds,
            floor_seconds: self.floor.of(stats),
            phases: stats.phases.iter().map(|&(name, seconds)| Phase { name, seconds }).collect(),
            rounds: stats.rounds(),
            bytes: stats.bytes(),
            partial_decryptions: stats.decryptions,
            and_gates: stats.and_gates,
            publish_seconds: model.seconds,
            cp_peak_megabytes,
            csp_peak_megabytes,
            paper_seconds: workload.published.map(|(minutes, _)| 60.0 * minutes),
            paper_megabytes: workload.published.map(|(_, megabytes)| megabytes),
        })
    }

    pub(super) async fn measure_all(
        &self,
        workloads: &[Workload],
        engine: Engine,
        runs: usize,
    ) -> Result<Vec<Measured>> {
        let mut measured = Vec::new();
        for workload in workloads {
            measured
                .push(self.measure(workload, &self.publish(workload).await?, engine, runs).await?);
        }
        Ok(measured)
    }
}
