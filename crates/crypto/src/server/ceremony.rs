use std::fmt;

use openssl::bn::{BigNum, BigNumContext};
use openssl::error::ErrorStack;
use rug::Integer;
use zeroize::Zeroizing;

use super::group::{from_openssl, or_abort};
use super::{Group, KeyShare};
use crate::{Bytes, Ciphertext, CryptoError, PublicParams};

/// The paper's λ, which decrypts everything. It lives only until it is split.
pub struct MasterKey {
    params: PublicParams,
    lambda: BigNum,
}

impl MasterKey {
    /// The paper's KeyGen, from two safe primes that OpenSSL finds with a sieve.
    pub fn generate(bits: usize) -> Result<Self, CryptoError> {
        PublicParams::check_bits(bits)?;
        let (p, q) = rayon::join(|| safe_prime(bits / 2), || safe_prime(bits / 2));
        let (n, lambda, g) = or_abort(|| {
            let n = &p * &q;
            let mut lambda = &(&p >> 1) * &(&q - &BigNum::from_u32(1)?);
            lambda.set_const_time();
            let g = generator(&n)?.to_vec_padded(bits as i32 / 4)?;
            Ok((n, lambda, g))
        });
        Ok(Self { params: PublicParams::new(Bytes(n.to_vec()), Bytes(g))?, lambda })
    }

    pub fn params(&self) -> &PublicParams {
        &self.params
    }

    /// The paper's SDec.
    pub fn decrypt(&self, group: &Group, ciphertext: &Ciphertext) -> Result<Integer, CryptoError> {
        let power = group.openssl_power(&group.element(&ciphertext.c1)?, &self.lambda);
        let times_lambda = group.combine(&power, Integer::ONE)?;
        Ok(times_lambda * from_openssl(&or_abort(|| self.inverse())) % group.n())
    }

    /// The paper's SKeyS: shares whose sum is 0 modulo λ and 1 modulo N. Erases λ.
    ///
    /// Each is uniform below λN, so that alone it says nothing of λ.
    pub fn split(self) -> (KeyShare, KeyShare) {
        or_abort(|| {
            let range = &self.lambda * &self.n()?;
            let sum = &self.lambda * &self.inverse()?;
            let (mut first, mut second) = (BigNum::new()?, BigNum::new()?);
            range.rand_range(&mut first)?;
            second.mod_sub(&sum, &first, &range, &mut *BigNumContext::new()?)?;
            let share = |number: BigNum| KeyShare(Zeroizing::new(number.to_vec()));
            Ok((share(first), share(second)))
        })
    }

    fn n(&self) -> Result<BigNum, ErrorStack> {
        BigNum::from_slice(self.params.modulus())
    }

    /// 1/λ modulo N.
    fn inverse(&self) -> Result<BigNum, ErrorStack> {
        let mut inverse = BigNum::new()?;
        inverse.mod_inverse(&self.lambda, &*self.n()?, &mut *BigNumContext::new()?)?;
        Ok(inverse)
    }
}

/// Its top two bits are set, so the product of two has twice the length.
fn safe_prime(bits: usize) -> BigNum {
    or_abort(|| {
        let mut prime = BigNum::new()?;
        prime.generate_prime(bits as i32, true, None, None)?;
        Ok(prime)
    })
}

/// −a^(2N) for a random a. With safe primes its order is (p−1)(q−1)/2, but for a chance as small
/// as that of guessing p.
fn generator(n: &BigNum) -> Result<BigNum, ErrorStack> {
    let square = n * n;
    let (mut base, mut power) = (BigNum::new()?, BigNum::new()?);
    square.rand_range(&mut base)?;
    power.mod_exp(&base, &(n << 1), &square, &mut *BigNumContext::new()?)?;
    Ok(&square - &power)
}

impl fmt::Debug for MasterKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("MasterKey(<secret>)")
    }
}
