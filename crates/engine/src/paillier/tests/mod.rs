mod programs;
mod rounds;
mod subprotocols;

use std::sync::LazyLock;

use pmed_crypto::server::{Group, KeyShare, MasterKey};
use pmed_crypto::{PublicKey, SecretKey};

use super::{Recording, Servers, Value};

const KEY_BITS: u32 = 512;

struct World {
    group: Group,
    shares: (KeyShare, KeyShare),
    hospital: PublicKey,
    patient: PublicKey,
    result_secret: SecretKey,
    result_key: PublicKey,
}

static WORLD: LazyLock<World> = LazyLock::new(|| {
    let master = MasterKey::generate(KEY_BITS as usize).unwrap();
    let params = master.params().clone();
    let result_secret = SecretKey::generate();
    World {
        group: Group::new(&params),
        shares: master.split(),
        hospital: SecretKey::generate().public(&params),
        patient: SecretKey::generate().public(&params),
        result_key: result_secret.public(&params),
        result_secret,
    }
});

fn servers() -> Servers<'static> {
    Servers { group: &WORLD.group, cp: &WORLD.shares.0, csp: &WORLD.shares.1 }
}

/// Encrypts a number under a user's key, as an operand that is at most `max`.
fn given(recording: &mut Recording, key: &PublicKey, number: u128, max: u128) -> Value {
    let ciphertext = WORLD.group.encrypt(key, &number.into()).unwrap();
    recording.given(&WORLD.group, &ciphertext, max).unwrap()
}
