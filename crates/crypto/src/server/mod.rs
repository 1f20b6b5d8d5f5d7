//! PCTD as the key ceremony and the two servers run it.
//!
//! Arithmetic is GMP's, through rug. Powers with a secret exponent are OpenSSL's, which are
//! constant-time and faster than GMP's constant-time ones.

mod ceremony;
mod group;
mod masking;
mod recipient;
mod share;
mod wipe;

pub use ceremony::MasterKey;
pub use group::Group;
pub use masking::{Masked, masked_slots, unpad, unpadded_slots};
pub use recipient::Recipient;
pub use share::KeyShare;
