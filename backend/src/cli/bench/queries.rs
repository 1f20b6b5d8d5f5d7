//! The parts that time single queries between the two servers.

use anyhow::Result;
use pmed_client::api::Engine;
use pmed_model::words::count;

use super::paper;
use super::rig::{Measured, Rig};
use super::table::{Section, megabytes, or_dash, table, time};
use super::workloads::{self, Workload};

/// Time and traffic, then what they are made of.
pub(super) fn tables(measured: &[Measured]) -> Vec<String> {
    let costs = measured.iter().map(|one| {
        [
            one.name.clone(),
            time(one.query_seconds),
            time(one.floor_seconds),
            format!("{:.2}×", one.query_seconds / one.floor_seconds),
            one.rounds.to_string(),
            megabytes(one.bytes as f64 / 1e6),
            or_dash(one.cp_peak_megabytes, |peak| format!("{peak:.0} MB")),
            or_dash(one.csp_peak_megabytes, |peak| format!("{peak:.0} MB")),
            or_dash(one.paper_seconds, time),
            or_dash(one.paper_megabytes, megabytes),
        ]
    });
    let parts = measured.iter().map(|one| {
        let phases =
            one.phases.iter().map(|phase| format!("{} {}", phase.name, time(phase.seconds)));
        [
            one.name.clone(),
            one.partial_decryptions.to_string(),
            one.and_gates.to_string(),
            time(one.publish_seconds),
            phases.collect::<Vec<_>>().join(", "),
        ]
    });
    let headings = [
        "Workload", "Query", "Floor", "Of floor", "Rounds", "Traffic", "CP peak", "CSP peak",
        "Paper*", "Paper*",
    ];
    vec![
        table(headings, costs),
        table(["Workload", "Decryptions", "ANDs", "Publishing", "Phases"], parts),
        footnote(),
    ]
}

fn footnote() -> String {
    format!("\\* As published, from {}.\n", paper::HARDWARE)
}

pub(super) async fn garbled(
    rig: &Rig,
    title: &str,
    workloads: &[Workload],
    runs: usize,
) -> Result<Section> {
    let measured = rig.measure_all(workloads, Engine::Garbled, runs).await?;
    Section::new(title, &tables(&measured), measured)
}

pub(super) async fn binding(rig: &Rig, runs: usize) -> Result<Section> {
    let workload = workloads::headline()?;
    let mut measured = Vec::new();
    for (name, model) in [
        ("Unbound", rig.publish_unbound(&workload).await?),
        ("Bound", rig.publish(&workload).await?),
    ] {
        let one = rig.measure(&workload, &model, Engine::Garbled, runs).await?;
        measured.push(Measured {
            name: name.into(),
            paper_seconds: None,
            paper_megabytes: None,
            ..one
        });
    }
    Section::new("What binding costs the headline", &tables(&measured), measured)
}

pub(super) async fn grid(rig: &Rig, runs: usize) -> Result<Section> {
    let mut measured = Vec::new();
    for (paths, by_states) in paper::GRID_PATHS.into_iter().zip(paper::GRID) {
        for (states, by_days) in paper::GRID_STATES.into_iter().zip(by_states) {
            let model = workloads::staged(
                states,
                &[(2, 5), (4, paths / 20), (states / 2 + 1, 2), (states - 2, 2)],
            )?;
            let mut published = None;
            for (days, figures) in (1..).zip(by_days) {
                let name = format!("{paths} paths, {states} states, {}", count(days, "day"));
                let workload = Workload {
                    name,
                    model: model.clone(),
                    input: workloads::days(days, 1)?,
                    published: Some(figures),
                };
                if published.is_none() {
                    published = Some(rig.publish(&workload).await?);
                }
                let model = published.as_ref().expect("it was just published");
                measured.push(rig.measure(&workload, model, Engine::Garbled, runs).await?);
            }
        }
    }
    let rows = measured.iter().map(|one| {
        let (ours, theirs) =
            (megabytes(one.bytes as f64 / 1e6), or_dash(one.paper_megabytes, megabytes));
        [one.name.clone(), time(one.query_seconds), ours, or_dash(one.paper_seconds, time), theirs]
    });
    let rows = table(["Best plan for", "Query", "Traffic", "Paper*", "Paper*"], rows);
    Section::new("The paper's grid", &[rows, footnote()], measured)
}
