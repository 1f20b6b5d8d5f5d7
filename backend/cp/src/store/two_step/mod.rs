//! Two-step sign-in.

mod codes;
mod switching;

pub(crate) use self::codes::CodeKey;
