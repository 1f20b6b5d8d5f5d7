//! P-Gene: a DNA pattern, a sample, and the edit distance between them.

mod codes;
mod pattern;
mod sample;

pub(crate) use codes::check_sample_length;
pub use pattern::{GeneMatch, Mode, Pattern, PatternForm, PatternShape};
pub use sample::{Base, Sample};
