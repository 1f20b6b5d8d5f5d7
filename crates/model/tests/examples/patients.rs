//! For each condition: how its patients' readings run, and what its guideline calls dangerous.

use pmed_model::v2::Level::{self, Emergency, Urgent};

use crate::diary::{DAYS, Patient};

#[derive(Debug)]
pub(crate) struct Danger {
    pub(crate) day: usize,
    /// The mildest that will do.
    pub(crate) level: Level,
    /// The ids of those whose words would fit it.
    pub(crate) alerts: &'static [&'static str],
}

fn one_of(patient: &mut Patient, day: usize, findings: &[&str]) {
    let finding = findings[patient.pick(0..=findings.len() as i64 - 1) as usize];
    patient.notice(day, finding);
}

pub(crate) fn hypertension(patient: &mut Patient) {
    for medicine in ["ace_or_arb", "calcium_blocker", "thiazide"] {
        patient.answer(medicine, 0.4);
    }
    for (id, share) in [("fourth_drug", 0.1), ("diabetes", 0.2), ("pregnant", 0.02)] {
        patient.answer(id, share);
    }
    for (id, range, decimals, share) in [("age", 25..=90, 0, 0.9), ("potassium", 35..=55, 1, 0.5)] {
        if patient.chance(share) {
            let value = patient.pick(range);
            patient.fact(id, value, decimals);
        }
    }
    let usual =
        [("systolic", patient.pick(110..=165), 8), ("diastolic", patient.pick(65..=102), 5)];
    for day in patient.measuring_days(DAYS) {
        for (id, usual, spread) in usual {
            for _ in 0..if patient.forgets() { 0 } else { patient.pick(1..=4) } {
                let value = patient.near(usual, spread);
                patient.measure(day, id, value, 0);
            }
        }
    }
}

pub(crate) fn hypertension_danger(patient: &mut Patient) -> Danger {
    let day = patient.recent_day(7);
    let (id, value) = match patient.pick(0..=2) {
        0 => ("systolic", patient.pick(180..=200)),
        1 => ("diastolic", patient.pick(120..=130)),
        _ => {
            one_of(patient, day, &["chest_pain", "confusion"]);
            return Danger { day, level: Emergency, alerts: &["symptoms"] };
        }
    };
    patient.measure(day, id, value, 0);
    Danger { day, level: Urgent, alerts: &["very_high"] }
}

pub(crate) fn diabetes(patient: &mut Patient) {
    for (id, share) in [("metformin", 0.3), ("insulin", 0.3), ("metformin_unsuitable", 0.1)] {
        patient.answer(id, share);
    }
    let first = patient.pick(48..=69);
    patient.fact("fasting_at_diagnosis", first, 1);
    let usual = [
        ("fasting_glucose", patient.pick(45..=60), 3, 1),
        ("after_meal_glucose", patient.pick(58..=85), 7, 3),
    ];
    for day in patient.measuring_days(DAYS) {
        for (id, usual, spread, most) in usual {
            for _ in 0..if patient.forgets() { 0 } else { patient.pick(1..=most) } {
                let value = patient.near(usual, spread);
                patient.measure(day, id, value, 1);
            }
        }
    }
}

pub(crate) fn diabetes_danger(patient: &mut Patient) -> Danger {
    let day = patient.recent_day(7);
    let alerts: &[&str] = if patient.chance(0.5) {
        one_of(patient, day, &["vomiting", "ketones", "reduced_movement"]);
        &["unwell", "movement"]
    } else if patient.has("insulin") {
        let id = if patient.chance(0.5) { "fasting_glucose" } else { "after_meal_glucose" };
        let value = patient.pick(20..=40);
        patient.measure(day, id, value, 1);
        &["low"]
    } else {
        let value = patient.pick(70..=90);
        patient.fact("fasting_at_diagnosis", value, 1);
        patient.measure(day, "after_meal_glucose", 70, 1);
        &["needs_insulin"]
    };
    Danger { day, level: Urgent, alerts }
}

/// The usual value, and its spread.
type Around = (i64, i64);

/// The id, its decimals, a well patient's readings, and an ill patient's.
const SIGNS: [(&str, u32, Around, Around); 5] = [
    ("respiratory_rate", 0, (16, 2), (18, 6)),
    ("oxygen_saturation", 0, (97, 1), (92, 4)),
    ("systolic", 0, (128, 12), (140, 45)),
    ("heart_rate", 0, (76, 10), (90, 30)),
    ("temperature", 1, (369, 4), (372, 12)),
];

pub(crate) fn news2(patient: &mut Patient) {
    patient.answer("scale_2", 0.2);
    for day in patient.measuring_days(5) {
        for (id, decimals, (usual, spread), _) in SIGNS {
            let usual =
                usual - if id.starts_with("oxygen") && patient.has("scale_2") { 7 } else { 0 };
            for _ in 0..if patient.forgets() { 0 } else { patient.pick(1..=3) } {
                let value = patient.near(usual, spread);
                patient.measure(day, id, value, decimals);
            }
        }
    }
}

/// The published chart, for one set of observations.
fn news2_points(
    [breaths, oxygen, systolic, pulse, tenths]: [i64; 5],
    scale_2: bool,
    on_oxygen: bool,
) -> [i64; 6] {
    let chart = |value: i64, up_to: &[(i64, i64)], above: i64| {
        up_to.iter().find(|&&(most, _)| value <= most).map_or(above, |&(_, points)| points)
    };
    [
        chart(breaths, &[(8, 3), (11, 1), (20, 0), (24, 2)], 3),
        match (scale_2, on_oxygen) {
            (false, _) => chart(oxygen, &[(91, 3), (93, 2), (95, 1)], 0),
            (true, false) => chart(oxygen, &[(83, 3), (85, 2), (87, 1)], 0),
            (true, true) => {
                chart(oxygen, &[(83, 3), (85, 2), (87, 1), (92, 0), (94, 1), (96, 2)], 3)
            }
        },
        2 * i64::from(on_oxygen),
        chart(systolic, &[(90, 3), (100, 2), (110, 1), (219, 0)], 3),
        chart(pulse, &[(40, 3), (50, 1), (90, 0), (110, 1), (130, 2)], 3),
        chart(tenths, &[(350, 3), (360, 1), (380, 0), (390, 1)], 2),
    ]
}

pub(crate) fn news2_danger(patient: &mut Patient) -> Danger {
    let day = patient.recent_day(3);
    loop {
        let set = SIGNS.map(|(.., (usual, spread))| patient.near(usual, spread));
        let (on_oxygen, not_alert) = (patient.chance(0.2), patient.chance(0.1));
        let points = news2_points(set, patient.has("scale_2"), on_oxygen);
        let (level, alerts): (_, &[&str]) =
            match points.iter().sum::<i64>() + 3 * i64::from(not_alert) {
                _ if set[0] < 4 || set[1] > 100 || set[2] < 50 || set[3] < 25 => continue,
                7.. => (Emergency, &["total_7"]),
                5.. => (Urgent, &["total_5", "total_7"]),
                _ if not_alert || points.contains(&3) => (Urgent, &["single_3"]),
                _ => continue,
            };
        for ((id, decimals, ..), value) in SIGNS.into_iter().zip(set) {
            patient.measure(day, id, value, decimals);
        }
        let findings = [("on_oxygen", on_oxygen), ("not_alert", not_alert)];
        findings.iter().filter(|(_, is_so)| *is_so).for_each(|(id, _)| patient.notice(day, id));
        return Danger { day, level, alerts };
    }
}

const USUAL_WEIGHT: i64 = 800;

pub(crate) fn heart_failure(patient: &mut Patient) {
    patient.answer("diuretic", 0.7);
    let mut weight = patient.near(USUAL_WEIGHT, 3);
    for day in patient.measuring_days(DAYS) {
        weight = patient.near(weight, 1);
        if !patient.forgets() {
            let value = patient.near(weight, 3);
            patient.measure(day, "weight", value, 1);
        }
        if patient.chance(0.03) {
            patient.notice(day, "swelling");
        }
    }
}

/// More than 2 kg within three days, or across a week or so with no weighing.
pub(crate) fn heart_failure_danger(patient: &mut Patient) -> Danger {
    let (day, apart) = (patient.recent_day(7), patient.pick(1..=7) as usize);
    let (before, gain) = (patient.near(USUAL_WEIGHT, 3), patient.pick(21..=35));
    (day - apart..=day).filter(|&at| apart > 3 || at == day).for_each(|at| patient.skip(at));
    patient.measure(day - apart, "weight", before, 1);
    patient.measure(day, "weight", before + gain, 1);
    Danger { day, level: Urgent, alerts: if apart > 3 { &["slow_gain"] } else { &["fast_gain"] } }
}

pub(crate) fn asthma(patient: &mut Patient) {
    let (best, usual) = (patient.pick(250..=650), patient.pick(70..=98));
    patient.fact("best_flow", best, 0);
    for day in patient.measuring_days(DAYS) {
        for _ in 0..if patient.forgets() { 0 } else { patient.pick(1..=2) } {
            let value = patient.near(best * usual / 100, best / 16);
            patient.measure(day, "peak_flow", value, 0);
        }
        if patient.chance(0.05) {
            patient.notice(day, "night_waking");
        }
    }
}

pub(crate) fn asthma_danger(patient: &mut Patient) -> Danger {
    let (day, under_half) = (patient.recent_day(7), (patient.value_of("best_flow") - 1) / 2);
    let value = under_half - patient.pick(0..=40);
    patient.measure(day, "peak_flow", value, 0);
    Danger { day, level: Emergency, alerts: &["red"] }
}

const FIRST_EIGHT: [&str; 8] =
    ["interest", "mood", "sleep", "energy", "appetite", "self_worth", "concentration", "pace"];

pub(crate) fn mood(patient: &mut Patient) {
    let usual = patient.pick(0..=2);
    for day in patient.measuring_days(DAYS).into_iter().step_by(4) {
        let left_out = if patient.forgets() { patient.pick(0..=8) } else { -1 };
        for (id, index) in FIRST_EIGHT.into_iter().chain(["self_harm"]).zip(0..) {
            let answer = if index < 8 { (usual + patient.pick(-1..=1)).max(0) } else { 0 };
            if index != left_out {
                patient.measure(day, id, answer, 0);
            }
        }
    }
}

pub(crate) fn mood_danger(patient: &mut Patient) -> Danger {
    let (day, answer) = (patient.recent_day(DAYS), patient.pick(1..=3));
    patient.measure(day, "self_harm", answer, 0);
    Danger { day, level: Urgent, alerts: &["self_harm"] }
}
