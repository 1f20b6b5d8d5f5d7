//! Paillier with threshold decryption (PCTD), as users run it: in constant time, in pure Rust.
//!
//! A ciphertext of m is (pk^r · (1 + mN), g^r) mod N². Exponents are half as long as N.

mod cipher;
mod fixed_base;
mod params;

pub use cipher::{Ciphertext, Encryptor};
#[cfg(feature = "server")]
pub(crate) use fixed_base::FixedBase;
pub use params::PublicParams;
