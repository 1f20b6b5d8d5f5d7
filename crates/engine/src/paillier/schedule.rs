//! Puts a recording in order: each exchange in the earliest round that has its operands.

use pmed_model::{InputError, QueryShape};
use pmed_protocol::Program;

use super::limits::MAX_STEPS;
use super::operations;
use super::pieces::Piece;
use super::recording::{Origin, Recording, Value, Wire};

/// What happens in one round.
#[derive(Default)]
pub(super) struct Depth {
    pub(super) exchanges: Vec<usize>,
    /// The sums that its answers complete, each after its terms.
    pub(super) sums: Vec<Wire>,
    /// The wires that nothing needs after it.
    pub(super) spent: Vec<Wire>,
}

/// A query's work, round by round. It follows from public shapes alone.
pub struct Schedule {
    pub(super) recording: Recording,
    /// The first is what the CP can do before any round.
    pub(super) depths: Vec<Depth>,
    /// The length of each row of the result, if a last round shares it out.
    pub(super) rows: Vec<u32>,
}

impl Schedule {
    /// Records a program. Refuses one of more than [`MAX_STEPS`].
    pub fn of(program: &Program) -> Result<Self, InputError> {
        let (recording, rows) = operations::record(program);
        let needs = if recording.is_full() {
            "far more steps".into()
        } else {
            let schedule = Self::sharing(recording, &rows);
            if schedule.steps() <= MAX_STEPS {
                return Ok(schedule);
            }
            format!("{} steps, more", schedule.steps())
        };
        let smaller = match program.query() {
            QueryShape::Reports { .. } => "send fewer days, ask for fewer plans",
            QueryShape::Sample { .. } => "send a shorter sample",
        };
        Err(InputError::Limit(format!(
            "this query takes {needs} than the Paillier engine's limit of {MAX_STEPS}; {smaller}, \
             or use the garbled engine"
        )))
    }

    pub fn rounds(&self) -> u32 {
        self.depths.len() as u32 - 1
    }

    /// What it counts towards [`MAX_STEPS`].
    pub fn steps(&self) -> usize {
        let exchanges = self.depths.iter().flat_map(|depth| &depth.exchanges);
        exchanges.map(|&index| self.recording.exchanges[index].piece.steps()).sum()
    }

    /// Computes `rows`, and gives each server a share of them in a last round.
    pub(super) fn sharing(mut recording: Recording, rows: &[Vec<Value>]) -> Self {
        let (outputs, first_share) = (rows.concat(), recording.exchanges.len());
        for &value in &outputs {
            recording.exchange_at(Piece::Share(value.width()), &[value], None, 0);
        }
        let exchanges = (first_share..recording.exchanges.len()).collect();
        let mut schedule = Self::keeping(recording, &outputs);
        schedule.depths.push(Depth { exchanges, ..Depth::default() });
        Self { rows: rows.iter().map(|row| row.len() as u32).collect(), ..schedule }
    }

    /// Computes `outputs` and leaves them encrypted. What they do not need is left out.
    pub(super) fn keeping(recording: Recording, outputs: &[Value]) -> Self {
        let ready = ready_after(&recording);
        // The last round that reads each wire, for the wires that are needed.
        let mut last_read = vec![None; ready.len()];
        outputs
            .iter()
            .filter_map(|value| value.wire)
            .for_each(|at| last_read[at] = Some(usize::MAX));
        let deepest = outputs.iter().filter_map(|value| Some(ready[value.wire?])).max();
        // Round 1 checks the certificate's key, even if nothing else is to be done.
        let mut depths: Vec<_> =
            (0..=deepest.unwrap_or(0).max(1)).map(|_| Depth::default()).collect();

        for (wire, origin) in recording.wires.iter().enumerate().rev() {
            let Some(last) = last_read[wire] else { continue };
            if let Some(depth) = depths.get_mut(last) {
                depth.spent.push(wire);
            }
            let depth = &mut depths[ready[wire]];
            match origin {
                Origin::Sum(_) => depth.sums.push(wire),
                Origin::Exchange(index) if depth.exchanges.last() != Some(index) => {
                    depth.exchanges.push(*index);
                }
                Origin::Exchange(_) | Origin::Given(_) => {}
            }
            for source in sources(&recording, origin) {
                last_read[source] = last_read[source].max(Some(ready[wire]));
            }
        }
        depths.iter_mut().for_each(|depth| depth.sums.reverse());
        Self { recording, depths, rows: Vec::new() }
    }
}

/// For each wire, the round whose answers complete it.
fn ready_after(recording: &Recording) -> Vec<usize> {
    let mut ready = Vec::with_capacity(recording.wires.len());
    for origin in &recording.wires {
        let operands: Option<usize> = sources(recording, origin).map(|wire| ready[wire]).max();
        ready.push(operands.unwrap_or(0) + usize::from(matches!(origin, Origin::Exchange(_))));
    }
    ready
}

/// The wires from which one is made.
fn sources<'a>(recording: &'a Recording, origin: &'a Origin) -> impl Iterator<Item = Wire> + 'a {
    let (terms, operands) = match origin {
        Origin::Given(_) => (&[][..], &[][..]),
        Origin::Sum(terms) => (&terms[..], &[][..]),
        Origin::Exchange(index) => (&[][..], &recording.exchanges[*index].operands[..]),
    };
    terms.iter().map(|term| &term.value).chain(operands).filter_map(|value| value.wire)
}
