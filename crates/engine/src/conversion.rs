//! From packed ciphertexts to a share of every slot on each server.
//!
//! The CP calls [`mask`]. Both servers call [`partials`] on what it gives, at the same time. The CSP
//! then calls [`finish`]. A slot's value is the CSP's share less the CP's.

use pmed_crypto::server::{Group, KeyShare, Masked, unpadded_slots};
use pmed_crypto::{Bytes, Layout, Packed, Pad, Slot};
use rayon::prelude::*;
use zeroize::Zeroizing;

use crate::EngineError;

/// One server's shares of some slots, as a row of bits, lowest first.
#[derive(Clone, Default)]
pub struct Shares {
    bytes: Zeroizing<Vec<u8>>,
    len: usize,
}

impl Shares {
    /// Reads back what [`Self::as_bytes`] gave for slots of these widths.
    pub fn from_bytes(bytes: &[u8], widths: &[u8]) -> Result<Self, EngineError> {
        let len: usize = widths.iter().map(|&width| usize::from(width)).sum();
        if bytes.len() != len.div_ceil(8) {
            return Err(EngineError::Mismatch("the length of a share"));
        }
        Ok(Self { bytes: Zeroizing::new(bytes.to_vec()), len })
    }

    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// These, followed by `more`.
    #[must_use]
    pub fn then(&self, more: &Self) -> Self {
        let bits = [self, more].into_iter().flat_map(|part| (0..part.len).map(|at| part.bit(at)));
        Self::from_bits(self.len + more.len, bits)
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn bit(&self, index: usize) -> bool {
        self.bytes[index / 8] >> (index % 8) & 1 == 1
    }

    fn from_bits(len: usize, bits: impl Iterator<Item = bool>) -> Self {
        let mut bytes = Zeroizing::new(vec![0; len.div_ceil(8)]);
        bits.enumerate().for_each(|(index, bit)| bytes[index / 8] |= u8::from(bit) << (index % 8));
        Self { bytes, len }
    }

    fn from_slots<'a>(layout: &Layout, values: impl Iterator<Item = &'a u128>) -> Self {
        let slots = || layout.ciphertexts().iter().flatten();
        let bits =
            |(slot, &value): (&Slot, &u128)| (0..slot.width).map(move |at| value >> at & 1 == 1);
        Self::from_bits(slots().map(|slot| slot.width).sum(), slots().zip(values).flat_map(bits))
    }
}

/// The masked ciphertexts, which go to the CSP, and the CP's shares.
pub fn mask(
    group: &Group,
    packed: &Packed,
    widths: &[u8],
) -> Result<(Vec<Bytes>, Shares), EngineError> {
    let layout = Layout::new(group.params(), widths);
    layout.check_count(packed.0.len())?;
    let pairs: Vec<_> = packed.0.iter().zip(layout.ciphertexts()).collect();
    let masked =
        on_all_cores(&pairs, |(ciphertext, slots)| Ok(Masked::new(group, ciphertext, slots)?))?;
    let shares = Shares::from_slots(&layout, masked.iter().flat_map(|masked| masked.masks.iter()));
    Ok((masked.iter().map(|masked| group.bytes(&masked.half)).collect(), shares))
}

/// One server's partial decryption of each ciphertext. Nearly all of a query's time goes here.
pub fn partials(
    group: &Group,
    share: &KeyShare,
    masked: &[Bytes],
) -> Result<Vec<Bytes>, EngineError> {
    on_all_cores(masked, |half| Ok(group.bytes(&share.partial(group, &group.element(half)?))))
}

/// The CSP's shares, from both servers' partial decryptions.
pub fn finish(
    group: &Group,
    cp: &[Bytes],
    csp: &[Bytes],
    widths: &[u8],
) -> Result<Shares, EngineError> {
    finish_padded(group, cp, csp, widths, None)
}

/// [`finish`], less the record's pad if it is bound.
pub fn finish_padded(
    group: &Group,
    cp: &[Bytes],
    csp: &[Bytes],
    widths: &[u8],
    pad: Option<&Pad>,
) -> Result<Shares, EngineError> {
    let layout = Layout::new(group.params(), widths);
    layout.check_count(cp.len()).and(layout.check_count(csp.len()))?;
    let mut values = Vec::new();
    for ((cp, csp), slots) in cp.iter().zip(csp).zip(layout.ciphertexts()) {
        let plaintext = group.combine(&group.element(cp)?, &group.element(csp)?)?;
        values.push(unpadded_slots(group, &plaintext, slots, pad.map(|pad| (pad, values.len()))));
    }
    Ok(Shares::from_slots(&layout, values.iter().flat_map(|values| values.iter())))
}

/// Works in short batches, so that a large model does not keep the cores from other users.
pub(crate) fn on_all_cores<T: Sync, U: Send>(
    items: &[T],
    work: impl Fn(&T) -> Result<U, EngineError> + Sync,
) -> Result<Vec<U>, EngineError> {
    let mut done = Vec::with_capacity(items.len());
    for batch in items.chunks(8 * rayon::current_num_threads()) {
        done.extend(batch.par_iter().map(&work).collect::<Result<Vec<_>, _>>()?);
    }
    Ok(done)
}
