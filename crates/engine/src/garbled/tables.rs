//! How the garbled tables are laid out on the wire.

/// Tables are written and read in pieces of this many bytes.
pub(super) const CHUNK_BYTES: usize = 1 << 16;
/// An AND gate's table: two half gates.
pub(super) const TABLE_BYTES: usize = 32;
