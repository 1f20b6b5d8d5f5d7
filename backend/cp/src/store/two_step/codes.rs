//! Making and checking one-time codes. Nothing here touches the database.

use chrono::{DateTime, Utc};
use pmed_api::two_step::SecretText;
use pmed_crypto::{Bytes, Context, SymmetricKey, random_bytes};
use totp_rs::{Builder, Secret};
use uuid::Uuid;

use crate::error::{Error, Result};

const SECRET_BYTES: usize = 20;
const BACKUP_CODES: usize = 10;
/// Crockford's base32, which has no I, L, O or U.
const ALPHABET: &[u8; 32] = b"0123456789ABCDEFGHJKMNPQRSTVWXYZ";

/// The CP's own, so that a copy of the database makes no codes.
pub(crate) struct CodeKey(pub(crate) SymmetricKey);

fn context(account: Uuid) -> Context {
    Context::new("two-step secret 1").with(account)
}

/// A code as it was meant, whatever its spaces, dashes and case.
fn plain(code: &SecretText) -> String {
    let kept = code.expose().chars().filter(|c| !c.is_whitespace() && *c != '-');
    kept.collect::<String>().to_ascii_uppercase().replace('O', "0").replace(['I', 'L'], "1")
}

impl CodeKey {
    /// A new secret: in base32, and sealed.
    pub(super) fn new_secret(&self, account: Uuid) -> (String, Bytes) {
        let secret = random_bytes(SECRET_BYTES);
        (Secret::from(secret.as_slice()).to_base32(), self.0.seal(&context(account), &secret))
    }

    /// The time step whose code this is: the present one, or one next to it.
    pub(super) fn step_of(
        &self,
        account: Uuid,
        sealed: &[u8],
        code: &SecretText,
        now: DateTime<Utc>,
    ) -> Result<Option<i64>> {
        let secret = self.0.open(&context(account), sealed).map_err(Error::internal)?;
        let totp = Builder::new().with_secret(secret.as_slice()).with_skew(1).build();
        let step = totp.map_err(Error::internal)?.check(&plain(code), now.timestamp() as u64);
        Ok(step.map(|step| step as i64))
    }

    pub(super) fn backup_digest(&self, account: Uuid, code: &SecretText) -> Vec<u8> {
        let label = Context::new("backup code 1").with(account).with(plain(code));
        self.0.derive(label.digest()).expose_bytes().to_vec()
    }
}

/// 50 bits each.
pub(super) fn new_backup_codes() -> Vec<SecretText> {
    let group = || -> String {
        random_bytes(5).iter().map(|byte| char::from(ALPHABET[usize::from(byte % 32)])).collect()
    };
    (0..BACKUP_CODES).map(|_| format!("{}-{}", group(), group()).into()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// RFC 6238's first vector, cut to six digits.
    #[test]
    fn a_code_is_good_for_its_step_and_those_beside_it() {
        let (key, account) = (CodeKey(SymmetricKey::generate()), Uuid::new_v4());
        let sealed = key.0.seal(&context(account), b"12345678901234567890");
        let at = |seconds| {
            let now = DateTime::from_timestamp(seconds, 0).unwrap();
            key.step_of(account, &sealed, &"287 082".into(), now).unwrap()
        };
        assert_eq!([at(29), at(59), at(89), at(90)], [Some(1), Some(1), Some(1), None]);
    }
}
