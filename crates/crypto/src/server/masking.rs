//! Turns a packed ciphertext into two additive shares of each slot.

use rug::Integer;
use rug::integer::Order;
use zeroize::Zeroizing;

use super::Group;
use crate::{Ciphertext, CryptoError, Slot, random_bytes};

/// A packed ciphertext that the CSP may decrypt, and the CP's part of what it held.
pub struct Masked {
    pub half: Integer,
    /// The low bits of each slot's mask. A value is what [`masked_slots`] gives, less this, modulo 2^width.
    pub masks: Zeroizing<Vec<u128>>,
}

impl Masked {
    /// Adds a fresh mask to every slot. The result cannot be linked to the stored ciphertext.
    pub fn new(group: &Group, packed: &Ciphertext, slots: &[Slot]) -> Result<Self, CryptoError> {
        let bytes = random_bytes(group.params().bits() / 8);
        let mut mask = Integer::from_digits(&bytes, Order::Lsf);
        mask.keep_bits_mut(slots.last().map_or(0, |slot| slot.end() as u32));
        for slot in slots {
            mask.set_bit(slot.end() as u32 - 1, false);
        }
        Ok(Self {
            half: group.blind(&group.multiply(&group.element(&packed.c1)?, &group.bare(&mask))),
            masks: Zeroizing::new(slots.iter().map(|slot| slot.read(&bytes)).collect()),
        })
    }
}

/// The CSP's share of each slot, from the plaintext of a [`Masked`] ciphertext.
pub fn masked_slots(group: &Group, plaintext: &Integer, slots: &[Slot]) -> Zeroizing<Vec<u128>> {
    let mut bytes = Zeroizing::new(vec![0_u8; group.params().bits() / 8]);
    plaintext.write_digits(&mut bytes, Order::Lsf);
    Zeroizing::new(slots.iter().map(|slot| slot.read(&bytes)).collect())
}
