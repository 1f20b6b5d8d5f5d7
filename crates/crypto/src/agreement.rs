//! A key that only two parties can make, by X25519 on their long-term keys, as NaCl's box does.

use curve25519_dalek::MontgomeryPoint;
use hpke::Serializable;
use zeroize::Zeroizing;

use crate::secret::Seed;
use crate::{CryptoError, SealingKey, SecretKey, SymmetricKey};

/// One party's side. Each [`Self::with`] then costs a single multiplication.
#[derive(Clone, Debug)]
pub struct Agreement {
    secret: Seed,
    public: SealingKey,
}

impl Agreement {
    pub fn new(own: &SecretKey) -> Self {
        let (secret, public) = own.hpke_pair();
        Self {
            secret: Seed(Zeroizing::new(secret.to_bytes().into())),
            public: SealingKey(public.to_bytes().as_slice().into()),
        }
    }

    pub fn public(&self) -> &SealingKey {
        &self.public
    }

    /// What opens under the key was sealed by one of the two.
    pub fn with(&self, other: &SealingKey) -> Result<SymmetricKey, CryptoError> {
        let malformed = CryptoError::Malformed("the public key");
        let Ok(point) = other.as_ref().try_into() else { return Err(malformed) };
        let shared = MontgomeryPoint(point).mul_clamped(*self.secret.0);
        // A point of small order would give a key that anyone knows.
        if shared == MontgomeryPoint([0; 32]) {
            return Err(malformed);
        }
        let mut both = [self.public.as_ref(), other.as_ref()];
        both.sort();
        let shared = Seed(Zeroizing::new(shared.0));
        Ok(SymmetricKey(shared.derive(&[b"agreement/", both[0], both[1]])))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_two_parties_make_the_same_key() {
        let [a, b, c] = [(); 3].map(|()| Agreement::new(&SecretKey::generate()));
        let key =
            |own: &Agreement, other: &Agreement| *own.with(other.public()).unwrap().expose_bytes();
        assert_eq!(key(&a, &b), key(&b, &a));
        assert_ne!(key(&a, &b), key(&c, &a));
        for weak in [vec![0; 32], vec![9; 31]] {
            assert!(a.with(&SealingKey(weak.into())).is_err());
        }
    }
}
