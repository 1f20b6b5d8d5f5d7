//! What is encrypted or signed, and comes from a party that may be broken.

use std::sync::LazyLock;

use pmed_client::sealing::{self, EncryptedModel, EncryptedQuery};
use pmed_crypto::vault::{Keyring, Owner, RecoveryCode, Vault, VaultKey};
use pmed_crypto::{
    Ciphertext, Claims, Context, PublicKey, SealedResult, Server, SymmetricKey, SystemKeys,
};
use pmed_model::{Model, testing};
use pmed_protocol::PublicModel;
use serde_json::from_slice;
use uuid::Uuid;

use crate::fixture::{KEYS, USER, params};

pub(crate) static USER_PUBLIC: LazyLock<PublicKey> = LazyLock::new(|| USER.public(params()));

pub(crate) static PAPER: LazyLock<EncryptedModel> = LazyLock::new(|| {
    let model = Model::from_json(&testing::read("vectors/paper.pathway.json")).unwrap();
    sealing::seal_model(params(), &USER, Uuid::nil(), &model, |_, _| ()).unwrap()
});

/// No made-up envelope opens and no altered one does. Also the keys and ciphertexts around them.
pub fn envelope(bytes: &[u8]) {
    let (key, context) = (SymmetricKey::from_bytes([1; 32]), Context::new("fuzzing"));
    assert!(key.open(&context, bytes).is_err() && USER.open(&context, bytes).is_err());
    let mut sealed = key.seal(&context, bytes).0;
    assert_eq!(*key.open(&context, &sealed).unwrap(), bytes);
    if let [at, change @ 1..=255, ..] = *bytes {
        let at = usize::from(at) % sealed.len();
        sealed[at] ^= change;
        assert!(key.open(&context, &sealed).is_err());
    }
    if let Ok(public) = from_slice::<PublicKey>(bytes) {
        let _ = public.check(params());
    }
    if let Ok(ciphertext) = from_slice::<Ciphertext>(bytes) {
        let _ = USER.decrypt_keyword(params(), &ciphertext);
    }
    if let Ok(system) = from_slice::<SystemKeys>(bytes) {
        let _ =
            (system.fingerprint(), USER.public(&system.paillier), system.kgc.verify_signature(""));
    }
}

pub(crate) fn vault_key() -> VaultKey {
    let token = serde_json::from_value(serde_json::to_value(&*USER).unwrap()).unwrap();
    VaultKey::from_session(Owner { system: "system", username: "user" }, &token)
}

/// A vault that opens holds the keys that were put in. A recovery code reads as it is shown.
pub fn vault(bytes: &[u8]) {
    if let Ok(vault) = from_slice::<Vault>(bytes)
        && let Ok(Keyring { user, kgc }) = vault_key().open(&vault)
    {
        assert!(kgc.is_none());
        assert_eq!(user.derive("").expose_bytes(), USER.derive("").expose_bytes());
    }
    if let Some(code) = RecoveryCode::parse(&String::from_utf8_lossy(bytes)) {
        assert_eq!(RecoveryCode::parse(code.expose()).unwrap().expose(), code.expose());
    }
}

/// Only the very text that the KGC signed is a certificate, and whatever it signs is one.
pub fn certificate(bytes: &[u8]) {
    let public = &KEYS.cp.system().kgc;
    let text = String::from_utf8_lossy(bytes);
    if let Ok(claims) = public.verify_signature(&text) {
        assert_eq!(KEYS.kgc.sign(&claims), text);
    }
    if let Ok(claims) = from_slice::<Claims>(bytes) {
        let signed = KEYS.kgc.sign(&claims);
        let _ = public.verify(&signed, Default::default()).map_err(|error| error.to_string());
        assert_eq!(public.verify_signature(&signed), Ok(claims));
    }
    assert!(!public.is_proof(&Context::new("fuzzing"), bytes));
}

pub(crate) fn share_context(from: Server) -> Context {
    Context::new("result share 1").with(Uuid::nil()).with(from.name())
}

/// Each half of the bytes is a share's plaintext, since anyone can seal to the patient.
pub fn result(bytes: &[u8]) {
    let (cp, csp) = bytes.split_at(bytes.len() / 2);
    let seal = |from, share| USER_PUBLIC.seal(&share_context(from), share).unwrap();
    let result = SealedResult { cp: seal(Server::Cp, cp), csp: seal(Server::Csp, csp) };
    if let Ok(rows) = result.open(&USER, Uuid::nil()) {
        let _ = sealing::read_answer(&rows, &PAPER.cards);
        let _ = sealing::read_answer(&rows, &Default::default());
    }
}

/// An encrypted model or query, as the CP checks it.
pub fn upload(bytes: &[u8]) {
    if let Ok(model) = from_slice::<EncryptedModel>(bytes) {
        let _ = (model.check(params()), PublicModel::of(&model.shape));
    }
    if let Ok(query) = from_slice::<EncryptedQuery>(bytes) {
        let _ = query.check(params(), &PAPER.shape);
    }
    if let Ok(shape) = from_slice(bytes) {
        let _ = PublicModel::of(&shape).map(|model| model.shape().widths());
    }
}
