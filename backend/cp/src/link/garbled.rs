//! A query on the garbled engine, in two HTTP rounds.

use pmed_crypto::{PublicKey, SealedResult, Server};
use pmed_engine::conversion;
use pmed_engine::garbled::Garbler;
use pmed_link::messages::{self, Evaluated, Opened, Opening};
use pmed_link::stored::Stored;
use pmed_protocol::{Program, Source};
use pmed_server::blocking;

use super::transport::Outbox;
use super::{Bound, Job, Link, LinkError, Meter, Progress, same_attempt};

const ROUNDS: u32 = 2;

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
        let (keys, shape) = (self.keys.clone(), query.shape);
        progress(1, ROUNDS);
        let inviting = blocking(Garbler::new);
        let (program, masked, shares) = blocking(move || {
            let stored = Stored::open(&keys, model, &converted.cp)?;
            let program = Program::new(stored.model, shape)?;
            let widths = program.widths(Source::Query);
            let (masked, query_shares) = conversion::mask(keys.group(), &query.numbers, widths)?;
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
        progress(2, ROUNDS);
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
