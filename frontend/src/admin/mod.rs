//! The admin dashboard. The admin holds the KGC's signing key.

mod audit;
mod certificates;
mod hospitals;
mod overview;

pub(crate) use audit::Audit;
pub(crate) use certificates::Certificates;
pub(crate) use hospitals::Hospitals;
pub(crate) use overview::Overview;
