//! The CSP's side.

use std::io::{self, Read};

use pmed_crypto::ResultShare;
use pmed_protocol::{Circuit, Gates, Program};
use serde::{Deserialize, Serialize};
use sha2::Sha256;
use subtle::{ConditionallySelectable, ConstantTimeEq};
use uuid::Uuid;
use zeroize::{Zeroize, ZeroizeOnDrop};

use super::base_ot::{self, Invitation, Point, Seeds};
use super::block::Block;
use super::hash::GateHash;
use super::ot_extension::{self, Extension, Labels};
use super::outputs;
use super::prg::Prg;
use super::tables::{CHUNK_BYTES, TABLE_BYTES, WHOLE};
use crate::EngineError;
use crate::conversion::Shares;

/// The base transfers, which the CSP can do before it has its shares.
pub struct Offer {
    attempt: Uuid,
    reply: Point,
    transcript: Sha256,
    seeds: [Seeds; 2],
}

/// The CSP's answer in the first round.
#[derive(Clone, Serialize, Deserialize)]
pub struct Transfer {
    pub(super) attempt: Uuid,
    pub(super) reply: Point,
    pub(super) extension: Extension,
}

/// All that the CSP needs in the second round. It is secret: seal it before it travels.
#[derive(Serialize, Deserialize, Zeroize, ZeroizeOnDrop)]
pub struct Evaluator {
    #[zeroize(skip)]
    attempt: Uuid,
    seeds: Vec<Block>,
}

impl Transfer {
    /// The [`super::Garbler::attempt`] that it answers.
    pub fn attempt(&self) -> Uuid {
        self.attempt
    }
}

impl Offer {
    pub fn new(invitation: &Invitation) -> Result<Self, EngineError> {
        let (reply, seeds) = base_ot::send(invitation)?;
        Ok(Self {
            attempt: invitation.attempt,
            reply,
            transcript: invitation.transcript(&reply),
            seeds,
        })
    }

    /// `shares` are the CSP's of the model, then of the query.
    pub fn transfer(self, shares: &Shares) -> (Transfer, Evaluator) {
        let Self { attempt, reply, transcript, seeds: [zeros, ones] } = self;
        let extension = Extension::new(transcript, &zeros, &ones, shares);
        (Transfer { attempt, reply, extension }, Evaluator { attempt, seeds: zeros.to_vec() })
    }
}

impl Evaluator {
    pub fn attempt(&self) -> Uuid {
        self.attempt
    }

    /// Reads what [`super::Garbler::garble`] wrote, to its end, and keeps only a chunk at a time.
    ///
    /// Whether it fails depends on those bytes alone, never on a label. If the output labels are
    /// wrong, the share names another attempt, which only the patient can see and will refuse.
    pub fn evaluate(
        self,
        program: &Program,
        input: &mut dyn Read,
    ) -> Result<ResultShare, EngineError> {
        let csp_inputs = ot_extension::active_labels(&self.seeds, program.input_bits());
        let mut tables = Tables {
            input,
            buffer: vec![0; CHUNK_BYTES],
            next: 0,
            end: 0,
            crc: crc32fast::Hasher::new(),
            failure: None,
        };
        let [hash_seed, label_seed] = tables.next();
        let mut prg = Prg::new(label_seed);
        let inputs = [csp_inputs, prg.blocks(program.input_bits())];

        let (rows, gates) =
            Circuit::run(program, HalfGates { hash: GateHash::new(hash_seed), inputs, tables });
        let mut tables = gates.tables;
        let (check, _crc) = (tables.next(), tables.next());
        if let Some(error) = tables.failure {
            return Err(error.into());
        }
        let ended = tables.next == tables.end && tables.input.read(&mut [0])? == 0;
        if !ended || tables.crc.finalize() != WHOLE {
            return Err(EngineError::Mismatch("the garbled circuit"));
        }
        let ours = u128::from_le_bytes(outputs::fingerprint(self.attempt, outputs::sum(&rows)));
        let is_right = ours.ct_eq(&check[0].into()) | ours.ct_eq(&check[1].into());
        let (right, wrong) = (self.attempt.as_u128(), !self.attempt.as_u128());
        let attempt = Uuid::from_u128(u128::conditional_select(&wrong, &right, is_right));
        Ok(outputs::share(attempt, &rows, false, &mut prg))
    }
}

/// The stream, in pairs of blocks. After a failure it gives zeros.
struct Tables<'a> {
    input: &'a mut dyn Read,
    buffer: Vec<u8>,
    next: usize,
    end: usize,
    crc: crc32fast::Hasher,
    failure: Option<io::Error>,
}

impl Tables<'_> {
    #[inline]
    fn next(&mut self) -> [Block; 2] {
        if self.end - self.next < TABLE_BYTES && !self.refill() {
            return Default::default();
        }
        let (halves, _) = self.buffer[self.next..][..TABLE_BYTES].as_chunks();
        self.next += TABLE_BYTES;
        [halves[0].into(), halves[1].into()]
    }

    #[cold]
    fn refill(&mut self) -> bool {
        self.buffer.copy_within(self.next..self.end, 0);
        (self.next, self.end) = (0, self.end - self.next);
        while self.end < TABLE_BYTES && self.failure.is_none() {
            match self.input.read(&mut self.buffer[self.end..]) {
                Ok(0) => self.failure = Some(io::ErrorKind::UnexpectedEof.into()),
                Ok(count) => {
                    self.crc.update(&self.buffer[self.end..][..count]);
                    self.end += count;
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => self.failure = Some(error),
            }
        }
        self.failure.is_none()
    }
}

/// A wire is its one known label.
struct HalfGates<'a> {
    hash: GateHash,
    inputs: [Labels; 2],
    tables: Tables<'a>,
}

impl Gates for HalfGates<'_> {
    type Wire = Block;

    fn input(&self, index: usize) -> (Block, Block) {
        (self.inputs[0][index], self.inputs[1][index])
    }

    #[inline]
    fn not(&self, wire: Block) -> Block {
        wire
    }

    #[inline]
    fn xor(&self, left: Block, right: Block) -> Block {
        left ^ right
    }

    #[inline]
    fn and(&mut self, a: Block, b: Block) -> Block {
        if self.tables.failure.is_some() {
            return a;
        }
        let [garbler_half, evaluator_half] = self.tables.next();
        let [[hash_a, hash_b]] = self.hash.next([[a], [b]]);
        hash_a ^ garbler_half.times(a.colour()) ^ hash_b ^ (evaluator_half ^ a).times(b.colour())
    }
}
