//! What publishing would change: in the pathway, and in the answers of its saved patients.

use std::fmt::Debug;

use pmed_model::v2::{
    CheckedPathway, Expectation, Measurement, Mode, Model, Pathway, Place, Reports, Score,
};

use crate::checks::{MAX_STATES_NAME, MAX_VISITS_NAME, state_name, subject};
use crate::{DAILY_RULES, Test, counted, name, patient, spell_out};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Change {
    /// Such as "Alert “Chest pain”".
    pub subject: String,
    /// "Added", "Removed", or the name of what differs.
    pub what: &'static str,
    pub before: Option<String>,
    pub after: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NewAnswer {
    pub name: String,
    pub before: String,
    pub after: String,
}

/// One thing in a model, with all that it says in words. The first field sums it up.
struct Part {
    key: (&'static str, String),
    name: String,
    /// The thing itself. While that is the same, its words differ only by another's new name.
    source: Option<String>,
    fields: Vec<(&'static str, String)>,
}

/// Everything but where the states are drawn.
pub fn changes(old: &Model, new: &Model) -> Vec<Change> {
    let (mut old, mut new) = (parts(old), parts(new));
    new.retain(|part| {
        let is_same = |other: &Part| {
            other.source.is_some() && other.source == part.source && other.key == part.key
        };
        old.iter().position(is_same).map(|same| old.remove(same)).is_none()
    });
    // Parallel transitions share a key, so those that are alike pair off first.
    let mut pairs = Vec::new();
    for shared_fields in [usize::MAX, 1, 0] {
        new.retain_mut(|part| {
            let is_like = |other: &Part| {
                let mut fields = other.fields.iter().zip(&part.fields).take(shared_fields);
                other.key == part.key && fields.all(|(one, other)| one == other)
            };
            let Some(found) = old.iter().position(is_like) else { return true };
            pairs.push((title(part), old.remove(found).fields, std::mem::take(&mut part.fields)));
            false
        });
    }
    let gist = |part: &Part| Some(part.fields[0].1.clone());
    let removed = old.iter().map(|part| (title(part), "Removed", gist(part), None));
    let added = new.iter().map(|part| (title(part), "Added", None, gist(part)));
    let altered = pairs.into_iter().flat_map(|(title, before, after)| {
        let fields = before.into_iter().zip(after).filter(|(before, after)| before != after);
        fields.map(move |(before, after)| (title.clone(), after.0, Some(before.1), Some(after.1)))
    });
    let all = removed.chain(altered).chain(added);
    all.map(|(subject, what, before, after)| Change { subject, what, before, after }).collect()
}

fn title(Part { key: (kind, _), name, .. }: &Part) -> String {
    if name.is_empty() { (*kind).to_owned() } else { format!("{kind} “{name}”") }
}

fn yes(flag: bool) -> String {
    if flag { "yes" } else { "no" }.to_owned()
}

fn or_none(text: Option<impl ToString>) -> String {
    text.map_or("none".to_owned(), |text| text.to_string())
}

fn parts(model: &Model) -> Vec<Part> {
    match model {
        Model::Pathway(pathway) => pathway_parts(pathway),
        Model::Pattern(pattern) => {
            let fields = vec![
                ("Title", pattern.title.clone()),
                ("Bases", pattern.pattern.clone()),
                ("Errors allowed", pattern.max_errors.to_string()),
                (
                    "Compare with",
                    if pattern.mode == Mode::Whole { "the whole sample" } else { "any part" }
                        .into(),
                ),
                ("Both strands", yes(pattern.both_strands)),
            ];
            vec![Part {
                key: ("Pattern", String::new()),
                name: String::new(),
                source: None,
                fields,
            }]
        }
        _ => Vec::new(),
    }
}

fn pathway_parts(pathway: &Pathway) -> Vec<Part> {
    let settings = vec![
        ("Title", pathway.title.clone()),
        ("Format", if pathway.is_format_2() { "2" } else { "1" }.to_owned()),
        ("Days sent", or_none(pathway.days)),
        ("Emergency words", or_none(pathway.emergency.as_ref())),
        ("Start", state_name(&pathway.start, pathway).to_owned()),
        (MAX_VISITS_NAME, pathway.max_visits.to_string()),
        (MAX_STATES_NAME, pathway.max_states.to_string()),
    ];
    let mut parts = vec![Part {
        key: ("Pathway", String::new()),
        name: String::new(),
        source: None,
        fields: settings,
    }];
    let mut add = |kind, source: &dyn Debug, id: &str, place, fields| {
        parts.push(Part {
            key: (kind, id.to_owned()),
            name: subject(place, pathway),
            source: Some(format!("{source:?}")),
            fields,
        });
    };
    for (index, alert) in pathway.alerts.iter().enumerate() {
        let fields = vec![
            ("Raised when", spell_out(&alert.when, pathway)),
            ("Name", alert.label.clone()),
            ("Level", alert.level.words().to_owned()),
            ("Advice", alert.advice.clone()),
            ("Looks back", counted(pathway.days_of(alert), "day")),
        ];
        add("Alert", alert, &alert.id, Place::Alert(index), fields);
    }
    for (index, score) in pathway.scores.iter().enumerate() {
        add("Score", score, &score.id, Place::Score(index), score_fields(score, pathway));
        for item in &score.items {
            let words = format!(
                "{} for {}",
                counted(item.points as usize, "point"),
                spell_out(&item.when, pathway)
            );
            let key =
                format!("{} {:?}", score.id, item.when.first().map(|case| Test::of(case, pathway)));
            add("Item of", item, &key, Place::Score(index), vec![("Gives", words)]);
        }
    }
    for (index, measurement) in pathway.measurements.iter().enumerate() {
        add(
            "Measurement",
            measurement,
            &measurement.id,
            Place::Measurement(index),
            measurement_fields(measurement),
        );
    }
    for (index, finding) in pathway.findings.iter().enumerate() {
        let fields = vec![("Asked", asked(finding.once)), ("Name", finding.label.clone())];
        add("Finding", finding, &finding.id, Place::Finding(index), fields);
    }
    for (index, state) in pathway.states.iter().enumerate() {
        let fields = vec![
            ("Applies when", spell_out(&state.when, pathway)),
            ("Name", state.label.clone()),
            ("Advice", or_none(state.advice.as_ref())),
            ("Final", yes(state.is_final)),
            ("Can last several days", yes(state.stay)),
        ];
        add("State", state, &state.id, Place::State(index), fields);
    }
    for (index, step) in pathway.transitions.iter().enumerate() {
        let fields = vec![
            ("Treatment", step.treatment.as_deref().unwrap_or("No treatment").to_owned()),
            ("Weight", step.weight.to_string()),
            ("Only if", or_none(step.when.as_ref().map(|cases| spell_out(cases, pathway)))),
        ];
        add(
            "Transition",
            step,
            &format!("{:?}", (&step.from, &step.to)),
            Place::Transition(index),
            fields,
        );
    }
    for (index, test) in pathway.tests.iter().enumerate() {
        let days = test.reports.reports.iter();
        let days = days.map(|day| format!("{}: {}", day.date, patient::summary(day, pathway)));
        let fields = vec![
            ("Should get", expected(&test.expect, pathway)),
            ("Profile", patient::profile_summary(&test.reports, pathway)),
            ("Days", days.collect::<Vec<_>>().join(" | ")),
        ];
        add("Test patient", test, &test.name, Place::Test(index), fields);
    }
    parts
}

/// What a saved patient should get, in a line.
pub fn expected(expect: &Expectation, pathway: &Pathway) -> String {
    let label = |id: &String| {
        let alert = pathway.alerts.iter().find(|alert| alert.id == *id);
        alert.map_or(id.clone(), |alert| format!("{}: {}", alert.level.words(), name(&alert.label)))
    };
    let alerts = expect.alerts.iter().flatten().map(label);
    let state = expect
        .state
        .iter()
        .map(|id| id.as_ref().map_or("No plan", |id| state_name(id, pathway)).to_owned());
    let treatment = expect.treatment.iter().map(|words| format!("“{words}”"));
    let calm =
        expect.alerts.iter().filter(|alerts| alerts.is_empty()).map(|_| "No alert".to_owned());
    let parts: Vec<String> = alerts.chain(state).chain(treatment).chain(calm).collect();
    if parts.is_empty() { "Not set yet".to_owned() } else { parts.join(" · ") }
}

fn asked(once: bool) -> String {
    if once { "once, in the profile" } else { "each day" }.to_owned()
}

fn score_fields(score: &Score, pathway: &Pathway) -> Vec<(&'static str, String)> {
    let needed = pathway.measurements.iter().filter(|m| score.is_needed(&m.id));
    vec![
        ("Adds up", counted(score.days_summed(), "day")),
        ("Name", score.label.clone()),
        ("Full days needed", score.full_days_needed().to_string()),
        ("A full day has", needed.map(|m| name(&m.label)).collect::<Vec<_>>().join(", ")),
        ("Shown to the patient", yes(score.show)),
    ]
}

fn measurement_fields(measurement: &Measurement) -> Vec<(&'static str, String)> {
    let Measurement { label, unit, decimals, min, max, loinc, once, options, formula, .. } =
        measurement;
    let choices = options.as_ref().map(|choices| {
        choices.iter().map(|c| format!("{} {}", c.value, c.label)).collect::<Vec<_>>().join(", ")
    });
    let rule = DAILY_RULES.iter().find(|(rule, _)| *rule == measurement.daily_rule());
    vec![
        ("Comes from", formula.clone().unwrap_or_else(|| format!("the patient, {}", asked(*once)))),
        ("Name", label.clone()),
        ("Unit", unit.clone()),
        ("Range", format!("{min} to {max}, {}", counted(*decimals as usize, "decimal"))),
        ("Choices", or_none(choices)),
        ("Of several readings", or_none(rule.map(|(_, words)| words))),
        ("LOINC codes", loinc.join(", ")),
    ]
}

/// The saved patients of either version whose alerts, shown scores or best plan differ between the
/// two. None if there are no saved patients, or a version has errors.
pub fn new_answers(old: &Pathway, new: &Pathway) -> Option<Vec<NewAnswer>> {
    let (before, after) = (old.checked().ok()?, new.checked().ok()?);
    let dropped =
        old.tests.iter().filter(|test| new.tests.iter().all(|kept| kept.name != test.name));
    let answers = new.tests.iter().chain(dropped).map(|test| NewAnswer {
        name: name(&test.name).to_owned(),
        before: answer(&before, &test.reports),
        after: answer(&after, &test.reports),
    });
    let differing = answers.filter(|answer| answer.before != answer.after);
    (old.tests.len() + new.tests.len() > 0).then(|| differing.collect())
}

fn answer(checked: &CheckedPathway<'_>, reports: &Reports) -> String {
    let (pathway, mut question) = (checked.pathway(), patient::question(reports, 1));
    let form = pathway.form();
    patient::fit(&mut question.reports, &form);
    let Ok(sent) = form.prepare(&question) else { return "Readings refused".to_owned() };
    let verdict = checked.judge(&sent, 1);
    let alerts = verdict.alerts.iter().map(|&(index, _)| &pathway.alerts[index]);
    let alerts = alerts.map(|alert| format!("{}: {}", alert.level.words(), alert.label));
    let plan = verdict.routes.first().map(|route| checked.plan(route)).map(|plan| {
        let treatments = plan.steps.into_iter().filter_map(|step| step.treatment);
        std::iter::once(plan.state).chain(treatments).collect::<Vec<_>>().join(" → ")
    });
    let withheld = verdict.withheld.then(|| "A treatment is withheld".to_owned());
    let scores = verdict.scores.iter().zip(&pathway.scores).filter(|(_, score)| score.show);
    let scores = scores.map(|(score, _)| format!("{}: {}", score.label, score.words()));
    let parts =
        alerts.chain(scores).chain([plan.unwrap_or_else(|| "No plan".to_owned())]).chain(withheld);
    parts.collect::<Vec<_>>().join(" · ")
}
