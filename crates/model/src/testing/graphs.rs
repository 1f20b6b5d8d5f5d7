//! Pathways that are only a graph: a state applies if `x` is at least its number modulo 3.

use proptest::collection::vec;
use proptest::prelude::*;
use serde_json::json;

use crate::{Pathway, Reports};

/// Transitions are from, to and weight. The last state is the final one.
pub fn pathway(transitions: &[(usize, usize, u32)], visits: usize, length: usize) -> Pathway {
    let last = transitions.iter().map(|&(from, to, _)| to.max(from + 1)).max().unwrap_or(1);
    let state = |index: usize| {
        json!({ "id": index.to_string(), "label": format!("State {index}"), "final": index == last,
                "when": [{ "ranges": { "x": { "gte": index % 3 } } }] })
    };
    let transition = |(index, &(from, to, weight)): (usize, &(usize, usize, u32))| {
        json!({ "from": from.to_string(), "to": to.to_string(), "weight": weight,
                "treatment": format!("Therapy {index}") })
    };
    serde_json::from_value(json!({
        "format": Pathway::FORMAT, "title": "Graph", "start": "0", "max_visits": visits, "max_states": length,
        "measurements": [{ "id": "x", "label": "X", "unit": "1", "decimals": 0, "min": 0, "max": 9 }],
        "findings": [], "states": Vec::from_iter((0..=last).map(state)),
        "transitions": Vec::from_iter(transitions.iter().enumerate().map(transition)),
    }))
    .expect("the pathway is well formed")
}

/// A day for each value of `x`.
pub fn reports(values: &[u8]) -> Reports {
    let day = |(x, day)| json!({ "date": format!("2026-03-{day:02}"), "values": { "x": x } });
    let file = json!({ "reports": Vec::from_iter(values.iter().zip(1..).map(day)) });
    Reports::from_json(file.to_string().as_bytes()).expect("the reports are well formed")
}

/// `choices` in a row, each among `ways` transitions.
pub fn chain(choices: usize, ways: u32) -> Vec<(usize, usize, u32)> {
    let choice = |from| (0..ways).map(move |way| (from, from + 1, (way + from as u32) % ways));
    (0..choices).flat_map(choice).collect()
}

/// `choices` in a row, each among three states.
pub fn layers(choices: usize) -> Vec<(usize, usize, u32)> {
    let layer = |index: usize| match index {
        0 => 0..1,
        _ if index > choices => 3 * choices + 1..3 * choices + 2,
        _ => 3 * index - 2..3 * index + 1,
    };
    let joins =
        |index| layer(index).flat_map(move |from| layer(index + 1).map(move |to| (from, to)));
    (0..=choices).flat_map(joins).map(|(from, to)| (from, to, (from * to % 5) as u32)).collect()
}

/// Full of loops, and of plans that weigh the same.
pub fn any_tangle() -> impl Strategy<Value = (Pathway, Reports)> {
    let transitions = (2..7_usize).prop_flat_map(|last| vec((0..last, 0..=last, 0..2_u32), 6..16));
    (transitions, 1..4_usize, 4..11_usize, vec(0..3_u8, 1..4))
        .prop_map(|(steps, visits, length, days)| (pathway(&steps, visits, length), reports(&days)))
        .prop_filter("it has a path", |(pathway, _)| pathway.checked().is_ok())
}
