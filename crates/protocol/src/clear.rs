//! The circuit on plain bits. It hides nothing: it serves tests and counts gates.

use pmed_model::{Answer, Input, InputError, Model, ModelShape, Route};

use crate::{Bit, Circuit, Gates, Program, PublicModel, Source, Word};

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
    let (query_shape, query, _) = model.intake()?.slots(input)?;
    let run = |shape: ModelShape, slots: &[u128]| {
        let program = Program::new(PublicModel::of(&shape)?, query_shape)?;
        Ok::<_, InputError>(run_in_clear(&program, slots, &query).rows)
    };
    match model {
        Model::Pattern(pattern) => {
            let rows = run(ModelShape::Pattern(pattern.shape()?), &pattern.slots()?)?;
            Ok(Answer::Gene((rows[0][0] as usize).checked_sub(1).into()))
        }
        Model::Pathway(pathway) => {
            let checked = pathway.checked()?;
            let shape = checked.shape();
            let slots = checked.slots(&vec![0; shape.cards()]);
            let mut rows = run(ModelShape::Pathway(shape.clone()), &slots)?;
            rows.pop();
            let route = |row: &Vec<u128>| {
                let cards = row[2..].iter().map_while(|&card| (card as usize).checked_sub(1));
                Some(Route {
                    state: (row[0] as usize).checked_sub(1)?,
                    weight: row[1] as u32,
                    transitions: cards.map(|card| card - shape.transition_card(0)).collect(),
                })
            };
            let plans = rows.iter().filter_map(route).map(|route| checked.plan(&route));
            Ok(Answer::Plans { plans: plans.collect() })
        }
    }
}
