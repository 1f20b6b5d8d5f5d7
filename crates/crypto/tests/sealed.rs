//! Envelopes, results and certificates open only as they were meant to.

use chrono::{DateTime, TimeDelta};
use pmed_crypto::server::MasterKey;
use pmed_crypto::{
    Bytes, CertificateError, Claims, Context, CryptoError, KgcKey, PublicKey, ResultShare,
    SealedResult, SecretKey, Server, Sharing, SymmetricKey,
};
use uuid::Uuid;

fn key_pair() -> (SecretKey, PublicKey) {
    let secret = SecretKey::generate();
    let public = secret.public(MasterKey::generate(512).unwrap().params());
    (secret, public)
}

#[test]
fn an_envelope_opens_only_with_its_key_and_context() {
    let (key, (secret, public)) = (SymmetricKey::generate(), key_pair());
    let context = Context::new("note").with("ab").with("c");
    type Open<'a> = &'a dyn Fn(&Context, &[u8]) -> Result<Vec<u8>, CryptoError>;
    let symmetric: Open = &|context, sealed| Ok(key.open(context, sealed)?.to_vec());
    let public_key: Open = &|context, sealed| Ok(secret.open(context, sealed)?.to_vec());
    let envelopes = [key.seal(&context, b"text"), public.seal(&context, b"text").unwrap()];
    for (sealed, open) in envelopes.iter().zip([symmetric, public_key]) {
        assert_eq!(open(&context, sealed).unwrap(), b"text");
        let regrouped = Context::new("note").with("a").with("bc");
        assert_eq!(open(&regrouped, sealed), Err(CryptoError::Undecryptable));
        for length in 0..sealed.len() {
            assert_eq!(open(&context, &sealed[..length]), Err(CryptoError::Undecryptable));
        }
        assert_eq!(open(&context, &[&[9], &sealed[1..]].concat()), Err(CryptoError::Version(9)));
    }
    assert!(key.derive("other").open(&context, &envelopes[0]).is_err());
    assert!(secret.child("other").open(&context, &envelopes[1]).is_err());
    let small_order = PublicKey { hpke: Bytes(vec![0; 32]), ..public };
    assert_eq!(small_order.seal(&context, b""), Err(CryptoError::Malformed("the public key")));
}

#[test]
fn secrets_stay_out_of_debug_output() {
    let shown = format!(
        "{:?} {:?} {:?}",
        SecretKey::generate(),
        SymmetricKey::generate(),
        KgcKey::generate()
    );
    assert_eq!(shown, "SecretKey(<secret>) SymmetricKey(<secret>) KgcKey(<secret>)");
}

#[test]
fn only_two_shares_of_one_attempt_at_one_query_join() {
    let ((secret, public), query, attempt) = (key_pair(), Uuid::new_v4(), Uuid::new_v4());
    let share = |attempt, sharing, value, server| {
        let share = ResultShare { attempt, sharing, rows: vec![vec![value]].into() };
        share.seal(&public, query, server).unwrap()
    };
    for (sharing, expected) in [(Sharing::Xor, 6), (Sharing::Additive, u128::MAX - 1)] {
        let (cp, csp) =
            (share(attempt, sharing, 5, Server::Cp), share(attempt, sharing, 3, Server::Csp));
        let result = SealedResult { cp: cp.clone(), csp: csp.clone() };
        assert_eq!(*result.open(&secret, query).unwrap(), [[expected]]);
        assert_eq!(result.open(&secret, Uuid::new_v4()), Err(CryptoError::Undecryptable));
        let swapped = SealedResult { cp: csp, csp: cp.clone() };
        assert_eq!(swapped.open(&secret, query), Err(CryptoError::Undecryptable));
        let mixed = SealedResult { cp, csp: share(Uuid::new_v4(), sharing, 3, Server::Csp) };
        assert_eq!(mixed.open(&secret, query), Err(CryptoError::Malformed("the result")));
    }
}

#[test]
fn a_certificate_holds_for_its_period_and_its_signer() {
    let (kgc, second) = (KgcKey::generate(), TimeDelta::seconds(1));
    let not_before = DateTime::from_timestamp(1_800_000_000, 0).unwrap();
    let expires = not_before + TimeDelta::days(30);
    let [number, hospital, patient, model] = [(); 4].map(|()| Uuid::new_v4());
    let result_key = key_pair().1;
    let claims =
        Claims { number, hospital, patient, model, not_before, expires, quota: 5, result_key };
    let (token, public) = (kgc.sign(&claims), kgc.public());
    assert_eq!(public.verify(&token, not_before).as_ref(), Ok(&claims));
    assert_eq!(public.verify(&token, expires - second).as_ref(), Ok(&claims));
    assert_eq!(
        public.verify(&token, not_before - second),
        Err(CertificateError::NotYetValid(not_before))
    );
    assert_eq!(public.verify(&token, expires), Err(CertificateError::Expired(expires)));

    let greedy = KgcKey::generate().sign(&Claims { quota: 500, ..claims });
    let (greedy_claims, signature) =
        (greedy.rsplit_once('.').unwrap().0, token.rsplit_once('.').unwrap().1);
    for forged in
        [&greedy, &format!("{greedy_claims}.{signature}"), &format!("{greedy_claims}."), ""]
    {
        assert_eq!(public.verify(forged, not_before), Err(CertificateError::Forged));
    }
}
