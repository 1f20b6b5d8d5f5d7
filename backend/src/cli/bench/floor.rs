//! The two costs that no tuning removes.

use std::time::Instant;

use anyhow::{Result, ensure};
use pmed_crypto::SecretKey;
use pmed_engine::garbled::garble_independent_gates;
use serde::Serialize;

use super::table::{Section, quantile, table, time};
use crate::keys::Ceremony;
use crate::link::Stats;

const SAMPLES: usize = 11;
const GATES: usize = 1_000_000;

/// Each on one core; the median of [`SAMPLES`].
#[derive(Clone, Copy, Serialize)]
pub(super) struct Floor {
    key_bits: usize,
    partial_decryption_seconds: f64,
    garbled_and_seconds: f64,
}

impl Floor {
    pub(super) fn measure(Ceremony { cp, csp, .. }: &Ceremony) -> Result<Self> {
        let group = cp.group();
        let key = SecretKey::generate().public(group.params());
        let half = group.element(&group.encrypt(&key, &2019.into())?.c1)?;
        let other = csp.share().partial(group, &half);
        let (mut decrypting, mut garbling) = (Vec::new(), Vec::new());
        for _ in 0..SAMPLES {
            let started = Instant::now();
            let partial = cp.share().partial(group, &half);
            decrypting.push(started.elapsed().as_secs_f64());
            ensure!(group.combine(&partial, &other)? == 2019, "a decryption was wrong");
            let started = Instant::now();
            garble_independent_gates(GATES, &mut std::io::sink())?;
            garbling.push(started.elapsed().as_secs_f64() / GATES as f64);
        }
        Ok(Self {
            key_bits: group.params().bits(),
            partial_decryption_seconds: quantile(decrypting, 0.5),
            garbled_and_seconds: quantile(garbling, 0.5),
        })
    }

    /// A query's decryptions and gates, one after another on one core.
    pub(super) fn of(&self, stats: &Stats) -> f64 {
        stats.decryptions as f64 * self.partial_decryption_seconds
            + stats.and_gates as f64 * self.garbled_and_seconds
    }

    pub(super) fn section(self) -> Result<Section> {
        let gate = self.garbled_and_seconds;
        let rows = [
            [
                format!("Partial decryption, {} bits", self.key_bits),
                time(self.partial_decryption_seconds),
            ],
            ["Garbled AND".into(), format!("{:.1} ns, or {:.1} M/s", gate * 1e9, 1e-6 / gate)],
        ];
        Section::new("The floor", &[table(["On one core", "Time"], rows)], self)
    }
}
