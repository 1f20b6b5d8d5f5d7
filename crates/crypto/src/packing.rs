//! Many small numbers to a ciphertext, each with room for a mask.

use serde::{Deserialize, Serialize};
use zeroize::Zeroizing;

use crate::{Ciphertext, CryptoError, Encryptor, Pad, PublicParams, SecretKey};

/// A mask is this much longer than the value that it hides.
pub const MASK_BITS: usize = 40;

/// Where a value lies in a plaintext. [`MASK_BITS`] and a carry bit lie free above it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    pub offset: usize,
    pub width: usize,
}

impl Slot {
    /// The first bit above the carry.
    pub fn end(self) -> usize {
        self.offset + self.width + MASK_BITS + 1
    }

    /// The slot's `width` bits in a little-endian plaintext.
    pub fn read(self, plaintext: &[u8]) -> u128 {
        let bit = |index: usize| u128::from(plaintext[index / 8] >> (index % 8) & 1);
        (0..self.width).map(|index| bit(self.offset + index) << index).sum()
    }

    pub(crate) fn write(self, plaintext: &mut [u8], value: u128) {
        for index in 0..self.width {
            let place = self.offset + index;
            plaintext[place / 8] |= ((value >> index) as u8 & 1) << (place % 8);
        }
    }
}

/// The slots of each ciphertext: values of the given widths, in order, from the lowest bit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layout(Vec<Vec<Slot>>);

impl Layout {
    /// Widths are at most 128.
    pub fn new(params: &PublicParams, widths: &[u8]) -> Self {
        let mut ciphertexts: Vec<Vec<Slot>> = Vec::new();
        for width in widths.iter().map(|&width| usize::from(width)) {
            let after = |slots: &[Slot]| Slot { offset: slots[slots.len() - 1].end(), width };
            match ciphertexts.last_mut() {
                Some(slots) if after(slots).end() < params.bits() => slots.push(after(slots)),
                _ => ciphertexts.push(vec![Slot { offset: 0, width }]),
            }
        }
        Self(ciphertexts)
    }

    pub fn ciphertexts(&self) -> &[Vec<Slot>] {
        &self.0
    }

    /// Refuses a number of ciphertexts other than this layout's.
    pub fn check_count(&self, found: usize) -> Result<(), CryptoError> {
        let expected = self.0.len();
        (found == expected).then_some(()).ok_or(CryptoError::CiphertextCount { expected, found })
    }
}

/// Encrypted values, laid out as [`Layout`] says.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Packed(pub Vec<Ciphertext>);

impl Packed {
    /// `progress` hears how many ciphertexts are done, of how many.
    ///
    /// # Panics
    /// Unless there is a width for each value.
    pub fn encrypt(
        encryptor: &Encryptor<'_>,
        values: &[u128],
        widths: &[u8],
        progress: &mut dyn FnMut(usize, usize),
    ) -> Result<Self, CryptoError> {
        Self::encrypt_padded(encryptor, values, widths, None, progress)
    }

    /// [`Self::encrypt`], with the pad that binds them if there is one.
    pub fn encrypt_padded(
        encryptor: &Encryptor<'_>,
        values: &[u128],
        widths: &[u8],
        pad: Option<&Pad>,
        progress: &mut dyn FnMut(usize, usize),
    ) -> Result<Self, CryptoError> {
        assert_eq!(values.len(), widths.len());
        let layout = Layout::new(encryptor.params(), widths);
        let mut values = values.iter();
        let mut ciphertexts = Vec::new();
        for slots in &layout.0 {
            let mut plaintext = Zeroizing::new(vec![0; encryptor.params().bits() / 8]);
            for (slot, &value) in slots.iter().zip(&mut values) {
                if value.checked_shr(slot.width as u32).is_some_and(|rest| rest != 0) {
                    return Err(CryptoError::TooLarge);
                }
                slot.write(&mut plaintext, value);
            }
            if let Some(pad) = pad {
                pad.add(encryptor.params(), ciphertexts.len(), &mut plaintext);
            }
            ciphertexts.push(encryptor.encrypt(&plaintext)?);
            progress(ciphertexts.len(), layout.0.len());
        }
        Ok(Self(ciphertexts))
    }

    /// Checks the count and range of ciphertexts that came from outside.
    pub fn check(&self, params: &PublicParams, widths: &[u8]) -> Result<(), CryptoError> {
        Layout::new(params, widths).check_count(self.0.len())?;
        self.0.iter().try_for_each(|ciphertext| ciphertext.check(params))
    }

    pub fn decrypt(
        &self,
        params: &PublicParams,
        key: &SecretKey,
        widths: &[u8],
    ) -> Result<Zeroizing<Vec<u128>>, CryptoError> {
        let layout = Layout::new(params, widths);
        layout.check_count(self.0.len())?;
        let mut values = Zeroizing::new(Vec::with_capacity(widths.len()));
        for (slots, ciphertext) in layout.0.iter().zip(&self.0) {
            let plaintext = key.decrypt(params, ciphertext)?;
            values.extend(slots.iter().map(|slot| slot.read(&plaintext)));
        }
        Ok(values)
    }
}
