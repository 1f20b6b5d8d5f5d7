//! Lays a round's exchanges out in as few ciphertexts as it can, since decrypting one is the
//! dearest thing that either server does.

use std::collections::{BTreeMap, VecDeque};

use pmed_crypto::server::Group;
use pmed_crypto::{CryptoError, Layout, Packed};
use rand::seq::SliceRandom;
use rug::Integer;

use super::cipher::Cipher;
use super::pieces::{Contents, Piece, capacity};
use super::random::power_of_two;

/// A piece, and the exchange that it serves if there is one.
pub(super) type Item = (Piece, Option<usize>);

/// A parcel that is still to be computed.
#[derive(Default)]
pub(super) struct Draft {
    /// The stored ciphertext whose slots the items are.
    pub(super) stored: Option<Cipher>,
    pub(super) items: Vec<Item>,
}

/// A model's or a query's ciphertexts, as its owner packed them.
#[derive(Default)]
pub(super) struct Stored {
    ciphertexts: Vec<(Cipher, Vec<u8>)>,
    /// Each slot's ciphertext and its place there.
    places: Vec<(usize, usize)>,
}

impl Stored {
    pub(super) fn new(group: &Group, packed: &Packed, widths: &[u8]) -> Result<Self, CryptoError> {
        let layout = Layout::new(group.params(), widths);
        layout.check_count(packed.0.len())?;
        let mut stored = Self::default();
        for (index, (ciphertext, slots)) in packed.0.iter().zip(layout.ciphertexts()).enumerate() {
            let widths = slots.iter().map(|slot| slot.width as u8).collect();
            stored.ciphertexts.push((Cipher::half(group.element(&ciphertext.c1)?), widths));
            stored.places.extend((0..slots.len()).map(|place| (index, place)));
        }
        Ok(stored)
    }

    /// A draft for each ciphertext that has a slot in `reads`.
    pub(super) fn drafts(&self, reads: impl Iterator<Item = (usize, Item)>) -> Vec<Draft> {
        let mut drafts = BTreeMap::new();
        for (slot, item) in reads {
            let (index, place) = self.places[slot];
            let (cipher, widths) = &self.ciphertexts[index];
            let draft = drafts.entry(index).or_insert_with(|| Draft {
                stored: Some(cipher.clone()),
                items: widths.iter().map(|&width| (Piece::Unused(width), None)).collect(),
            });
            draft.items[place] = item;
        }
        drafts.into_values().collect()
    }
}

/// Shuffles the items, so that the CSP cannot tell those of one kind and width apart. Fills each
/// parcel with the largest and tops it up with the smallest.
pub(super) fn shuffled(mut items: Vec<Item>, key_bits: u32) -> Result<Vec<Draft>, CryptoError> {
    items.shuffle(&mut rand::rng());
    items.sort_by_key(|(piece, _)| std::cmp::Reverse(piece.bits(key_bits)));
    fill(items.into(), key_bits, true)
}

pub(super) fn in_order(items: Vec<Item>, key_bits: u32) -> Result<Vec<Draft>, CryptoError> {
    fill(items.into(), key_bits, false)
}

fn fill(mut left: VecDeque<Item>, key_bits: u32, top_up: bool) -> Result<Vec<Draft>, CryptoError> {
    let mut drafts = Vec::new();
    while !left.is_empty() {
        let mut room = capacity(key_bits);
        let mut takes = |(piece, _): &mut Item| {
            room.checked_sub(piece.bits(key_bits)).inspect(|&rest| room = rest).is_some()
        };
        let mut items: Vec<_> = std::iter::from_fn(|| left.pop_front_if(&mut takes)).collect();
        if items.is_empty() {
            return Err(CryptoError::TooLarge);
        }
        if top_up {
            items.extend(std::iter::from_fn(|| left.pop_back_if(&mut takes)));
        }
        drafts.push(Draft { stored: None, items });
    }
    Ok(drafts)
}

/// The first half of one ciphertext of `contents`, which the CSP cannot link to any that it made.
///
/// By Horner's rule all the shifts together cost as much as the longest.
pub(super) fn seal(group: &Group, Contents { mut terms, number }: Contents) -> Integer {
    terms.sort_by_key(|&(_, shift)| shift);
    let mut total = Integer::from(1);
    while let Some((term, shift)) = terms.pop() {
        let next = terms.last().map_or(0, |&(_, shift)| shift);
        total = group.multiply(&total, &term.first);
        total = group.public_power(&total, &power_of_two(shift - next));
    }
    group.blind(&group.multiply(&total, &group.bare(&number)))
}
