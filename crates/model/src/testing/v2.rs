//! Format 2's vectors, and pathways drawn at random that use all of it.

use chrono::NaiveDate;
use proptest::prelude::*;
use proptest::test_runner::TestRng;
use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::data::{lines, read};
use crate::v2::{Answer, Input, Model, Pathway, Question, Reports};

/// A model, an input and their right answer.
#[derive(Clone, Debug)]
pub struct Vector {
    pub name: String,
    pub model: Model,
    pub input: Input,
    pub answer: Answer,
}

/// Asks on a day that is after every report.
pub fn ask(reports: Reports, top: usize) -> Input {
    Input::Reports(Question::on(NaiveDate::MAX, reports, top))
}

/// The pathway that uses all of format 2.
pub fn pressure() -> Pathway {
    Pathway::from_json(&read("vectors/pressure.pathway.json")).expect("it is well formed")
}

/// The patient of one of [`pressure`]'s saved tests.
pub fn saved_patient(name: &str) -> Input {
    let test = pressure().tests.into_iter().find(|test| test.name == name);
    ask(test.expect("there is such a test").reports, 3)
}

/// Those after the named cases are called "random N".
pub fn treatment_vectors() -> Vec<Vector> {
    #[derive(Deserialize)]
    struct Line {
        name: String,
        pathway: Pathway,
        input: Reports,
        top: usize,
        answer: Answer,
    }
    let vector = |Line { name, pathway, input, top, answer }| Vector {
        name,
        model: Model::Pathway(pathway),
        input: ask(input, top),
        answer,
    };
    lines("vectors/treatment2.jsonl").into_iter().map(vector).collect()
}

pub fn any_treatment() -> impl Strategy<Value = Vector> {
    let drawn = Just(()).prop_perturb(|(), rng| {
        let mut draw = Draw(rng);
        (draw.pathway(), draw.reports(), 1 + draw.below(5))
    });
    drawn.prop_filter_map("the pathway or the reports are refused", |(pathway, reports, top)| {
        let model = Model::Pathway(serde_json::from_value(pathway).expect("it is well formed"));
        let input = ask(serde_json::from_value(reports).expect("they are well formed"), top);
        let answer = model.answer(&input).ok()?;
        Some(Vector { name: "generated".into(), model, input, answer })
    })
}

struct Draw(TestRng);

impl Draw {
    const VALUES: [&str; 4] = ["a", "b", "age", "rise"];
    const ALL: [&str; 6] = ["a", "b", "age", "rise", "s0", "s1"];

    fn below(&mut self, end: usize) -> usize {
        self.0.next_u32() as usize % end
    }

    fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    fn several(
        &mut self,
        least: usize,
        most: usize,
        draw: impl Fn(&mut Self, usize) -> Value,
    ) -> Vec<Value> {
        (0..least + self.below(most - least + 1)).map(|index| draw(self, index)).collect()
    }

    fn cases(&mut self, least: usize, ids: &[&str]) -> Vec<Value> {
        self.several(least, 2, |draw, _| {
            let mut ranges = Map::new();
            for id in ids {
                // Mostly wide, so that several days in a row do fit.
                let low = draw.below(if id.starts_with('s') { 3 } else { 9 }) as f64 / 2.0;
                let high = low + 1.0 + draw.below(8) as f64;
                let range = match draw.below(5 * ids.len()) {
                    0 => json!({ "gte": low }),
                    1 => json!({ "gt": low }),
                    2 => json!({ "lte": high }),
                    3 => json!({ "lt": high }),
                    4 => json!({ "gte": low, "lt": high }),
                    _ => continue,
                };
                ranges.insert((*id).into(), range);
            }
            let (kind, id) = (draw.below(8), ["x", "y", "lasting"][draw.below(3)]);
            let listed = |wanted: bool| Vec::from_iter(wanted.then_some(id));
            json!({ "ranges": ranges, "present": listed(kind == 0), "absent": listed(kind > 5) })
        })
    }

    fn score(&mut self, index: usize, days: usize) -> Value {
        let days = 1 + self.below(days);
        let items = self.several(1, 3, |draw, _| {
            json!({ "points": ([1, 1, 2, 255][draw.below(4)]), "when": draw.cases(1, &Self::VALUES) })
        });
        json!({ "id": format!("s{index}"), "label": format!("Score {index}"), "items": items,
                "days": days, "min_days": self.one_in(2).then(|| 1 + self.below(days)),
                "needs": self.one_in(3).then_some(["b"]), "show": self.one_in(2) })
    }

    fn pathway(&mut self) -> Value {
        let (days, count) = (1 + self.below(6), 3 + self.below(5));
        let states = self.several(count, count, |draw, index| {
            let least = usize::from(!draw.one_in(3));
            json!({ "id": format!("q{index}"), "label": format!("State {index}"),
                    "when": draw.cases(least, &Self::ALL), "stay": draw.one_in(3),
                    "final": index == count - 1 })
        });
        let transitions = self.several(count, 2 * count + 3, |draw, index| {
            json!({ "from": format!("q{}", draw.below(count - 1)), "to": format!("q{}", draw.below(count)),
                    "treatment": format!("Therapy {index}"), "weight": ([0, 1, 2, 3, 65_535][draw.below(5)]),
                    "when": draw.one_in(3).then(|| draw.cases(1, &Self::ALL)) })
        });
        let alerts = self.several(0, 4, |draw, index| {
            json!({ "id": format!("alert{index}"), "label": format!("Alert {index}"), "advice": "Call.",
                    "level": (["emergency", "urgent", "notice"][draw.below(3)]),
                    "days": draw.one_in(2).then(|| 1 + draw.below(days)), "when": draw.cases(1, &Self::ALL) })
        });
        let measurement = |id: &str, decimals: u32, field: &str, value: Value| json!({ "id": id, "label": id, "unit": "1", "decimals": decimals, "min": 0, "max": 9, field: value });
        json!({
            "format": Pathway::FORMAT, "title": "Generated", "days": days, "start": "q0",
            "max_visits": 1 + self.below(3), "max_states": 3 + self.below(6),
            "measurements": [
                measurement("a", 1, "daily", json!("mean")), measurement("b", 0, "daily", json!("last")),
                measurement("age", 0, "once", json!(true)),
                measurement("rise", 1, "formula", json!("a - min(a, 3) + count(b, 9)")),
            ],
            "findings": [{ "id": "x", "label": "X" }, { "id": "y", "label": "Y" },
                         { "id": "lasting", "label": "Lasting", "once": true }],
            "scores": [self.score(0, days), self.score(1, days)],
            "alerts": alerts, "states": states, "transitions": transitions,
        })
    }

    fn reports(&mut self) -> Value {
        let readings = |draw: &mut Self| {
            let least = usize::from(!draw.one_in(3));
            draw.several(least, 3, |draw, _| json!(draw.below(901) as f64 / 100.0))
        };
        let mut reports = Vec::new();
        for day in 1..=1 + self.below(9) {
            let findings: Vec<_> = ["x", "y"].into_iter().filter(|_| self.one_in(5)).collect();
            let values = json!({ "a": readings(self), "b": readings(self) });
            if !self.one_in(4) {
                reports.push(json!({ "date": format!("2026-03-0{day}"), "values": values, "findings": findings }));
            }
        }
        let age = (!self.one_in(6)).then(|| self.below(10));
        json!({ "profile": { "age": age, "lasting": self.one_in(3) }, "reports": reports })
    }
}
