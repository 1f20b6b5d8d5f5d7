//! All that a seed decides: the queries, each message's fate, and what is killed or frozen when.

use std::time::Duration;

use pmed_model::testing::Vector;
use pmed_model::{Input, Sample};
use rand::rngs::StdRng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};

use crate::people::{SAMPLE, paper, probe};
use crate::proxy::{Fate, Fault};

pub(super) const FAULTS: [Fault; 8] = [
    Fault::DropRequest,
    Fault::DropAnswer,
    Fault::Silence,
    Fault::CutRequest,
    Fault::CutAnswer,
    Fault::Repeat,
    Fault::ReplayRequest,
    Fault::ReplayAnswer,
];
/// One message in four meets a fault.
const UNHARMED_PER_FAULT: usize = 3;
const QUERIES_PER_BLOW: usize = 4;
/// Silent connections take long to get over, so they first come in the second round.
const ROUNDS_PER_SILENCE: usize = 8;
/// Longer than the fleet lets a worker or a CSP be silent.
const FROZEN_FOR: Duration = Duration::from_secs(5);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Victim {
    Postgres,
    Worker(usize),
    Csp(usize),
    Cp(usize),
}

/// SIGKILL for some processes and a restart after a while, or else SIGSTOP and SIGCONT. To freeze
/// Postgres is to silence, for good, every connection that is open to it.
#[derive(Debug)]
pub(super) struct Blow {
    pub(super) freezes: bool,
    pub(super) victims: Vec<Victim>,
    pub(super) downtime: Duration,
}

/// A few queries are submitted, and then a blow falls while they are under way.
pub(super) struct Wave {
    pub(super) queries: Vec<Vector>,
    pub(super) blow: Blow,
}

pub(super) struct Schedule {
    pub(super) waves: Vec<Wave>,
    pub(super) fates: Vec<Fate>,
}

impl Schedule {
    pub(super) fn new(seed: u64, queries: usize) -> Self {
        let rng = &mut StdRng::seed_from_u64(seed);
        let vectors = [paper(), probe()];
        let (mut blows, mut rounds) = (Vec::new(), 0);
        let wave = |_| {
            if blows.is_empty() {
                rounds += 1;
                blows = round_of_blows(rng, rounds % ROUNDS_PER_SILENCE == 2);
            }
            let queries = (0..QUERIES_PER_BLOW).map(|_| vary(vectors.choose(rng).unwrap(), rng));
            Wave { queries: queries.collect(), blow: blows.pop().unwrap() }
        };
        let waves = (0..queries / QUERIES_PER_BLOW).map(wave).collect();
        Self { waves, fates: (0..queries).flat_map(|_| round_of_fates(rng)).collect() }
    }
}

/// Every kind of process dies in every round, and some freeze, so that even a short run meets them all.
fn round_of_blows(rng: &mut StdRng, silences: bool) -> Vec<Blow> {
    use Victim::{Cp, Csp, Postgres, Worker};
    let mut either = || rng.random_range(0..2);
    let mut frozen = vec![Worker(either()), Cp(either()), Csp(either())];
    frozen.extend(silences.then_some(Postgres));
    let killed = [
        vec![Postgres],
        vec![Worker(either()), Cp(either())],
        vec![Csp(either())],
        [vec![Worker(0), Worker(1)], vec![Csp(0), Csp(1)], vec![Postgres, Worker(either())]]
            .choose(rng)
            .unwrap()
            .clone(),
    ];
    let kill = |victims| {
        let downtime = Duration::from_millis(rng.random_range(0..1_000));
        Blow { freezes: false, victims, downtime }
    };
    let mut blows = Vec::from(killed.map(kill));
    blows.push(Blow { freezes: true, victims: frozen, downtime: FROZEN_FOR });
    blows.shuffle(rng);
    blows
}

fn round_of_fates(rng: &mut StdRng) -> Vec<Fate> {
    let mut faults = FAULTS.map(Some).to_vec();
    faults.resize(FAULTS.len() * (1 + UNHARMED_PER_FAULT), None);
    faults.shuffle(rng);
    let fate = |fault| Fate { fault, dice: [(); 2].map(|()| rng.random::<u32>() as usize) };
    faults.into_iter().map(fate).collect()
}

/// Another input for the same model, so that an answer given to the wrong query shows.
fn vary(vector: &Vector, rng: &mut StdRng) -> Vector {
    let input = match vector.input.clone() {
        Input::Reports { mut reports, .. } => {
            let end = rng.random_range(1..=reports.reports.len());
            reports.reports = reports.reports[rng.random_range(0..end)..end].to_vec();
            Input::Reports { reports, top: rng.random_range(1..=4) }
        }
        Input::Sample(_) => {
            let mut letters: Vec<char> = SAMPLE.chars().collect();
            for _ in 0..rng.random_range(0..4) {
                letters[rng.random_range(0..SAMPLE.len())] =
                    *['A', 'C', 'G', 'T'].choose(rng).unwrap();
            }
            Input::Sample(Sample::from_letters(&String::from_iter(letters)).unwrap())
        }
    };
    Vector { answer: vector.model.answer(&input).unwrap(), input, ..vector.clone() }
}
