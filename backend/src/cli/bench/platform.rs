//! Patients at once, through the whole platform: the demo's Postgres, CP, worker and CSP.

use std::sync::Arc;
use std::time::Instant;

use anyhow::{Result, ensure};
use futures_util::future::try_join_all;
use pmed_model::v2::{Answer, Input};
use serde::Serialize;

use super::deployment::{Patient, Platform};
use super::machine::{self, Machine};
use super::table::{Section, or_dash, quantile, table, time};
use super::workloads;

const POPULATIONS: [usize; 2] = [100, 100_000];
const CROWDS: [usize; 3] = [1, 8, 32];
/// For each run asked for, a crowd shares this many queries.
const QUERIES_PER_RUN: usize = 32;

#[derive(Serialize)]
struct Crowd {
    patients: usize,
    queries: usize,
    queries_per_second: f64,
    /// From encrypting the readings to holding the decrypted plans.
    median_seconds: f64,
    p95_seconds: f64,
    /// Of the whole machine: the patients' own work and Postgres too.
    cpu_seconds_per_query: Option<f64>,
    /// Throughput, as a share of what all cores allow at a lone patient's cost per query.
    share_of_possible: Option<f64>,
}

pub(super) async fn section(key_bits: usize, runs: usize) -> Result<Section> {
    let workload = workloads::headline()?;
    let platform = Platform::start(key_bits, &workload, CROWDS[CROWDS.len() - 1]).await?;
    let case = Arc::new((workload.input.clone(), workload.model.answer(&workload.input)?));
    let mut crowds: Vec<Crowd> = Vec::new();
    for count in CROWDS {
        let mut crowd =
            crowd(&platform.patients[..count], runs * QUERIES_PER_RUN / count, &case).await?;
        let alone = crowds.first().unwrap_or(&crowd).cpu_seconds_per_query;
        crowd.share_of_possible =
            alone.map(|cost| crowd.queries_per_second * cost / Machine::this().cores as f64);
        crowds.push(crowd);
    }
    let rows = crowds.iter().map(|crowd| {
        [
            crowd.patients.to_string(),
            crowd.queries.to_string(),
            time(crowd.median_seconds),
            time(crowd.p95_seconds),
            format!("{:.1}", crowd.queries_per_second),
            or_dash(crowd.cpu_seconds_per_query, time),
            or_dash(crowd.share_of_possible, |share| format!("{:.0}%", 100.0 * share)),
        ]
    });
    let headings = [
        "Patients",
        "Queries",
        "Median",
        "95th percentile",
        "Queries/s",
        "CPU/query",
        "Of possible",
    ];
    Section::new("The headline through the whole platform", &[table(headings, rows)], crowds)
}

#[derive(Serialize)]
struct Population {
    patients: usize,
    median_seconds: f64,
    p95_seconds: f64,
}

/// One patient's queries, as the database fills with others.
pub(super) async fn population(key_bits: usize, runs: usize) -> Result<Section> {
    let workload = workloads::headline()?;
    let Platform { patients, database, .. } = &Platform::start(key_bits, &workload, 1).await?;
    let case = Arc::new((workload.input.clone(), workload.model.answer(&workload.input)?));
    // The copies need an answered query.
    crowd(patients, 3, &case).await?;
    let (mut measured, mut present) = (Vec::new(), 0);
    for count in POPULATIONS {
        pmed_local::crowd::multiply(database, present + 1..=count).await?;
        present = count;
        let Crowd { median_seconds, p95_seconds, .. } =
            crowd(patients, runs * QUERIES_PER_RUN / 4, &case).await?;
        measured.push(Population { patients: count, median_seconds, p95_seconds });
    }
    let rows = (measured.iter())
        .map(|it| [it.patients.to_string(), time(it.median_seconds), time(it.p95_seconds)]);
    let rows = table(["Patients in the database", "Median", "95th percentile"], rows);
    Section::new("The headline among many patients", &[rows], measured)
}

/// Each patient asks again as soon as they have their answer. Any error ends the benchmark.
async fn crowd(
    patients: &[Patient],
    queries_each: usize,
    case: &Arc<(Input, Answer)>,
) -> Result<Crowd> {
    let ask = |(session, form): Patient| {
        let case = case.clone();
        let runtime = tokio::runtime::Handle::current();
        // A thread each, as each has a device of their own to encrypt on.
        pmed_server::blocking(move || {
            let timed = |_| {
                let started = Instant::now();
                let opened = runtime.block_on(session.v2().run_query(&form, &case.0, |_| ()))?;
                ensure!(opened.answer.as_ref() == Some(&case.1), "an answer was wrong");
                Ok(started.elapsed().as_secs_f64())
            };
            (0..queries_each).map(timed).collect::<Result<Vec<_>>>()
        })
    };
    let (started, busy_before) = (Instant::now(), machine::busy_seconds());
    let times = try_join_all(patients.iter().cloned().map(ask)).await?.concat();
    let (seconds, queries) = (started.elapsed().as_secs_f64(), times.len());
    let busy = machine::busy_seconds().zip(busy_before).map(|(after, before)| after - before);
    Ok(Crowd {
        patients: patients.len(),
        queries,
        queries_per_second: queries as f64 / seconds,
        median_seconds: quantile(times.clone(), 0.5),
        p95_seconds: quantile(times, 0.95),
        cpu_seconds_per_query: busy.map(|busy| busy / queries as f64),
        share_of_possible: None,
    })
}
