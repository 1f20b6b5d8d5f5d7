//! The default engine: the CP garbles the program's circuit and the CSP evaluates it.
//!
//! Round 1: [`Garbler::new`] makes an [`Invitation`], and the CSP answers with [`Offer::new`] and
//! [`Offer::transfer`]. That gives the CSP a label for each bit of its shares, by oblivious
//! transfer. Round 2: [`Garbler::garble`] writes the tables and [`Evaluator::evaluate`] reads them.
//! Each side ends with a share of the result.

#[cfg(target_arch = "x86_64")]
mod aes_ni;
mod base_ot;
mod block;
mod evaluator;
mod garbler;
mod hash;
mod ot_extension;
mod outputs;
mod prg;
mod tables;
#[cfg(test)]
mod tests;

pub use base_ot::Invitation;
pub use evaluator::{Evaluator, Offer, Transfer};
pub use garbler::{Garbled, Garbler, garble_independent_gates};
