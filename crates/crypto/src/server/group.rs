use openssl::bn::{BigNum, BigNumContext, BigNumRef};
use openssl::error::ErrorStack;
use rug::Integer;
use rug::integer::Order;
use zeroize::Zeroizing;

use crate::{Bytes, Ciphertext, CryptoError, PublicKey, PublicParams, SecretKey, random_bytes};

/// The numbers modulo N².
///
/// The servers work on the first halves of ciphertexts. Their shares decrypt one whatever key it
/// is under, so halves under different users' keys can be multiplied together.
pub struct Group {
    params: PublicParams,
    n: Integer,
    square: Integer,
    openssl_square: BigNum,
}

impl Group {
    pub fn new(params: &PublicParams) -> Self {
        super::wipe::install();
        let n = Integer::from_digits(params.modulus(), Order::Msf);
        let square = n.clone().square();
        Self { openssl_square: to_openssl(&square), params: params.clone(), n, square }
    }

    pub fn params(&self) -> &PublicParams {
        &self.params
    }

    pub fn n(&self) -> &Integer {
        &self.n
    }

    pub fn n_squared(&self) -> &Integer {
        &self.square
    }

    /// Reads and range-checks a number that came from outside.
    pub fn element(&self, bytes: &[u8]) -> Result<Integer, CryptoError> {
        let number = Integer::from_digits(bytes, Order::Msf);
        let fits = bytes.len() == self.params.element_bytes() && number < self.square;
        (fits && !number.is_divisible(&self.n)).then_some(number).ok_or(CryptoError::OutOfRange)
    }

    /// Always of one length, so that sizes say nothing.
    pub fn bytes(&self, element: &Integer) -> Bytes {
        let mut bytes = vec![0; self.params.element_bytes()];
        element.write_digits(&mut bytes, Order::Msf);
        Bytes(bytes)
    }

    /// Adds two plaintexts, by multiplying their ciphertexts.
    pub fn multiply(&self, left: &Integer, right: &Integer) -> Integer {
        Integer::from(left * right) % &self.square
    }

    /// Multiplies a plaintext by a secret that is not negative, in constant time.
    pub fn secret_power(&self, base: &Integer, exponent: &Integer) -> Integer {
        assert!(!exponent.is_negative());
        self.openssl_power(base, &to_openssl(exponent))
    }

    /// Multiplies a plaintext by a public number that is not negative.
    pub fn public_power(&self, base: &Integer, exponent: &Integer) -> Integer {
        assert!(!exponent.is_negative());
        if *exponent == 1 {
            return base.clone();
        }
        let power = or_abort(|| {
            let [base, exponent, modulus] = [base, exponent, &self.square]
                .map(|number| BigNum::from_slice(&number.to_digits(Order::Msf)));
            let (mut power, mut scratch) = (BigNum::new()?, BigNumContext::new()?);
            power.mod_exp(&*base?, &*exponent?, &*modulus?, &mut scratch)?;
            Ok(power)
        });
        from_openssl(&power)
    }

    /// 1 + mN: a ciphertext of any integer modulo N, with no randomness in it yet.
    pub fn bare(&self, plaintext: &Integer) -> Integer {
        Integer::from(plaintext.modulo_ref(&self.n)) * &self.n + 1
    }

    /// The same plaintext under fresh randomness, which only the two shares together remove.
    pub fn blind(&self, half: &Integer) -> Integer {
        self.multiply(half, &self.power_of_generator(&self.random_exponent()))
    }

    /// The paper's Enc.
    pub fn encrypt(&self, key: &PublicKey, plaintext: &Integer) -> Result<Ciphertext, CryptoError> {
        let exponent = self.random_exponent();
        let pad = self.secret_power(&self.element(&key.paillier)?, &little_endian(&exponent));
        Ok(Ciphertext {
            c1: self.bytes(&self.multiply(&pad, &self.bare(plaintext))),
            c2: self.bytes(&self.power_of_generator(&exponent)),
        })
    }

    /// The paper's WDec.
    pub fn decrypt(
        &self,
        key: &SecretKey,
        ciphertext: &Ciphertext,
    ) -> Result<Integer, CryptoError> {
        let inverse = self.element(&ciphertext.c2)?.invert(&self.square);
        let inverse = inverse.map_err(|_| CryptoError::OutOfRange)?;
        let pad = self.secret_power(&inverse, &little_endian(&key.exponent(&self.params)));
        self.combine(&self.element(&ciphertext.c1)?, &pad)
    }

    /// The end of the paper's PD2: L of the product of two partial decryptions.
    pub fn combine(&self, first: &Integer, second: &Integer) -> Result<Integer, CryptoError> {
        let (plaintext, remainder) = self.multiply(first, second).div_rem(self.n.clone());
        (remainder == 1).then_some(plaintext).ok_or(CryptoError::Undecryptable)
    }

    pub(super) fn openssl_power(&self, base: &Integer, exponent: &BigNumRef) -> Integer {
        let power = or_abort(|| {
            let (mut power, mut scratch) = (BigNum::new()?, BigNumContext::new()?);
            power.mod_exp(&to_openssl(base), exponent, &self.openssl_square, &mut scratch)?;
            Ok(power)
        });
        from_openssl(&power)
    }

    fn random_exponent(&self) -> Zeroizing<Vec<u8>> {
        random_bytes(self.params.exponent_bytes())
    }

    fn power_of_generator(&self, exponent: &[u8]) -> Integer {
        let power = Zeroizing::new(self.params.powers_of_g().power(exponent).retrieve());
        Integer::from_digits(power.as_words(), Order::Lsf)
    }
}

fn little_endian(bytes: &[u8]) -> Integer {
    Integer::from_digits(bytes, Order::Lsf)
}

pub(super) fn from_openssl(number: &BigNumRef) -> Integer {
    Integer::from_digits(&Zeroizing::new(number.to_vec()), Order::Msf)
}

fn to_openssl(number: &Integer) -> BigNum {
    secret_number(&Zeroizing::new(number.to_digits(Order::Msf)))
}

/// A big-endian number that OpenSSL handles in constant time and zeroes on drop.
pub(super) fn secret_number(bytes: &[u8]) -> BigNum {
    let mut number = or_abort(|| BigNum::from_slice(bytes));
    number.set_const_time();
    number
}

pub(super) fn or_abort<T>(arithmetic: impl FnOnce() -> Result<T, ErrorStack>) -> T {
    arithmetic().expect("OpenSSL's arithmetic fails only without memory or randomness")
}
