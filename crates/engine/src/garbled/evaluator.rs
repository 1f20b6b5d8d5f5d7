//! The CSP's side.

use std::io::{self, Read};

use pmed_crypto::{Bytes, ResultShare};
use pmed_protocol::{Circuit, Gates, Program};
use serde::{Deserialize, Serialize};
use uuid::Uuid;
use zeroize::{Zeroize, ZeroizeOnDrop};

use super::base_ot::{self, Invitation, Point, Seeds};
use super::block::Block;
use super::hash::GateHash;
use super::ot_extension::{self, Labels};
use super::outputs;
use super::prg::Prg;
use super::tables::{CHUNK_BYTES, TABLE_BYTES};
use crate::EngineError;
use crate::conversion::Shares;

/// The base transfers, which the CSP can do before it has its shares.
pub struct Offer {
    attempt: Uuid,
    reply: Point,
    seeds: [Seeds; 2],
}

/// The CSP's answer in the first round.
#[derive(Clone, Serialize, Deserialize)]
pub struct Transfer {
    pub(super) attempt: Uuid,
    pub(super) reply: Point,
    pub(super) corrections: Bytes,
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
        Ok(Self { attempt: invitation.attempt, reply, seeds })
    }

    /// `shares` are the CSP's of the model, then of the query.
    pub fn transfer(self, shares: &Shares) -> (Transfer, Evaluator) {
        let Self { attempt, reply, seeds: [zeros, ones] } = self;
        let corrections = ot_extension::corrections(&zeros, &ones, shares).into();
        (Transfer { attempt, reply, corrections }, Evaluator { attempt, seeds: zeros.to_vec() })
    }
}

impl Evaluator {
    /// Reads what [`super::Garbler::garble`] wrote, to its end, and keeps only a chunk at a time.
    pub fn evaluate(
        self,
        program: &Program,
        input: &mut dyn Read,
    ) -> Result<ResultShare, EngineError> {
        let csp_inputs = ot_extension::active_labels(&self.seeds, program.input_bits());
        let mut tables =
            Tables { input, buffer: vec![0; CHUNK_BYTES], next: 0, end: 0, failure: None };
        let [hash_seed, label_seed] = tables.next();
        let mut prg = Prg::new(label_seed);
        let inputs = [csp_inputs, prg.blocks(program.input_bits())];

        let (rows, gates) =
            Circuit::run(program, HalfGates { hash: GateHash::new(hash_seed), inputs, tables });
        let mut tables = gates.tables;
        let check = tables.next();
        if let Some(error) = tables.failure {
            return Err(error.into());
        }
        let ended = tables.next == tables.end && tables.input.read(&mut [0])? == 0;
        if !ended
            || !check.contains(&outputs::fingerprint(self.attempt, outputs::sum(&rows)).into())
        {
            return Err(EngineError::Mismatch("the garbled circuit"));
        }
        Ok(outputs::share(self.attempt, &rows, false, &mut prg))
    }
}

/// The stream, in pairs of blocks. After a failure it gives zeros.
struct Tables<'a> {
    input: &'a mut dyn Read,
    buffer: Vec<u8>,
    next: usize,
    end: usize,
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
                Ok(count) => self.end += count,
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
