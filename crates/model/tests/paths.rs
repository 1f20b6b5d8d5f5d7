//! The graph of paths and the plans found on it, against the definitions, which list every path.

use std::collections::BTreeSet;

use pmed_model::testing::graphs::{any_tangle, chain, layers, pathway};
use pmed_model::testing::seeded;
use pmed_model::v2::{self, Question};
use pmed_model::{Pathway, PathwayShape, Route};
use proptest::prelude::*;

/// Tries every walk, as states and transitions.
fn listed(shape: &PathwayShape) -> Vec<(Vec<usize>, Vec<usize>)> {
    let (mut paths, mut pending) = (Vec::new(), vec![(vec![shape.start], Vec::new())]);
    while let Some((states, steps)) = pending.pop() {
        let here = states[states.len() - 1];
        for (step, &(from, to)) in shape.transitions.iter().enumerate().rev() {
            let visits = states.iter().filter(|&&state| state == to).count();
            if from == here && visits < shape.max_visits && states.len() < shape.max_states {
                pending.push(([&states[..], &[to]].concat(), [&steps[..], &[step]].concat()));
            }
        }
        paths.extend(shape.states[here].is_final.then_some((states, steps)));
    }
    paths
}

/// No state stays, so each takes one day. `fits` is by state and day.
fn planned(pathway: &Pathway, shape: &PathwayShape, fits: &[Vec<bool>]) -> Vec<Route> {
    let (days, mut ranked) = (fits[0].len(), BTreeSet::new());
    for (states, steps) in listed(shape) {
        let matches = |run: &[usize]| (0..days).all(|day| fits[run[day]][day]);
        if let Some(end) = states.windows(days).position(matches).map(|first| first + days - 1) {
            let weight: u32 = steps[end..].iter().map(|&t| pathway.transitions[t].weight).sum();
            ranked.insert((weight, steps.len() - end, states[end], steps[end..].to_vec()));
        }
    }
    let route = |(weight, _, state, transitions)| Route { weight, state, transitions };
    ranked.into_iter().take(10).map(route).collect()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_graph_spells_every_path_once_and_gives_their_best_plans((pathway, reports) in any_tangle()) {
        let newer = v2::Pathway::from(pathway.clone());
        let checked = newer.checked().unwrap();
        let paths = Vec::from_iter(listed(checked.graph()).into_iter().map(|(_, steps)| steps));
        prop_assert_eq!(checked.paths().count(), paths.len());
        prop_assert_eq!(checked.paths().list(), paths);

        let sent = newer.form().prepare(&Question::new(reports.into(), 10)).unwrap();
        let verdict = checked.judge(&sent, 10);
        prop_assert_eq!(verdict.routes, planned(&pathway, checked.graph(), &verdict.fits));
    }
}

fn size(pathway: &Pathway) -> (u64, usize) {
    let checked = pathway.checked().unwrap();
    (checked.paths().total(), checked.paths().steps())
}

#[test]
fn paths_are_counted_without_being_listed() {
    assert_eq!(size(&pathway(&chain(39, 3), 1, 64)), (3_u64.pow(39), 117));
    assert_eq!(size(&pathway(&layers(39), 2, 64)), (3_u64.pow(39), 348));
    assert_eq!(size(&pathway(&chain(63, 16), 1, 64)), (u64::MAX, 1_008));
}

#[test]
fn the_choices_of_a_loops_first_round_do_not_multiply_its_second() {
    let mut looped = layers(15);
    looped.extend([(46, 0, 1), (46, 47, 1)]);
    let round = 3_u64.pow(15);
    assert_eq!(size(&pathway(&looped, 2, 64)), (round + round * round, 267));
}

#[test]
fn a_pathway_that_branches_at_every_step_says_how_many_days_it_can_judge() {
    let mut pathway = v2::Pathway::from(pathway(&layers(39), 1, 64));
    let warnings = pathway.checked().unwrap().warnings().to_vec();
    assert!(warnings[0].message.contains("at most 8 days at a time, not 14"), "{warnings:?}");
    (pathway.format, pathway.days) = (v2::Pathway::FORMAT.into(), Some(9));
    assert!(pathway.checked().unwrap_err().to_string().contains("not 9; lower days"));
    pathway.days = Some(8);
    assert!(pathway.checked().is_ok());
}
