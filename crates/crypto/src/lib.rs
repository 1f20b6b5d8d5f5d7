//! Threshold Paillier (the paper's PCTD), packing, envelopes, vaults and certificates.
//!
//! What users run is constant-time pure Rust and builds for wasm. The `server` feature adds the
//! key ceremony and the servers' arithmetic.

mod agreement;
mod bytes;
mod certificate;
mod envelope;
mod error;
mod jwt;
mod packing;
mod pad;
mod pctd;
mod result;
mod secret;
#[cfg(feature = "server")]
pub mod server;
mod signing;
mod split;
mod system;
mod user_key;
pub mod vault;

pub use agreement::Agreement;
pub use bytes::Bytes;
pub use certificate::{CertificateError, Certified, Claims, KgcKey, KgcPublicKey};
pub use envelope::{Context, SymmetricKey};
pub use error::CryptoError;
pub use jwt::install_jwt_provider;
pub use packing::{Layout, MASK_BITS, Packed, Slot};
pub use pad::{Engines, Pad};
pub use pctd::{Ciphertext, Encryptor, PublicParams};
pub use result::{ResultShare, SealedResult, Server, Sharing};
pub use secret::random_bytes;
pub use signing::VerifyingKey;
pub use system::SystemKeys;
pub use user_key::{PublicKey, SealingKey, SecretKey};
