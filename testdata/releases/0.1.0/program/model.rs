//! A program written against pmed-model 0.1.0.
#![allow(warnings, clippy::all)]

#[macro_use]
#[path = "checks.rs"]
mod checks;

use std::collections::BTreeMap;
use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;

use chrono::NaiveDate;
use pmed_model::{
    Answer, Base, CARD_KEY_BITS, Case, CheckedPathway, Checkup, Daily, Finding, Form, GeneMatch,
    Input, InputError, Intake, Issue, Measurement, Mode, Model, ModelShape, NUMBER_BITS, Number,
    PathNode, PathSet, Pathway, PathwayShape, Pattern, PatternForm, PatternShape, Place, Plan,
    Position, QueryShape, Range, Report, Reports, Route, Sample, Severity, State, StateShape, Step,
    Transition, decode_text, limits, parse_json,
};
use rust_decimal::Decimal;
use serde::Serialize;
use serde::de::DeserializeOwned;

use self::checks::*;

structs! {
    Issue { severity: Severity, place: Place, message: String }
    Form { title: String, measurements: Vec<Measurement>, findings: Vec<Finding> }
    Measurement { id: String, label: String, unit: String, decimals: u32, min: Number, max: Number,
        loinc: Vec<String>, daily: Daily }
    Finding { id: String, label: String }
    GeneMatch { is_match: bool, errors: Option<usize> }
    Pattern { format: String, title: String, pattern: String, max_errors: usize, mode: Mode,
        both_strands: bool }
    PatternShape { bases: usize, max_errors: usize, mode: Mode, both_strands: bool }
    PatternForm { title: String, max_errors: usize, mode: Mode, both_strands: bool, max_bases: usize
        }
    Number { 0: Decimal }
    Plan { weight: u32, state: String, advice: Option<String>, steps: Vec<Step> }
    Step { treatment: Option<String>, state: String }
    Route { weight: u32, state: usize, transitions: Vec<usize> }
    Checkup { paths: Option<usize>, issues: Vec<Issue> }
    Pathway { format: String, title: String, max_visits: usize, max_states: usize,
        measurements: Vec<Measurement>, findings: Vec<Finding>, start: String, states: Vec<State>,
        transitions: Vec<Transition> }
    State { id: String, label: String, when: Vec<Case>, advice: Option<String>, is_final: bool,
        stay: bool, position: Option<Position> }
    Position { x: f64, y: f64 }
    Case { ranges: BTreeMap<String, Range>, present: Vec<String>, absent: Vec<String> }
    Range { gte: Option<Number>, gt: Option<Number>, lte: Option<Number>, lt: Option<Number> }
    Transition { from: String, to: String, treatment: Option<String>, weight: u32 }
    PathNode { state: usize, next: Vec<(usize, usize)> }
    PathwayShape { measurements: usize, findings: usize, max_visits: usize, max_states: usize,
        start: usize, states: Vec<StateShape>, transitions: Vec<(usize, usize)> }
    StateShape { cases: usize, is_final: bool, stay: bool }
    Reports { reports: Vec<Report> }
    Report { date: NaiveDate, values: BTreeMap<String, Number>, findings: Vec<String> }
}

enums! {
    Severity { Error, Warning }
    Place { Pathway, Measurement(usize), Finding(usize), State(usize), Transition(usize) }
    Daily { Mean, Min, Max, Last }
    Mode { Whole, Search }
    Base { Ambiguous, A, C, G, T }
    Model { Pathway(Pathway), Pattern(Pattern) }
    Intake { Pathway(Form), Pattern(PatternForm) }
    Input { Reports { reports: Reports, top: usize }, Sample(Sample) }
    Answer { Plans { plans: Vec<Plan> }, Gene(GeneMatch) }
    ModelShape { Pathway(PathwayShape), Pattern(PatternShape) }
    QueryShape { Reports { days: usize, top: usize }, Sample { bases: usize } }
}

calls! {
    Measurement::accept(&Measurement, Number) -> Result<Number, InputError>;
    Form::accept(&Form, &Reports) -> Result<Reports, InputError>;
    Pattern::shape(&Pattern) -> Result<PatternShape, InputError>;
    Pattern::warnings(&Pattern) -> Vec<String>;
    Pattern::form(&Pattern) -> Result<PatternForm, InputError>;
    Pattern::slots(&Pattern) -> Result<Vec<u128>, InputError>;
    Pattern::answer(&Pattern, &Sample) -> Result<GeneMatch, InputError>;
    PatternShape::max_bases(&PatternShape) -> usize;
    Base::from_code(char) -> Option<Base>;
    Sample::from_letters(&str) -> Result<Sample, InputError>;
    Sample::bases(&Sample) -> &[Base];
    Sample::len(&Sample) -> usize;
    Sample::is_empty(&Sample) -> bool;
    Sample::ambiguous(&Sample) -> usize;
    decode_text(&[u8]) -> Result<String, InputError>;
    Model::from_json(&[u8]) -> Result<Model, InputError>;
    Model::title(&Model) -> &str;
    Model::intake(&Model) -> Result<Intake, InputError>;
    Model::answer(&Model, &Input) -> Result<Answer, InputError>;
    Intake::title(&Intake) -> &str;
    Intake::slots(&Intake, &Input) -> Result<(QueryShape, Vec<u128>, Vec<u8>), InputError>;
    Number::rounded(Number, u32) -> Number;
    CheckedPathway::plans(&CheckedPathway, &Reports, usize) -> Result<Vec<Plan>, InputError>;
    CheckedPathway::routes(&CheckedPathway, &Reports, usize) -> Result<Vec<Route>, InputError>;
    CheckedPathway::plan(&CheckedPathway, &Route) -> Plan;
    CheckedPathway::step(&CheckedPathway, usize) -> Step;
    Pathway::check(&Pathway) -> Checkup;
    Pathway::checked(&Pathway) -> Result<CheckedPathway, InputError>;
    CheckedPathway::pathway(&CheckedPathway) -> &Pathway;
    CheckedPathway::shape(&CheckedPathway) -> &PathwayShape;
    CheckedPathway::paths(&CheckedPathway) -> &PathSet;
    CheckedPathway::warnings(&CheckedPathway) -> &[Issue];
    CheckedPathway::slots(&CheckedPathway, &[u128]) -> Vec<u128>;
    Pathway::from_json(&[u8]) -> Result<Pathway, InputError>;
    Pathway::form(&Pathway) -> Form;
    Pathway::state_index(&Pathway, &str) -> Option<usize>;
    State::fits(&State, &Report) -> bool;
    Range::contains(&Range, Number) -> bool;
    PathSet::of(&PathwayShape) -> Result<PathSet, InputError>;
    PathSet::count(&PathSet) -> usize;
    PathSet::nodes(&PathSet) -> &[PathNode];
    PathSet::list(&PathSet) -> Vec<Vec<usize>>;
    PathwayShape::cards(&PathwayShape) -> usize;
    PathwayShape::transition_card(&PathwayShape, usize) -> usize;
    PathwayShape::widths(&PathwayShape) -> Vec<u8>;
    Reports::from_json(&[u8]) -> Result<Reports, InputError>;
    ModelShape::check(&ModelShape) -> Result<(), InputError>;
    ModelShape::widths(&ModelShape) -> Vec<u8>;
    ModelShape::query_widths(&ModelShape, QueryShape) -> Result<Vec<u8>, InputError>;
}

constants! {
    &str: Pattern::FORMAT, Pathway::FORMAT;
    usize: PatternShape::BITS_PER_BASE, PatternShape::BASES_PER_SLOT, Sample::BITS_PER_BASE,
        Sample::BASES_PER_SLOT, limits::STATES, limits::TRANSITIONS, limits::CASES_PER_STATE,
        limits::MEASUREMENTS, limits::FINDINGS, limits::PATH_LENGTH, limits::PATHS,
        limits::ID_CHARS, limits::LABEL_CHARS, limits::TEXT_CHARS, limits::REPORTS, limits::TOP,
        limits::PATTERN_BASES, limits::PATTERN_ERRORS, limits::SAMPLE_BASES, limits::GENE_CELLS;
    u32: limits::MEASUREMENT_STEPS, limits::DECIMALS, limits::WEIGHT;
    u8: NUMBER_BITS, CARD_KEY_BITS;
}

traits! {
    [Clone + Debug] (CheckedPathway)
    [Clone + Debug + Default + Eq + Serialize + DeserializeOwned] (Case, Transition, Reports)
    [Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned] (State)
    [Clone + Debug + Eq] (Route, Checkup)
    [Clone + Debug + Eq + Error] (InputError)
    [Clone + Debug + Eq + Hash + Serialize + DeserializeOwned] (PathNode)
    [Clone + Debug + Eq + Serialize + DeserializeOwned] (Issue, Form, Measurement, Finding, Pattern, PatternForm, Sample,
        Plan, Step, PathSet, PathwayShape, Report, ModelShape)
    [Clone + Debug + PartialEq + Serialize + DeserializeOwned] (Model, Intake, Input, Answer, Pathway)
    [Copy + Debug + Default + Eq + Ord + Hash] (Number)
    [Copy + Debug + Default + Eq + Serialize + DeserializeOwned] (Daily, Range)
    [Copy + Debug + Default + PartialEq + Serialize + DeserializeOwned] (Position)
    [Copy + Debug + Eq] (Base)
    [Copy + Debug + Eq + Serialize + DeserializeOwned] (Severity, Place, Mode, GeneMatch, PatternShape, StateShape,
        QueryShape)
}

traits! {
    [Display + FromStr + From<i32> + Serialize + DeserializeOwned] (Number)
    [Display] (Issue)
    [From<Option<usize>>] (GeneMatch)
    [From<Vec<Base>> + TryFrom<String> + Into<String>] (Sample)
}

fn pathway() -> Pathway {
    let state = |id: &str, when, is_final| State {
        id: id.into(),
        label: id.to_uppercase(),
        when,
        advice: None,
        is_final,
        stay: false,
        position: Some(Position { x: 0.0, y: 0.0 }),
    };
    let fever = Case {
        ranges: [("t".into(), Range { gte: Some(38.into()), gt: None, lte: None, lt: None })].into(),
        present: vec!["cough".into()],
        absent: vec![],
    };
    let transition = |from: &str, to: &str, treatment: Option<&str>, weight| Transition {
        from: from.into(),
        to: to.into(),
        treatment: treatment.map(Into::into),
        weight,
    };
    Pathway {
        format: Pathway::FORMAT.into(),
        title: "Fever (illustrative)".into(),
        max_visits: 1,
        max_states: 4,
        measurements: vec![Measurement {
            id: "t".into(),
            label: "Temperature".into(),
            unit: "Cel".into(),
            decimals: 1,
            min: 30.into(),
            max: 45.into(),
            loinc: vec![],
            daily: Daily::Max,
        }],
        findings: vec![Finding { id: "cough".into(), label: "Cough".into() }],
        start: "ill".into(),
        states: vec![
            state("ill", vec![], false),
            state("fever", vec![fever], false),
            state("well", vec![], true),
        ],
        transitions: vec![
            transition("ill", "fever", None, 0),
            transition("fever", "well", Some("Rest"), 3),
        ],
    }
}

fn input(temperature: &str) -> Input {
    let report = Report {
        date: NaiveDate::from_ymd_opt(2026, 3, 1).unwrap(),
        values: [("t".into(), temperature.parse().unwrap())].into(),
        findings: vec!["cough".into()],
    };
    Input::Reports { reports: Reports { reports: vec![report] }, top: 2 }
}

#[test]
fn a_pathway_built_by_literal_is_checked_stored_and_answered() {
    assert_eq!(Pathway::FORMAT, "pmed-pathway/1");
    assert_eq!(pathway().check().paths, Some(1));
    let file = serde_json::to_vec(&pathway()).unwrap();
    assert_eq!(parse_json::<Pathway>(&file), Ok(pathway()));
    let model = Model::from_json(&file).unwrap();
    assert_eq!(model, Model::Pathway(pathway()));
    assert_eq!(model.intake(), Ok(Intake::Pathway(pathway().form())));

    let steps = vec![Step { treatment: Some("Rest".into()), state: "WELL".into() }];
    let plan = Plan { weight: 3, state: "FEVER".into(), advice: None, steps };
    assert_eq!(model.answer(&input("38.5")), Ok(Answer::Plans { plans: vec![plan] }));
    assert_eq!(model.answer(&input("37")), Ok(Answer::Plans { plans: vec![] }));
    assert!(matches!(model.answer(&input("99")), Err(InputError::Value(_))));
}

#[test]
fn a_broken_pathway_is_refused_with_its_place() {
    let mut broken = pathway();
    broken.transitions[1].to = "nowhere".into();
    let Err(InputError::Pathway(issues)) = broken.checked() else { panic!("it passed") };
    let place = |issue: &Issue| (issue.severity, issue.place);
    assert!(issues.iter().any(|issue| place(issue) == (Severity::Error, Place::Transition(1))));
    assert!(matches!(Model::from_json(b"{"), Err(InputError::Syntax(_))));
}

#[test]
fn a_pattern_built_by_literal_is_answered() {
    let pattern = Pattern {
        format: Pattern::FORMAT.into(),
        title: "Probe".into(),
        pattern: "GATTACA".into(),
        max_errors: 1,
        mode: Mode::Search,
        both_strands: false,
    };
    let sample = Input::Sample(Sample::from_letters("CCGATCACACC").unwrap());
    let found = GeneMatch { is_match: true, errors: Some(1) };
    assert_eq!(Model::Pattern(pattern).answer(&sample), Ok(Answer::Gene(found)));
}
