//! The circuit on plain bits. It hides nothing: it serves tests and counts gates.

use pmed_model::v2::{Answer, Input, InputError, Model};

use crate::public::PublicModel;
use crate::{Bit, Circuit, Gates, Program, Source, Word};

struct Clear {
    inputs: Vec<bool>,
    and_gates: u64,
}

impl Gates for Clear {
    type Wire = bool;

    fn input(&self, index: usize) -> (bool, bool) {
        (self.inputs[index], false)
    }

    fn not(&self, wire: bool) -> bool {
        !wire
    }

    fn xor(&self, left: bool, right: bool) -> bool {
        left ^ right
    }

    fn and(&mut self, left: bool, right: bool) -> bool {
        self.and_gates += 1;
        left & right
    }
}

pub struct ClearRun {
    /// As [`Program::run`] lays them out.
    pub rows: Vec<Vec<u128>>,
    /// The garbled engine takes exactly as many.
    pub and_gates: u64,
}

/// Runs a program on the values of its slots.
pub fn run_in_clear(program: &Program, model: &[u128], query: &[u128]) -> ClearRun {
    let widths = program.widths(Source::Model).iter().chain(program.widths(Source::Query));
    let slots = model.iter().chain(query).zip(widths);
    let inputs = slots.flat_map(|(value, &width)| (0..width).map(move |at| value >> at & 1 == 1));
    let (rows, gates) = Circuit::run(program, Clear { inputs: inputs.collect(), and_gates: 0 });
    let value = |word: &Word<bool>| {
        let bits = word.bits().iter().rev();
        bits.fold(0, |value, &(Bit::Public(bit) | Bit::Secret(bit))| value << 1 | u128::from(bit))
    };
    let rows = rows.iter().map(|row| row.iter().map(value).collect()).collect();
    ClearRun { rows, and_gates: gates.and_gates }
}

/// The answer as the protocols find it, with no encryption.
pub fn answer_in_clear(model: &Model, input: &Input) -> Result<Answer, InputError> {
    let intake = model.intake()?;
    let query = intake.encode(input)?;
    // With keys that are not 0, a card opens only if the result released its key.
    let key = |card: usize| card as u128 + 1;
    let secrets = model.encode(|cards| (0..cards).map(key).collect::<Vec<_>>())?;
    let program = Program::new(PublicModel::of(&secrets.shape)?, query.shape)?;
    let rows = run_in_clear(&program, &secrets.slots, &query.slots).rows;
    let open = |card, given| secrets.cards.get(card).filter(|_| given == key(card)).cloned();
    let asked = intake.form().zip(query.sent.as_ref());
    Ok(Answer::from_rows(&rows, asked, secrets.cards.len(), open).expect("the rows are whole"))
}
