/// The most steps that a query may take, and so the most that the CSP does for one request. A step
/// is a number that the CSP encrypts, or takes its share of.
pub const MAX_STEPS: usize = 80_000;

/// The most parcels in one batch.
pub(super) const MAX_BATCH: usize = 256;
