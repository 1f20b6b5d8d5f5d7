//! The CP's side: half gates with free XOR (Zahur, Rosulek and Evans, Eurocrypt 2015).

use std::io::{self, Write};

use pmed_crypto::ResultShare;
use pmed_protocol::{Circuit, Gates, Program};
use uuid::Uuid;
use zeroize::Zeroizing;

use super::base_ot::{Invitation, Receiver};
use super::block::Block;
use super::evaluator::Transfer;
use super::hash::GateHash;
use super::ot_extension::Labels;
use super::outputs;
use super::prg::Prg;
use super::tables::{CHUNK_BYTES, TABLE_BYTES};
use crate::EngineError;
use crate::conversion::Shares;

/// One attempt at one query. Garbling uses it up, so its randomness cannot be used twice.
pub struct Garbler {
    attempt: Uuid,
    delta: Zeroizing<Block>,
    receiver: Receiver,
    watcher: Watcher,
}

type Watcher = Option<Box<dyn Fn(usize) + Send + Sync>>;

pub struct Garbled {
    pub share: ResultShare,
    pub and_gates: u64,
}

impl Garbler {
    pub fn new() -> (Self, Invitation) {
        let (attempt, delta) = (Uuid::new_v4(), random_delta());
        let (receiver, invitation) = Receiver::new(attempt, (*delta).into());
        (Self { attempt, delta, receiver, watcher: None }, invitation)
    }

    /// `watcher` hears the index of each input bit as the circuit reaches it.
    #[must_use]
    pub fn watched_by(self, watcher: impl Fn(usize) + Send + Sync + 'static) -> Self {
        Self { watcher: Some(Box::new(watcher)), ..self }
    }

    pub fn attempt(&self) -> Uuid {
        self.attempt
    }

    /// Writes two seeds, the tables as they are made, and a check on the outputs, and a CRC.
    /// Nothing is written unless the CSP's transfer is proved consistent.
    ///
    /// `shares` are the CP's of the model, then of the query.
    pub fn garble(
        self,
        program: &Program,
        shares: &Shares,
        transfer: &Transfer,
        output: &mut dyn Write,
    ) -> Result<Garbled, EngineError> {
        let (bits, delta) = (program.input_bits(), *self.delta);
        if transfer.attempt != self.attempt || shares.len() != bits {
            return Err(EngineError::Mismatch("the oblivious transfer"));
        }
        let chosen = self.receiver.receive(&transfer.reply)?;
        let transcript = self.receiver.transcript(&transfer.reply);
        let csp_inputs = transfer.extension.zero_labels(transcript, &chosen, delta, bits)?;

        let output = &mut Summed { output, crc: crc32fast::Hasher::new() };
        // Drawn after the transfer, so that the CSP cannot choose its labels to suit the hash.
        let (hash_seed, label_seed) = (Block::random(), Block::random());
        output.write_all([hash_seed, label_seed].map(<[u8; 16]>::from).as_flattened())?;
        // The CSP draws the labels of the CP's bits from the seed. Only Δ tells what they mean.
        let mut prg = Prg::new(label_seed);
        let mut cp_inputs = prg.blocks(bits);
        (0..bits).for_each(|index| cp_inputs[index] ^= delta.times(shares.bit(index)));

        let gates = HalfGates::new(self.delta, hash_seed, [csp_inputs, cp_inputs], output);
        let (rows, gates) = Circuit::run(program, HalfGates { watcher: self.watcher, ..gates });
        let and_gates = gates.finish()?;

        let sum = outputs::sum(&rows);
        let mut check = [sum, sum ^ delta].map(|sum| outputs::fingerprint(self.attempt, sum));
        // Their order must not say which means 0.
        check.sort_unstable();
        output.write_all(check.as_flattened())?;
        output.write_all(&[0; TABLE_BYTES - 4])?;
        output.write_all(&output.crc.clone().finalize().to_le_bytes())?;
        output.flush()?;
        Ok(Garbled { share: outputs::share(self.attempt, &rows, true, &mut prg), and_gates })
    }
}

struct Summed<'a> {
    output: &'a mut dyn Write,
    crc: crc32fast::Hasher,
}

impl Write for Summed<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.output.write(bytes).inspect(|&count| self.crc.update(&bytes[..count]))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}

/// Garbles `count` AND gates with no circuit around them, for measuring the cost of one.
pub fn garble_independent_gates(count: usize, output: &mut dyn Write) -> Result<(), EngineError> {
    let labels = Prg::new(Block::random()).blocks(256);
    let mut gates = HalfGates::new(random_delta(), Block::random(), Default::default(), output);
    for index in 0..count {
        std::hint::black_box(gates.and(labels[index % 256], labels[(index + 1) % 256]));
    }
    gates.finish().map(drop)
}

/// A wire's two labels must differ in colour.
fn random_delta() -> Zeroizing<Block> {
    Zeroizing::new((u128::from(Block::random()) | 1).into())
}

/// A wire is its label for 0.
struct HalfGates<'a> {
    delta: Zeroizing<Block>,
    hash: GateHash,
    inputs: [Labels; 2],
    tables: Vec<[[u8; 16]; 2]>,
    written: u64,
    output: &'a mut dyn Write,
    failure: Option<io::Error>,
    watcher: Watcher,
}

impl<'a> HalfGates<'a> {
    const CHUNK_GATES: usize = CHUNK_BYTES / TABLE_BYTES;

    fn new(
        delta: Zeroizing<Block>,
        seed: Block,
        inputs: [Labels; 2],
        output: &'a mut dyn Write,
    ) -> Self {
        let tables = Vec::with_capacity(Self::CHUNK_GATES);
        let hash = GateHash::new(seed);
        Self { delta, hash, inputs, tables, written: 0, output, failure: None, watcher: None }
    }

    #[cold]
    fn write(&mut self) {
        self.failure = self.output.write_all(self.tables.as_flattened().as_flattened()).err();
        self.written += self.tables.len() as u64;
        self.tables.clear();
    }

    /// The number of AND gates.
    fn finish(mut self) -> Result<u64, EngineError> {
        if self.failure.is_none() {
            self.write();
        }
        self.failure.map_or(Ok(self.written), |error| Err(error.into()))
    }
}

impl Gates for HalfGates<'_> {
    type Wire = Block;

    fn input(&self, index: usize) -> (Block, Block) {
        self.watcher.iter().for_each(|watcher| watcher(index));
        (self.inputs[0][index], self.inputs[1][index])
    }

    #[inline]
    fn not(&self, wire: Block) -> Block {
        wire ^ *self.delta
    }

    #[inline]
    fn xor(&self, left: Block, right: Block) -> Block {
        left ^ right
    }

    #[inline]
    fn and(&mut self, a: Block, b: Block) -> Block {
        // Once nobody is listening, the rest of the circuit is only run through.
        if self.failure.is_some() {
            return a;
        }
        let delta = *self.delta;
        let [[a0, b0], [a1, b1]] = self.hash.next([[a, a ^ delta], [b, b ^ delta]]);
        let garbler_half = a0 ^ a1 ^ delta.times(b.colour());
        let evaluator_half = b0 ^ b1 ^ a;
        self.tables.push([garbler_half.into(), evaluator_half.into()]);
        if self.tables.len() == Self::CHUNK_GATES {
            self.write();
        }
        a0 ^ garbler_half.times(a.colour()) ^ b0 ^ (b0 ^ b1).times(b.colour())
    }
}
