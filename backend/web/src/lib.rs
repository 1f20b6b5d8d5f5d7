//! The web app's files, as `build.rs` made them.
//!
//! This crate depends on no other of ours, so cargo builds the app beside the servers, and a change
//! to a server never builds it again.

pub struct Packed {
    pub name: &'static str,
    pub gzip: &'static [u8],
    /// Browsers accept it only over HTTPS and on loopback.
    pub brotli: &'static [u8],
}

/// Changes when any file does.
pub const VERSION: &str = env!("PMED_WEB_VERSION");

/// Empty when built with `PMED_SKIP_WEB=1`.
pub static FILES: &[Packed] = &include!(concat!(env!("OUT_DIR"), "/files.rs"));
