//! Moving any threshold by one step, either way, fails a saved test.

use std::collections::BTreeSet;

use pmed_model::v2::{Case, Number, Pathway};
use rust_decimal::Decimal;

use crate::files::{CLINICAL, pathway};

/// Where it is used, the id that it tests, and the least value on its upper side.
///
/// Neighbouring states, steps or bands share an edge, so their bounds move together. The same number in
/// another score or alert is another threshold.
type Threshold = (String, String, Decimal);

fn step(pathway: &Pathway, id: &str) -> Decimal {
    Decimal::new(1, pathway.measurement(id).map_or(0, |measurement| measurement.decimals))
}

fn each_bound(pathway: &mut Pathway, mut visit: impl FnMut(Threshold, &mut Number)) {
    let original = pathway.clone();
    let mut parts: Vec<(String, &mut Vec<Case>)> = Vec::new();
    parts.extend(pathway.states.iter_mut().map(|state| ("graph".into(), &mut state.when)));
    let steps = pathway.transitions.iter_mut().filter_map(|step| step.when.as_mut());
    parts.extend(steps.map(|cases| ("graph".into(), cases)));
    parts.extend(pathway.alerts.iter_mut().map(|one| (format!("alert {}", one.id), &mut one.when)));
    for score in &mut pathway.scores {
        let items = score.items.iter_mut();
        parts.extend(items.map(|item| (format!("score {}", score.id), &mut item.when)));
    }
    for (part, cases) in parts {
        for (id, range) in cases.iter_mut().flat_map(|case| &mut case.ranges) {
            let (step, zero) = (step(&original, id), Decimal::ZERO);
            let bounds = [
                (&mut range.gte, zero),
                (&mut range.lt, zero),
                (&mut range.gt, step),
                (&mut range.lte, step),
            ];
            for (bound, above) in bounds {
                let Some(bound) = bound else { continue };
                let upper_side = bound.0 + above;
                // A bound that every value passes only asks that there is a value.
                if original.measurement(id).is_none_or(|one| upper_side > one.min.0) {
                    visit((part.clone(), id.clone(), upper_side), bound);
                }
            }
        }
    }
}

#[test]
fn every_threshold_has_a_saved_test_on_each_side() {
    let mut unnoticed = Vec::new();
    for name in CLINICAL {
        let mut original = pathway(name);
        let tests = std::mem::take(&mut original.tests);
        let mut thresholds = BTreeSet::new();
        each_bound(&mut original, |threshold, _| thresholds.extend([threshold]));
        println!("{name}: {} thresholds, {} saved tests", thresholds.len(), tests.len());
        for threshold in &thresholds {
            let step = step(&original, &threshold.1);
            for shift in [-step, step] {
                let mut moved = original.clone();
                each_bound(&mut moved, |other, bound| {
                    if other == *threshold {
                        bound.0 += shift;
                    }
                });
                // A band of one value is emptied by the move, which the checks refuse.
                let Ok(checked) = moved.checked() else { continue };
                if tests.iter().all(|test| checked.run_test(test).failure.is_none()) {
                    unnoticed.push(format!("{name}: {threshold:?} moved by {shift}"));
                }
            }
        }
    }
    assert!(unnoticed.is_empty(), "{unnoticed:#?}");
}
