//! Workloads whose cost lies in their graphs. Each is asked for 3 plans for 3 days.

use anyhow::{Context, Result};
use pmed_model::v2::{Model, words};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use super::workloads::{self, Workload};

pub(super) fn all() -> Result<Vec<Workload>> {
    let choices = Vec::from_iter((0..39).flat_map(|from| [(from, from + 1); 3]));
    Ok(vec![
        small_loops()?,
        tangle(14, 27, 24)?,
        workload("60 states with loops", 60, &short_cuts_and_returns(60), 64)?,
        workload("39 three-way choices", 40, &choices, 64)?,
    ])
}

pub(super) fn small_loops() -> Result<Workload> {
    tangle(10, 23, 18)
}

/// A chain with a short cut at every fifth state and a way back at every eighth.
pub(super) fn short_cuts_and_returns(states: usize) -> Vec<(usize, usize)> {
    let onward = (0..states - 1).map(|from| (from, from + 1));
    let short_cuts = (1..states - 3).step_by(5).map(|from| (from, from + 3));
    let returns = (3..states - 1).step_by(8).map(|from| (from, from - 1));
    onward.chain(short_cuts).chain(returns).collect()
}

/// The first chain with random further transitions that has 6,000 to 10,000 paths.
fn tangle(states: usize, transitions: usize, max_states: usize) -> Result<Workload> {
    let mut random = StdRng::seed_from_u64(2019);
    let attempt = |_| {
        let any = |_| (random.random_range(0..states - 1), random.random_range(1..states));
        let further = (states - 1..transitions).map(any);
        let all = Vec::from_iter((0..states - 1).map(|from| (from, from + 1)).chain(further));
        let workload =
            workload(&format!("{states} tangled states"), states, &all, max_states).ok()?;
        (6_000..=10_000).contains(&paths(&workload.model).ok()?).then_some(workload)
    };
    (0..1_000).find_map(attempt).context("no graph had the wanted number of paths")
}

fn workload(
    name: &str,
    states: usize,
    transitions: &[(usize, usize)],
    max_states: usize,
) -> Result<Workload> {
    let model = workloads::pathway(&Vec::from_iter(0..states), transitions, 2, max_states)?;
    let name = format!("{name}, {}", words::paths(paths(&model)?, u64::MAX));
    Ok(Workload { name, model, input: workloads::days(3, 3)?, published: None })
}

fn paths(model: &Model) -> Result<u64> {
    let Model::Pathway(pathway) = model else { unreachable!("these are all pathways") };
    Ok(pathway.checked()?.paths().total())
}
