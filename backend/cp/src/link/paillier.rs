//! A query on the Paillier engine, in one HTTP round for each depth of its operations.

use std::time::Duration;

use pmed_crypto::server::Group;
use pmed_crypto::{PublicKey, SealedResult, Server};
use pmed_engine::paillier::{Answers, Round, Run, Schedule};
use pmed_engine::{EngineError, conversion};
use pmed_link::messages::{self, Asking};
use pmed_link::stored;
use pmed_protocol::Program;
use pmed_server::blocking;

use super::transport::Outbox;
use super::{Job, Link, LinkError, Meter, Progress};

/// Several times what the CSP takes over a parcel, and over a step, with the longest key.
const TIME_PER_PARCEL: Duration = Duration::from_millis(500);
const TIME_PER_STEP: Duration = Duration::from_millis(100);

impl Link {
    pub(super) async fn run_paillier(
        &self,
        job: Job,
        result_key: &PublicKey,
        progress: &Progress,
        meter: &mut Meter,
    ) -> Result<SealedResult, LinkError> {
        let Job { id, certificate, model, numbers, converted, query, .. } = job;
        let (keys, key) = (self.keys.clone(), result_key.clone());
        let mut run = blocking(move || {
            let (public, _) = stored::open(&keys, model, &converted.cp)?;
            let program = Program::new(public, query.shape)?;
            let schedule = Schedule::of(&program)?;
            let run = Run::new(keys.group(), &program, schedule, &numbers, &query.numbers, &key)?;
            Ok::<_, LinkError>(run)
        })
        .await?;
        meter.end_phase("record");

        let (rounds, mut csp) = (run.rounds(), None);
        for number in 1..=rounds {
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
