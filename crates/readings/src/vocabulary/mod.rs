//! Which of a pathway's measurements and findings a name or a code stands for.

mod apart;
mod circumstance;
mod heading;
mod joined;
pub(crate) mod lists;
mod names;
mod target;

pub(crate) use self::circumstance::Circumstance;
pub(crate) use self::heading::without_prefix;
pub(crate) use self::joined::is_name as is_vital_name;
pub(crate) use self::names::Vocabulary;
pub(crate) use self::target::{Heading, Nature, Target};
