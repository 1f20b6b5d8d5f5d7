//! How the garbled tables are laid out on the wire.

/// Tables are written and read in pieces of this many bytes.
pub(super) const CHUNK_BYTES: usize = 1 << 16;
/// An AND gate's table: two half gates.
pub(super) const TABLE_BYTES: usize = 32;

/// The stream ends with a CRC, which tells damage on the way from a wrong circuit. It covers only
/// what the CP sent, so the CSP may refuse over it. This is the CRC-32 of any bytes and their own.
pub(super) const WHOLE: u32 = 0x2144_DF1C;
