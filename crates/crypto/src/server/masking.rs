//! Turns a packed ciphertext into two additive shares of each slot.

use rug::Integer;
use rug::integer::Order;
use zeroize::Zeroizing;

use super::Group;
use crate::{Ciphertext, CryptoError, Packed, Pad, Slot, random_bytes};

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
    unpadded_slots(group, plaintext, slots, None)
}

/// [`masked_slots`], less the pad of the ciphertext at an index. GMP only ever sees it padded.
pub fn unpadded_slots(
    group: &Group,
    plaintext: &Integer,
    slots: &[Slot],
    pad: Option<(&Pad, usize)>,
) -> Zeroizing<Vec<u128>> {
    let mut bytes = Zeroizing::new(vec![0_u8; group.params().bits() / 8]);
    plaintext.write_digits(&mut bytes, Order::Lsf);
    if let Some((pad, index)) = pad {
        pad.remove(group.params(), index, &mut bytes);
    }
    Zeroizing::new(slots.iter().map(|slot| slot.read(&bytes)).collect())
}

/// Takes a pad off without decrypting.
pub fn unpad(group: &Group, packed: &mut Packed, pad: &Pad) -> Result<(), CryptoError> {
    for (index, ciphertext) in packed.0.iter_mut().enumerate() {
        let mut less = Zeroizing::new(vec![0_u8; group.params().bits() / 8]);
        pad.remove(group.params(), index, &mut less);
        let less = group.bare(&Integer::from_digits(&less, Order::Lsf));
        ciphertext.c1 = group.bytes(&group.multiply(&group.element(&ciphertext.c1)?, &less));
    }
    Ok(())
}
