//! Both engines between a CP and a real CSP, over HTTP.

mod answers;
mod cheating;
mod format2;
mod paillier;
mod refusals;
mod wire;

use std::sync::Arc;

use pmed::keys::Ceremony;
use pmed::link::{Progress, Stats};
use pmed::trial::Trial;
use pmed_client::api::Engine;
use pmed_model::{Answer, Input, Model};

const KEY_BITS: usize = 512;

fn unheard() -> Progress {
    Arc::new(|_, _| ())
}

async fn trial() -> Trial {
    Trial::start(Ceremony::run(KEY_BITS).unwrap()).await.unwrap()
}

async fn run(trial: &Trial, model: &Model, input: &Input) -> (Answer, Stats) {
    trial.run(model, input, Engine::Garbled, unheard()).await.unwrap()
}
