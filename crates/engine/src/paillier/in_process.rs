//! Both servers in one process, to check and to time the pieces with no network between them.

use pmed_crypto::server::{Group, KeyShare};
use pmed_crypto::{Ciphertext, PublicKey, SealedResult, SecretKey, Server};
use uuid::Uuid;
use zeroize::Zeroizing;

use super::{Allowance, Answers, Recording, Responder, Run, Schedule, Value};
use crate::EngineError;
use crate::conversion::partials;

/// Both key shares, which no deployment holds in one place.
#[derive(Clone, Copy)]
pub struct Servers<'a> {
    pub group: &'a Group,
    pub cp: &'a KeyShare,
    pub csp: &'a KeyShare,
}

impl Servers<'_> {
    /// Runs a recording, and gives its `outputs` as ciphertexts that sk_σ opens. Each must be the
    /// result of a sub-protocol.
    pub fn compute(
        self,
        recording: Recording,
        outputs: &[Value],
        result_key: &PublicKey,
    ) -> Result<Vec<Ciphertext>, EngineError> {
        self.compute_with(rand::random, recording, outputs, result_key)
    }

    pub(super) fn compute_with(
        self,
        coin: fn() -> bool,
        recording: Recording,
        outputs: &[Value],
        result_key: &PublicKey,
    ) -> Result<Vec<Ciphertext>, EngineError> {
        if recording.is_full() {
            return Err(EngineError::Mismatch("the size of the recording"));
        }
        let schedule = Schedule::keeping(recording, outputs);
        let mut run = Run::without_inputs(self.group, schedule, result_key)?;
        run.coin = coin;
        for _ in 0..run.rounds() {
            self.round(&mut run, result_key, true)?;
        }
        let whole = |&value: &Value| run.cipher(self.group, value).whole(self.group);
        let ciphertexts: Option<_> = outputs.iter().map(whole).collect();
        ciphertexts.ok_or(EngineError::Mismatch("an output that is not under pk_σ"))
    }

    /// The run's next round.
    pub(super) fn round(
        self,
        run: &mut Run,
        result_key: &PublicKey,
        whole: bool,
    ) -> Result<Answers, EngineError> {
        let Self { group, cp, csp } = self;
        let round = run.next_round(group)?;
        let too_large = |_| EngineError::Mismatch("the size of a round");
        let mut allowance = Allowance::of(&round).map_err(too_large)?;
        let mut responder = Responder::new(group, &round, result_key.clone())?;
        responder.whole = whole;
        while !allowance.is_spent() {
            let batch = allowance.admit(group, run.next_batch(group)?)?;
            let [cp, csp] = [cp, csp].map(|share| partials(group, share, batch.halves()));
            responder.answer(group, &batch, &cp?, &csp?)?;
        }
        let answers = responder.finish(Uuid::nil())?;
        run.receive(group, &answers)?;
        Ok(answers)
    }

    /// The run's last round, and the result as the patient opens it.
    pub(super) fn last_round(
        self,
        mut run: Run,
        patient: &SecretKey,
    ) -> Result<Zeroizing<Vec<Vec<u128>>>, EngineError> {
        let result_key = patient.public(self.group.params());
        let csp = self.round(&mut run, &result_key, false)?.share.unwrap_or_default();
        let cp = run.finish()?.seal(&result_key, Uuid::nil(), Server::Cp)?;
        Ok(SealedResult { cp, csp }.open(patient, Uuid::nil())?)
    }
}
