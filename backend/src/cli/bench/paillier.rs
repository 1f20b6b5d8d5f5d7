//! The paper's own engine: its pieces, whole queries, and what its CSP can learn.

use std::time::Duration;

use anyhow::Result;
use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;
use pmed_client::api::Engine;
use pmed_engine::paillier::{Leakage, Operation, Servers, leakage, time_batch};
use serde_json::json;

use super::queries;
use super::rig::Rig;
use super::table::{Section, table, time};
use super::workloads;
use crate::keys::Ceremony;

const BATCH: usize = 240;
const LEAKAGE_TRIALS: usize = 100_000;
/// With the seconds that SOCI takes for one on the reference machine.
const PIECES: [(&str, Operation, f64); 2] =
    [("Comparison", Operation::Comparison, 0.050), ("Product", Operation::Product, 0.098)];

/// On one core and on all, since cores that share a processor can slow each other.
pub(super) fn pieces(key_bits: usize) -> Result<Section> {
    let Ceremony { cp, csp, .. } = Ceremony::run(key_bits)?;
    let each = |operation| {
        let servers = Servers { group: cp.group(), cp: cp.share(), csp: csp.share() };
        let batch = time_batch(servers, operation, BATCH, processor_time)?;
        anyhow::Ok(batch.as_secs_f64() / BATCH as f64)
    };
    let one_core = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    let (mut rows, mut figures) = (Vec::new(), Vec::new());
    for (name, operation, soci) in PIECES {
        let (alone, together) = (one_core.install(|| each(operation))?, each(operation)?);
        rows.push([name.into(), time(alone), time(together), time(soci)]);
        figures.push(json!({
            "name": name, "batch": BATCH, "one_core_cpu_seconds": alone, "all_cores_cpu_seconds": together,
        }));
    }
    let what = format!("Both servers' CPU for one of {BATCH}");
    let rows = table([&what, "On one core", "On all", "SOCI*"], rows);
    let note = "\\* Another Paillier toolkit, unbatched, at 2048 bits; not measured in this run.\n";
    Section::new("The Paillier engine's pieces", &[rows, note.into()], figures)
}

/// Each query runs once on the Paillier engine, since the headline takes minutes.
pub(super) async fn queries(rig: &Rig, runs: usize) -> Result<Section> {
    let workloads = [workloads::paper_example()?, workloads::headline()?];
    let paillier = rig.measure_all(&workloads, Engine::Paillier, 1).await?;
    let garbled = rig.measure_all(&workloads, Engine::Garbled, runs).await?;
    let rows = paillier.iter().zip(&garbled).map(|(slow, fast)| {
        let ratio = format!("{:.0}×", slow.query_seconds / fast.query_seconds);
        [slow.name.clone(), time(slow.query_seconds), time(fast.query_seconds), ratio]
    });
    let mut tables = vec![table(["Workload", "Paillier", "Garbled", "Ratio"], rows)];
    tables.extend(queries::tables(&paillier));
    Section::new(
        "The Paillier engine",
        &tables,
        json!({ "paillier": paillier, "garbled": garbled }),
    )
}

pub(super) fn what_the_csp_learns(key_bits: usize) -> Result<Section> {
    let Leakage { published, corrected } = leakage(key_bits, LEAKAGE_TRIALS);
    let rows = [("As published", published), ("As corrected", corrected), ("Guessing", 0.5)];
    let rows = rows.map(|(name, share)| [name.into(), format!("{:.1}%", 100.0 * share)]);
    let rows =
        table(["From one comparison", "Tells a gap of up to 10 from one of 100 to 200"], rows);
    let figures =
        json!({ "trials": LEAKAGE_TRIALS, "published": published, "corrected": corrected });
    Section::new("What the Paillier engine's CSP can learn", &[rows], figures)
}

fn processor_time() -> Duration {
    let usage = getrusage(UsageWho::RUSAGE_SELF).expect("a process can always ask for its own");
    Duration::from_micros(
        (usage.user_time() + usage.system_time()).num_microseconds().unsigned_abs(),
    )
}
