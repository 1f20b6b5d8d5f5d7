//! Common vitals with their names, codes and units.

mod scale;
mod units;
mod vital;
mod vitals;

pub use self::scale::Scale;
pub(crate) use self::scale::same_unit;
pub(crate) use self::units::Unit;
pub use self::units::unit_label;
pub use self::vital::Vital;
pub use self::vitals::VITALS;
