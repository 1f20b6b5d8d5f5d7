//! A record that is split rather than encrypted: its pad is the CSP's share, and the CP is sent the other.

use zeroize::Zeroizing;

use crate::packing::Slot;
use crate::pad::Pad;

/// HKDF gives at most 8,160 bytes at a time.
const PIECE_BYTES: usize = 4_096;

impl Pad {
    /// The CSP's share of a split record's slots, as a row of bits.
    pub fn csp_share(&self, widths: &[u8]) -> Zeroizing<Vec<u8>> {
        let mut share = Zeroizing::new(vec![0; Self::share_bytes(widths)]);
        for (index, piece) in (0_u64..).zip(share.chunks_mut(PIECE_BYTES)) {
            self.0.expand(&[b"share/", &index.to_be_bytes()], piece);
        }
        share
    }

    /// The CP's: each value is the CSP's share less this, modulo 2^width.
    pub fn cp_share(&self, values: &[u128], widths: &[u8]) -> Zeroizing<Vec<u8>> {
        let csp = self.csp_share(widths);
        let (mut share, mut offset) = (Zeroizing::new(vec![0; csp.len()]), 0);
        for (&value, &width) in values.iter().zip(widths) {
            let slot = Slot { offset, width: width.into() };
            slot.write(&mut share, slot.read(&csp).wrapping_sub(value));
            offset += slot.width;
        }
        share
    }

    pub fn share_bytes(widths: &[u8]) -> usize {
        widths.iter().map(|&width| usize::from(width)).sum::<usize>().div_ceil(8)
    }
}
