//! A query on the garbled engine, in two HTTP rounds.

use pmed_crypto::{PublicKey, SealedResult, Server};
use pmed_engine::conversion;
use pmed_engine::garbled::Garbler;
use pmed_link::messages::{self, Evaluated, Opened, Opening};
use pmed_link::stored::Stored;
use pmed_model::{QueryShape, Sample};
use pmed_protocol::{Program, Source};
use pmed_server::blocking;

use super::split::open_share;
use super::transport::Outbox;
use super::{Bound, Job, Link, LinkError, Meter, Progress, same_attempt};

/// A long sample's second round is reported as a round for each run of this many bases.
const BASES_PER_PART: usize = 1_000;

impl Link {
    pub(super) async fn run_garbled(
        &self,
        job: Job,
        bound: &Bound,
        result_key: &PublicKey,
        progress: &Progress,
        meter: &mut Meter,
    ) -> Result<SealedResult, LinkError> {
        let question = job.question(bound);
        let Job { id, model, converted, query, .. } = job;
        let (keys, shape, kept) = (self.keys.clone(), query.shape, bound.share.clone());
        let rounds = match shape {
            QueryShape::Sample { bases } => 1 + bases.div_ceil(BASES_PER_PART) as u32,
            QueryShape::Reports { .. } => 2,
        };
        progress(1, rounds);
        let inviting = blocking(Garbler::new);
        let (program, masked, shares) = blocking(move || {
            let stored = Stored::open(&keys, model, &converted.cp)?;
            let program = Program::new(stored.model, shape)?;
            let widths = program.widths(Source::Query);
            let (masked, query_shares) = match kept {
                Some(kept) => (Vec::new(), open_share(&keys, id, &kept, widths)?),
                None => conversion::mask(keys.group(), &query.numbers, widths)?,
            };
            Ok::<_, LinkError>((program, masked, stored.shares.then(&query_shares)))
        })
        .await?;
        let (garbler, invitation) = inviting.await;
        meter.end_phase("mask");

        let opening = Opening {
            program_version: Program::VERSION,
            question,
            masked: masked.clone(),
            invitation,
        };
        let Opened { transfer, state } =
            self.decrypt_together(messages::OPEN, &opening, masked, meter).await?;
        meter.end_phase("decrypt and transfer");

        let attempt = garbler.attempt();
        same_attempt(attempt, transfer.attempt())?;
        progress(2, rounds);
        let garbler = match rounds {
            2 => garbler,
            _ => garbler.watched_by(report_parts(&program, rounds, progress.clone())),
        };
        let result_key = result_key.clone();
        let garble = move |mut outbox: Outbox| {
            let garbled = garbler.garble(&program, &shares, &transfer, &mut outbox)?;
            // Ends the request, so that the CSP finishes while the CP seals.
            drop(outbox);
            Ok((garbled.share.seal(&result_key, id, Server::Cp)?, garbled.and_gates))
        };
        let send = |outbox: Outbox| async move {
            outbox.frame(&state).await?;
            blocking(move || garble(outbox)).await
        };
        let ((cp, and_gates), evaluated): (_, Evaluated) =
            self.exchange(messages::EVALUATE, meter, self.patience, send).await?;
        same_attempt(attempt, evaluated.attempt)?;
        meter.stats.and_gates = and_gates;
        meter.end_phase("garble and evaluate");
        Ok(SealedResult { cp, csp: evaluated.share })
    }
}

/// The circuit reads a sample in order, after the pattern.
fn report_parts(program: &Program, rounds: u32, progress: Progress) -> impl Fn(usize) + use<> {
    let first: usize = program.widths(Source::Model).iter().map(|&width| usize::from(width)).sum();
    let part = BASES_PER_PART * Sample::BITS_PER_BASE;
    move |bit| {
        if let Some(read) = bit.checked_sub(first).filter(|read| read % part == 0) {
            progress(2 + (read / part) as u32, rounds);
        }
    }
}
