//! A query on the Paillier engine, in one HTTP round for each depth of its operations.

use std::time::Duration;

use pmed_crypto::server::{Group, unpad};
use pmed_crypto::{PublicKey, SealedResult, Server};
use pmed_engine::paillier::{Answers, Round, Run, Schedule};
use pmed_engine::{EngineError, conversion};
use pmed_link::messages::{self, Asking, Pads};
use pmed_link::stored::Stored;
use pmed_protocol::Program;
use pmed_server::blocking;

use super::transport::Outbox;
use super::{Bound, Job, Link, LinkError, Meter, Progress};

/// Several times what the CSP takes over a parcel, and over a step, with the longest key.
const TIME_PER_PARCEL: Duration = Duration::from_millis(500);
const TIME_PER_STEP: Duration = Duration::from_millis(100);

impl Link {
    pub(super) async fn run_paillier(
        &self,
        job: Job,
        bound: &Bound,
        result_key: &PublicKey,
        progress: &Progress,
        meter: &mut Meter,
    ) -> Result<SealedResult, LinkError> {
        let pads = self.pads(&job, bound, meter).await?;
        let Job { id, certificate, model, mut numbers, converted, mut query, .. } = job;
        let (keys, key) = (self.keys.clone(), result_key.clone());
        let mut run = blocking(move || {
            for (packed, pad) in [(&mut numbers, pads.model), (&mut query.numbers, pads.query)] {
                pad.map(|pad| unpad(keys.group(), packed, &pad)).transpose()?;
            }
            let public = Stored::open(&keys, model, &converted.cp)?.model;
            let program = Program::new(public, query.shape)?;
            let schedule = Schedule::of(&program)?;
            let run = Run::new(keys.group(), &program, schedule, &numbers, &query.numbers, &key)?;
            Ok::<_, LinkError>(run)
        })
        .await?;
        meter.end_phase("record");

        let for_pads = meter.stats.rounds() as u32;
        let (rounds, mut csp) = (for_pads + run.rounds(), None);
        progress(1, rounds);
        for number in for_pads + 1..=rounds {
            let round;
            (run, round) = self.advance(run, Run::next_round).await?;
            let asking = Asking { query: id, certificate: certificate.clone(), model, round };
            let answers;
            (run, answers) = self.ask(run, &asking, || progress(number, rounds), meter).await?;
            meter.end_phase("blind, decrypt and answer");
            let receive = move |run: &mut Run, group: &Group| {
                run.receive(group, &answers).map(|()| answers.share)
            };
            (run, csp) = self.advance(run, receive).await?;
            meter.end_phase("unblind");
        }
        let csp = csp.ok_or(EngineError::Mismatch("the CSP's answer"))?;
        let (share, key) = (run.finish()?, result_key.clone());
        let cp = blocking(move || share.seal(&key, id, Server::Cp)).await?;
        meter.end_phase("seal");
        Ok(SealedResult { cp, csp })
    }

    async fn pads(&self, job: &Job, bound: &Bound, meter: &mut Meter) -> Result<Pads, LinkError> {
        if !bound.model && bound.query.is_none() {
            return Ok(Pads::default());
        }
        let question = job.question(bound);
        let send = |outbox: Outbox| async move { outbox.frame(&question).await };
        Ok(self.exchange(messages::PADS, meter, self.patience, send).await?.1)
    }

    /// One round. Its parcels go out a batch at a time, so the CSP works on one batch while the CP
    /// makes the next, and a cancelled query stops within a batch.
    ///
    /// `report` hears of every batch, which tells a long round from a stuck one.
    async fn ask(
        &self,
        mut run: Run,
        asking: &Asking,
        report: impl Fn() + Send + Sync,
        meter: &mut Meter,
    ) -> Result<(Run, Answers), LinkError> {
        let Round { parcels, steps, .. } = asking.round;
        let wait = self.patience + TIME_PER_PARCEL * parcels + TIME_PER_STEP * steps;
        meter.stats.decryptions += 2 * u64::from(parcels);
        let send = |outbox: Outbox| async move {
            outbox.frame(asking).await?;
            let mut unsent = parcels as usize;
            while unsent > 0 {
                report();
                let batch;
                (run, batch) = self.advance(run, Run::next_batch).await?;
                outbox.frame(&batch).await?;
                unsent -= batch.len();
                let keys = self.keys.clone();
                let halves: Vec<_> = batch.into_iter().map(|parcel| parcel.half).collect();
                let partials = move || conversion::partials(keys.group(), keys.share(), &halves);
                outbox.frame(&blocking(partials).await?).await?;
            }
            Ok(run)
        };
        self.exchange(messages::ROUND, meter, wait, send).await
    }

    /// Takes a run one step on, off the async threads.
    async fn advance<T: Send + 'static>(
        &self,
        mut run: Run,
        step: impl FnOnce(&mut Run, &Group) -> Result<T, EngineError> + Send + 'static,
    ) -> Result<(Run, T), EngineError> {
        let keys = self.keys.clone();
        blocking(move || step(&mut run, keys.group()).map(|made| (run, made))).await
    }
}
