use crypto_bigint::modular::BoxedMontyForm;
use crypto_bigint::{BoxedUint, ConcatenatingMul};
use serde::{Deserialize, Serialize};
use zeroize::Zeroizing;

use super::fixed_base::FixedBase;
use super::params::{element_bytes, power};
use crate::{Bytes, CryptoError, PublicKey, PublicParams, SecretKey, random_bytes};

/// Follows a keyword, so that its length survives as a number.
const KEYWORD_END: u8 = 1;

/// Two numbers modulo N², big-endian. The servers' shares decrypt `c1` alone.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Ciphertext {
    pub c1: Bytes,
    pub c2: Bytes,
}

impl Ciphertext {
    /// Range-checks a ciphertext that came from outside.
    pub fn check(&self, params: &PublicParams) -> Result<(), CryptoError> {
        params.check_element(&self.c1).and(params.check_element(&self.c2))
    }
}

/// Encrypts under one public key.
pub struct Encryptor<'a> {
    params: &'a PublicParams,
    key: Key,
}

enum Key {
    Public(FixedBase),
    /// The exponent of the public key.
    Own(Zeroizing<Vec<u8>>),
}

impl<'a> Encryptor<'a> {
    pub fn new(params: &'a PublicParams, key: &PublicKey) -> Result<Self, CryptoError> {
        let table = FixedBase::new(params.element(&key.paillier)?, params.exponent_bytes());
        Ok(Self { params, key: Key::Public(table) })
    }

    /// Under `key`'s public key. It builds no table of its own, which suits a few ciphertexts.
    pub fn own(params: &'a PublicParams, key: &SecretKey) -> Self {
        Self { params, key: Key::Own(key.exponent(params)) }
    }

    pub fn params(&self) -> &PublicParams {
        self.params
    }

    /// The paper's Enc, of a little-endian number below N.
    pub fn encrypt(&self, plaintext: &[u8]) -> Result<Ciphertext, CryptoError> {
        let n = self.params.n();
        let plaintext = BoxedUint::from_le_slice(plaintext, n.bits_precision());
        let plaintext = Zeroizing::new(plaintext.map_err(|_| CryptoError::TooLarge)?);
        if *plaintext >= *n {
            return Err(CryptoError::TooLarge);
        }
        let shifted = Zeroizing::new(plaintext.concatenating_mul(n));
        let bare = Zeroizing::new(self.params.residue(shifted.wrapping_add(BoxedUint::one())));
        Ok(self.randomise(&bare, &BoxedMontyForm::one(bare.params())))
    }

    /// The paper's K2C: encrypts a string of bytes, shorter than N, as one number.
    pub fn encrypt_keyword(&self, keyword: &[u8]) -> Result<Ciphertext, CryptoError> {
        self.encrypt(&Zeroizing::new([keyword, &[KEYWORD_END]].concat()))
    }

    /// The paper's CR: the same plaintext under fresh randomness.
    pub fn refresh(&self, ciphertext: &Ciphertext) -> Result<Ciphertext, CryptoError> {
        let (c1, c2) = (self.params.element(&ciphertext.c1)?, self.params.element(&ciphertext.c2)?);
        Ok(self.randomise(&c1, &c2))
    }

    fn randomise(&self, c1: &BoxedMontyForm, c2: &BoxedMontyForm) -> Ciphertext {
        let exponent = random_bytes(self.params.exponent_bytes());
        let pad = Zeroizing::new(match &self.key {
            Key::Public(table) => table.power(&exponent),
            Key::Own(secret) => self.params.power_of_product(secret, &exponent),
        });
        Ciphertext {
            c1: element_bytes(&c1.mul(&pad)),
            c2: element_bytes(&c2.mul(&self.params.powers_of_g().power(&exponent))),
        }
    }
}

impl SecretKey {
    /// The paper's WDec. The plaintext is little-endian and as long as N.
    pub fn decrypt(
        &self,
        params: &PublicParams,
        ciphertext: &Ciphertext,
    ) -> Result<Zeroizing<Vec<u8>>, CryptoError> {
        // Inverting before the secret power lets the inversion take variable time.
        let inverse = params.element(&ciphertext.c2)?.invert_vartime();
        let inverse = inverse.into_option().ok_or(CryptoError::OutOfRange)?;
        let pad = Zeroizing::new(power(&inverse, &self.exponent(params)));
        let bare = Zeroizing::new(params.element(&ciphertext.c1)?.mul(&pad).retrieve());
        let (plaintext, remainder) = bare.div_rem(&params.n().to_nz().expect("its top bit is set"));
        let plaintext = Zeroizing::new(plaintext);
        if !bool::from(remainder.is_one()) {
            return Err(CryptoError::Undecryptable);
        }
        let mut bytes = Zeroizing::new(plaintext.to_le_bytes().into_vec());
        bytes.truncate(params.bits() / 8);
        Ok(bytes)
    }

    /// Undoes [`Encryptor::encrypt_keyword`].
    pub fn decrypt_keyword(
        &self,
        params: &PublicParams,
        ciphertext: &Ciphertext,
    ) -> Result<Zeroizing<Vec<u8>>, CryptoError> {
        let mut bytes = self.decrypt(params, ciphertext)?;
        let end =
            bytes.iter().rposition(|&byte| byte != 0).filter(|&end| bytes[end] == KEYWORD_END);
        bytes.truncate(end.ok_or(CryptoError::Undecryptable)?);
        Ok(bytes)
    }
}
