//! The CP's side of a query.

use std::collections::VecDeque;
use std::ops::Range;

use pmed_crypto::server::Group;
use pmed_crypto::{Packed, PublicKey, ResultShare};
use pmed_protocol::{Program, Source};
use rug::Integer;
use uuid::Uuid;
use zeroize::Zeroizing;

use super::cipher::Cipher;
use super::limits::MAX_BATCH;
use super::messages::{Answers, Parcel, Round};
use super::packing::{self, Draft, Item, Stored};
use super::pieces::{Contents, Kept, Piece, key_bits};
use super::recording::{Origin, Term, Value};
use super::responder::result_share;
use super::schedule::Schedule;
use crate::EngineError;
use crate::conversion::on_all_cores;

/// One attempt at a query. For each round, call [`Self::next_round`], then [`Self::next_batch`]
/// until it is empty, then [`Self::receive`].
pub struct Run {
    schedule: Schedule,
    attempt: Uuid,
    result_key: Cipher,
    model: Stored,
    query: Stored,
    /// The ciphertext of each wire, for as long as it is needed.
    wires: Vec<Option<Cipher>>,
    round: usize,
    unsent: VecDeque<Draft>,
    sent: Vec<(Item, Kept)>,
    shares: Zeroizing<Vec<u128>>,
    /// Tests fix it, to see both of its sides.
    pub(super) coin: fn() -> bool,
}

impl Run {
    /// `schedule` is that of `program`, and `result_key` is the certificate's pk_σ.
    pub fn new(
        group: &Group,
        program: &Program,
        schedule: Schedule,
        model: &Packed,
        query: &Packed,
        result_key: &PublicKey,
    ) -> Result<Self, EngineError> {
        Ok(Self {
            model: Stored::new(group, model, program.widths(Source::Model))?,
            query: Stored::new(group, query, program.widths(Source::Query))?,
            ..Self::without_inputs(group, schedule, result_key)?
        })
    }

    pub(super) fn without_inputs(
        group: &Group,
        schedule: Schedule,
        result_key: &PublicKey,
    ) -> Result<Self, EngineError> {
        let given = |origin: &Origin| match origin {
            Origin::Given(cipher) => Some((**cipher).clone()),
            _ => None,
        };
        let mut run = Self {
            wires: schedule.recording.wires.iter().map(given).collect(),
            shares: Zeroizing::new(Vec::with_capacity(schedule.rows.iter().sum::<u32>() as usize)),
            schedule,
            attempt: Uuid::new_v4(),
            result_key: Cipher::half(group.element(&result_key.paillier)?),
            model: Stored::default(),
            query: Stored::default(),
            round: 0,
            unsent: VecDeque::new(),
            sent: Vec::new(),
            coin: rand::random,
        };
        run.complete_round(group);
        Ok(run)
    }

    pub fn rounds(&self) -> u32 {
        self.schedule.rounds()
    }

    /// Lays out the next round.
    ///
    /// # Panics
    /// After the last of [`Self::rounds`].
    pub fn next_round(&mut self, group: &Group) -> Result<Round, EngineError> {
        self.round += 1;
        let Schedule { recording, depths, rows } = &self.schedule;
        let exchanges = depths[self.round].exchanges.iter().map(|&index| {
            let exchange = &recording.exchanges[index];
            (exchange.slot, (exchange.piece, Some(index)))
        });
        let mut items: Vec<Item> =
            exchanges.clone().filter_map(|(slot, item)| slot.is_none().then_some(item)).collect();
        if self.round == 1 {
            items.push((Piece::KeyCheck, None));
        }
        let shares_out = self.round + 1 == depths.len() && !rows.is_empty();
        let lay_out = if shares_out { packing::in_order } else { packing::shuffled };
        self.unsent = lay_out(items, key_bits(group))?.into();
        for (source, stored) in [(Source::Model, &self.model), (Source::Query, &self.query)] {
            let reads = exchanges.clone().filter_map(|(slot, item)| {
                slot.filter(|&(from, _)| from == source).map(|(_, slot)| (slot, item))
            });
            self.unsent.extend(stored.drafts(reads));
        }
        let items = self.unsent.iter().flat_map(|draft| &draft.items);
        Ok(Round {
            attempt: self.attempt,
            number: self.round as u32,
            parcels: self.unsent.len() as u32,
            steps: items.map(|(piece, _)| piece.steps() as u32).sum(),
            rows: if shares_out { rows.clone() } else { Vec::new() },
        })
    }

    /// The round's next few parcels, made on all cores. Empty once all are given.
    pub fn next_batch(&mut self, group: &Group) -> Result<Vec<Parcel>, EngineError> {
        let count = (8 * rayon::current_num_threads()).min(MAX_BATCH).min(self.unsent.len());
        let drafts: Vec<Draft> = self.unsent.drain(..count).collect();
        let made = on_all_cores(&drafts, |draft| Ok(self.parcel(group, draft)))?;
        let (parcels, kept): (Vec<_>, Vec<_>) = made.into_iter().unzip();
        self.sent.extend(kept.into_iter().flatten());
        Ok(parcels)
    }

    /// Takes the blinding off the CSP's answers. Refuses those to any other round or attempt.
    pub fn receive(&mut self, group: &Group, answers: &Answers) -> Result<(), EngineError> {
        let mut expected = 0;
        let with_answers = |(item, kept): (Item, Kept)| {
            let first = expected;
            expected += item.0.answers();
            (item.1, kept, first..expected)
        };
        let sent: Vec<_> = std::mem::take(&mut self.sent).into_iter().map(with_answers).collect();
        let is_ours = (answers.attempt, answers.round as usize) == (self.attempt, self.round);
        if !is_ours || answers.firsts.len() != expected || !self.unsent.is_empty() {
            return Err(EngineError::Mismatch("the CSP's answer"));
        }
        let outputs = on_all_cores(&sent, |(_, kept, range)| match kept {
            Kept::Unblind(unblind) => Ok(unblind(group, &read(group, answers, range.clone())?)),
            Kept::Share(_) | Kept::Nothing => Ok(Vec::new()),
        })?;
        for ((exchange, kept, _), outputs) in sent.iter().zip(outputs) {
            if let Kept::Share(share) = kept {
                self.shares.push(**share);
            }
            let Some(exchange) = exchange else { continue };
            let first = self.schedule.recording.exchanges[*exchange].first_output;
            (first..).zip(outputs).for_each(|(wire, output)| self.wires[wire] = Some(output));
        }
        self.complete_round(group);
        Ok(())
    }

    /// The CP's share of the result, after the last round.
    pub fn finish(self) -> Result<ResultShare, EngineError> {
        result_share(self.attempt, &self.shares, &self.schedule.rows)
    }

    pub(super) fn cipher(&self, group: &Group, value: Value) -> Cipher {
        match value.wire {
            Some(wire) => self.wires[wire].clone().expect("the schedule keeps what it will read"),
            None => Cipher::bare(group, &value.max.into()),
        }
    }

    fn parcel(&self, group: &Group, draft: &Draft) -> (Parcel, Vec<(Item, Kept)>) {
        let terms = draft.stored.iter().map(|stored| (stored.clone(), 0)).collect();
        let mut contents = Contents { terms, ..Contents::default() };
        let (mut offset, mut all_kept) = (0, Vec::new());
        for &item @ (piece, _) in &draft.items {
            let (more, kept) = piece.ask(group, &self.operands(group, item), (self.coin)());
            contents = contents.with(offset, more);
            offset += piece.bits(key_bits(group));
            all_kept.push((item, kept));
        }
        let pieces = draft.items.iter().map(|&(piece, _)| piece).collect();
        (Parcel { half: group.bytes(&packing::seal(group, contents)), pieces }, all_kept)
    }

    /// First halves only, since nothing else goes to the CSP.
    fn operands(&self, group: &Group, item: Item) -> Vec<Cipher> {
        match item {
            (Piece::KeyCheck, _) => vec![self.result_key.clone()],
            (_, None) => Vec::new(),
            (_, Some(index)) => {
                let operands = self.schedule.recording.exchanges[index].operands.iter();
                operands.map(|&value| Cipher::half(self.cipher(group, value).first)).collect()
            }
        }
    }

    /// Computes the sums that the round completes, and frees what is no longer needed.
    fn complete_round(&mut self, group: &Group) {
        let Schedule { recording, depths, .. } = &self.schedule;
        for &wire in &depths[self.round].sums {
            if let Origin::Sum(terms) = &recording.wires[wire] {
                self.wires[wire] = Some(self.sum(group, terms));
            }
        }
        depths[self.round].spent.iter().for_each(|&wire| self.wires[wire] = None);
    }

    fn sum(&self, group: &Group, terms: &[Term]) -> Cipher {
        terms.iter().fold(Cipher::bare(group, &Integer::ZERO), |total, term| {
            let part = self.cipher(group, term.value).times(group, &term.factor.into());
            if term.negative { total.minus(group, &part) } else { total.plus(group, &part) }
        })
    }
}

fn read(group: &Group, answers: &Answers, range: Range<usize>) -> Result<Vec<Cipher>, EngineError> {
    let cipher = |index: usize| {
        let second = answers.seconds.get(index).map(|half| group.element(half)).transpose()?;
        Ok(Cipher { first: group.element(&answers.firsts[index])?, second })
    };
    range.map(cipher).collect()
}
