//! An invited patient's request id remembers the hospital's key.
//!
//! The result key is derived from the id and the certificate names that key, so on any device and
//! at any later time the CP can neither change this memory nor hide it.

use pmed_crypto::{SecretKey, VerifyingKey, random_bytes};
use uuid::Uuid;

const NONCE: usize = 6;
const MARK: usize = 4;

/// A nonce, a mark that says "invited", and a tag of the key. Only the patient can check a guess.
pub(super) fn invited(patient: &SecretKey, hospital: &VerifyingKey) -> Uuid {
    with_nonce(patient, &random_bytes(NONCE), hospital.as_ref())
}

/// None if the request came with no invitation; otherwise whether it was from this key.
pub(crate) fn is_from(patient: &SecretKey, id: Uuid, key: Option<&VerifyingKey>) -> Option<bool> {
    let expected = with_nonce(patient, &id.as_bytes()[..NONCE], key.map_or(&[], AsRef::as_ref));
    let is_marked = expected.as_bytes()[..NONCE + MARK] == id.as_bytes()[..NONCE + MARK];
    is_marked.then_some(expected == id)
}

fn with_nonce(patient: &SecretKey, nonce: &[u8], hospital: &[u8]) -> Uuid {
    let mark = patient.derive("invited requests").derive(nonce);
    let tag = mark.derive(hospital);
    let bytes = [nonce, &mark.expose_bytes()[..MARK], tag.expose_bytes()].concat();
    Uuid::from_bytes(bytes.as_chunks().0[0])
}
