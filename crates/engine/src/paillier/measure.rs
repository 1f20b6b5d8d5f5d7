//! What the pieces cost, and what the comparison gives away.

use std::time::Duration;

use pmed_crypto::SecretKey;
use pmed_crypto::server::Recipient;
use rug::Integer;

use super::cipher::Cipher;
use super::pieces::comparison::Blinding;
use super::{Recording, Run, Schedule, Servers, random};
use crate::EngineError;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    /// SGE.
    Comparison,
    /// SMD.
    Product,
}

/// Runs one round of `count` operations on random 32-bit numbers under two users' keys, and checks
/// every result.
///
/// Gives the time by `clock` that both servers took for the round, with its check of pk_σ.
/// Encrypting the operands and checking the results are left out.
pub fn time_batch(
    servers: Servers<'_>,
    operation: Operation,
    count: usize,
    clock: impl Fn() -> Duration,
) -> Result<Duration, EngineError> {
    let group = servers.group;
    let user = || Recipient::new(group, &SecretKey::generate().public(group.params()), count);
    let users = [user()?, user()?];
    let mut recording = Recording::default();
    let (mut outputs, mut expected) = (Vec::new(), Vec::new());
    for _ in 0..count {
        let [(x, left), (y, right)] = users.each_ref().map(|user| {
            let number = u128::from(rand::random::<u32>());
            let cipher = Cipher::half(user.encrypt(group, &number.into()));
            (number, recording.given_half(cipher, u32::MAX.into()))
        });
        let (output, result) = match operation {
            Operation::Comparison => (recording.sge(left, right), u128::from(x >= y)),
            Operation::Product => (recording.smd(left, right), x * y),
        };
        outputs.push(output);
        expected.push(result);
    }
    let patient = SecretKey::generate();
    let result_key = patient.public(group.params());
    let mut run =
        Run::without_inputs(group, Schedule::sharing(recording, &[outputs]), &result_key)?;

    let started = clock();
    servers.round(&mut run, &result_key, false)?;
    let time = clock().saturating_sub(started);

    let is_right = *servers.last_round(run, &patient)? == [expected];
    is_right.then_some(time).ok_or(EngineError::Mismatch("a result of the batch"))
}

/// How often the CSP, from one comparison, tells a gap of up to 10 from one of 100 to 200. Both are
/// equally likely, so guessing scores 0.5.
#[derive(Clone, Copy, Debug)]
pub struct Leakage {
    /// With r1 and r2 uniform, as the paper draws them.
    pub published: f64,
    /// With this engine's blinding.
    pub corrected: f64,
}

/// Plays the CSP on `trials` views of each kind of gap, under a modulus of `key_bits`. Each figure
/// has a standard error of at most 0.36 / √`trials`.
pub fn leakage(key_bits: usize, trials: usize) -> Leakage {
    let key_bits = key_bits as u32;
    let published = || Blinding {
        multiplier: random::number(Blinding::longest(key_bits)),
        noise: random::number(key_bits / 8 - 1),
    };
    Leakage {
        published: success(trials, published),
        corrected: success(trials, || Blinding::draw(key_bits)),
    }
}

/// A larger gap only ever makes a larger view likelier, so the best guess is by a threshold. It is
/// fitted on one set of views and scored on another.
fn success(trials: usize, draw: impl Fn() -> Blinding) -> f64 {
    let view = |is_large: bool| {
        let gap: i32 = rand::random_range(if is_large { 100..=200 } else { 0..=10 });
        let odd = 2 * if rand::random() { gap } else { -gap } + 1;
        let Blinding { multiplier, noise } = draw();
        (logarithm(&(multiplier * odd + noise)), is_large)
    };
    let views = || (0..2 * trials).map(|trial| view(trial % 2 == 1));

    let mut fitted: Vec<_> = views().collect();
    fitted.sort_by(|a, b| a.0.total_cmp(&b.0));
    let leads = fitted.iter().scan(0_i64, |lead, &(size, is_large)| {
        *lead += if is_large { -1 } else { 1 };
        Some((*lead, size))
    });
    let threshold = leads.max_by_key(|&(lead, _)| lead).map_or(0.0, |(_, size)| size);
    let right = views().filter(|&(size, is_large)| (size > threshold) == is_large).count();
    right as f64 / (2 * trials) as f64
}

fn logarithm(view: &Integer) -> f64 {
    let (fraction, exponent) = view.to_f64_exp();
    fraction.abs().log2() + f64::from(exponent)
}
