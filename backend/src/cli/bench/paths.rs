//! The paper's table for TPT, on graphs of its sizes.

use std::time::Instant;

use anyhow::{Result, ensure};
use pmed_model::{PathSet, PathwayShape, StateShape};
use serde::Serialize;

use super::graphs::short_cuts_and_returns;
use super::paper;
use super::table::{Section, quantile, table, time};

#[derive(Serialize)]
struct Walked {
    states: usize,
    max_visits: usize,
    paths: usize,
    seconds: f64,
    /// From other hardware and other graphs.
    paper_seconds: f64,
}

pub(super) fn section(runs: usize) -> Result<Section> {
    let mut walked = Vec::new();
    for (states, milliseconds) in paper::TPT {
        for (max_visits, milliseconds) in (1..).zip(milliseconds) {
            let shape = graph(states, max_visits);
            let paths = count_plainly(&shape, shape.start, &mut vec![0; states], 1);
            let mut times = Vec::new();
            for _ in 0..runs {
                let started = Instant::now();
                let found = PathSet::of(&shape)?.count();
                times.push(started.elapsed().as_secs_f64());
                ensure!(found == paths, "the count of paths was wrong");
            }
            let (seconds, paper_seconds) = (quantile(times, 0.5), milliseconds / 1e3);
            walked.push(Walked { states, max_visits, paths, seconds, paper_seconds });
        }
    }
    let rows = walked.iter().map(|one| {
        [
            one.states.to_string(),
            one.max_visits.to_string(),
            one.paths.to_string(),
            time(one.seconds),
            time(one.paper_seconds),
        ]
    });
    let rows = table(["States", "Visits", "Paths", "Time", "Paper*"], rows);
    let note = "\\* As published, from other hardware, on random graphs that it does not give.\n";
    Section::new("Finding paths (TPT)", &[rows, note.into()], walked)
}

fn graph(count: usize, max_visits: usize) -> PathwayShape {
    PathwayShape {
        measurements: 0,
        findings: 0,
        max_visits,
        max_states: count,
        start: 0,
        states: (1..=count)
            .map(|place| StateShape { cases: 0, is_final: place == count, stay: false })
            .collect(),
        transitions: short_cuts_and_returns(count),
    }
}

/// Tries every walk, with none of TPT's pruning.
fn count_plainly(shape: &PathwayShape, state: usize, visits: &mut [usize], length: usize) -> usize {
    if length > shape.max_states || visits[state] == shape.max_visits {
        return 0;
    }
    visits[state] += 1;
    let onward = shape.transitions.iter().filter(|(from, _)| *from == state);
    let count: usize = onward.map(|&(_, to)| count_plainly(shape, to, visits, length + 1)).sum();
    visits[state] -= 1;
    count + usize::from(shape.states[state].is_final)
}
