//! A program written against what pmed-model 0.2.0 adds.
#![allow(warnings, clippy::all)]

#[macro_use]
#[path = "checks.rs"]
mod checks;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use chrono::{NaiveDate, NaiveTime};
use pmed_model::{Answer as OldAnswer, Finding as OldFinding, Form as OldForm, Input as OldInput,
    Intake as OldIntake, Measurement as OldMeasurement, Model as OldModel, ModelShape as
    OldModelShape, Pathway as OldPathway, Report as OldReport, Reports as OldReports, Transition as
    OldTransition};
use pmed_model::v2::{Alert, AlertSlots, Answer, Assessment, Card, Case, CaseSlots, CheckedPathway,
    Checkup, Choice, Daily, Day, DaySlots, DayValue, EncodedInput, EncodedModel, Expectation,
    Explanation, Extreme, Fact, Finding, Flaw, FlawKind, Form, Formula, GeneMatch, Input,
    InputError, Intake, Issue, Item, Layout, Level, Measurement, Model, ModelShape, NO_REPORT,
    NotSent, Number, PathNode, PathSet, Pathway, PathwayShape, Pattern, PatternForm, PatternShape,
    Place, Plan, QueryShape, Question, RaisedAlert, Reading, Report, Reports, Route, RulesShape,
    SCORE_TOP, Sample, SavedTest, Score, ScoreSlots, Sent, Severity, ShownScore, State, Step,
    Survey, TestRun, Transition, Verdict, Window, limits, words};
use serde::Serialize;
use serde::de::DeserializeOwned;

use self::checks::*;

/// Names for what is checked under another.
mod also {
    use pmed_model::v2::{Base, CARD_KEY_BITS, Mode, NUMBER_BITS, Position, Range, StateShape,
        decode_text, parse_json};
}

fields! {
    Assessment { alerts: Vec<RaisedAlert>, scores: Vec<ShownScore>, as_of: NaiveDate,
        missing: Vec<String>, days_used: usize, withheld: bool, plans: Vec<Plan> }
    RaisedAlert { level: Level, label: String, advice: String, date: NaiveDate }
    ShownScore { label: String, value: u32, complete: bool }
    Explanation { set_aside: Option<String>, referral: Option<String>, emergency: Option<String>,
        stale: Option<String>, unjudged: Vec<String>, basis: Vec<String> }
    Form { title: String, measurements: Vec<Measurement>, findings: Vec<Finding>,
        days: Option<usize>, emergency: Option<String>, extremes: bool }
    Finding { id: String, label: String, once: bool }
    Measurement { id: String, label: String, unit: String, decimals: u32, min: Number, max: Number,
        loinc: Vec<String>, daily: Option<Daily>, once: bool, options: Option<Vec<Choice>>,
        formula: Option<String> }
    Choice { value: Number, label: String }
    Extreme { date: Option<NaiveDate>, id: String, value: Number }
    EncodedInput { shape: QueryShape, slots: Vec<u128>, widths: Vec<u8>, sent: Option<Sent> }
    EncodedModel { shape: ModelShape, slots: Vec<u128>, cards: Vec<Card> }
    Checkup { paths: Option<u64>, issues: Vec<Issue> }
    Issue { severity: Severity, place: Place, message: String }
    Pathway { format: String, title: String, days: Option<usize>, emergency: Option<String>,
        max_visits: usize, max_states: usize, measurements: Vec<Measurement>,
        findings: Vec<Finding>, scores: Vec<Score>, alerts: Vec<Alert>, start: String,
        states: Vec<State>, transitions: Vec<Transition>, tests: Vec<SavedTest> }
    Transition { from: String, to: String, treatment: Option<String>, weight: u32,
        when: Option<Vec<Case>> }
    Verdict { alerts: Vec<(usize, NaiveDate)>, scores: Vec<ShownScore>, fits: Vec<Vec<bool>>,
        days_used: usize, withheld: bool, routes: Vec<Route> }
    Score { id: String, label: String, items: Vec<Item>, days: Option<usize>,
        needs: Option<Vec<String>>, min_days: Option<usize>, show: bool }
    Item { points: u32, when: Vec<Case> }
    Alert { id: String, level: Level, label: String, advice: String, when: Vec<Case>,
        days: Option<usize> }
    SavedTest { name: String, reports: Reports, expect: Expectation }
    Expectation { state: Option<Option<String>>, alerts: Option<Vec<String>>,
        treatment: Option<String> }
    Survey { flaws: Vec<Flaw>, unsearched: Vec<String>, is_finished: bool }
    Flaw { kind: FlawKind, reports: Reports, issue: Issue }
    TestRun { outcome: Result<Expectation, InputError>, failure: Option<String> }
    Reports { profile: BTreeMap<String, Fact>, reports: Vec<Report> }
    Report { date: NaiveDate, values: BTreeMap<String, Vec<Reading>>, findings: Vec<String> }
    Reading { value: Number, time: Option<NaiveTime>, confirmed: bool }
    Question { reports: Reports, top: usize, today: NaiveDate, accept_extreme: bool,
        newest: Option<usize>, removed: Reports }
    Sent { days: Vec<Day>, not_sent: Option<NotSent> }
    Day { date: NaiveDate, values: BTreeMap<String, DayValue>, findings: Vec<String> }
    DayValue { value: Number, lowest: Number, highest: Number, held: bool }
    NotSent { count: usize, first: NaiveDate, last: NaiveDate }
    Layout { widths: Vec<u8>, states: Vec<Vec<CaseSlots>>, weights: Vec<usize>,
        card_keys: Vec<usize>, steps: Vec<Vec<CaseSlots>>, scores: Vec<ScoreSlots>,
        alerts: Vec<AlertSlots> }
    CaseSlots { bounds: Vec<(usize, usize)>, findings: Option<(usize, usize)> }
    ScoreSlots { days: usize, min_days: usize, show: usize, needs: Option<usize>, items: Vec<(usize,
        Vec<CaseSlots>)> }
    AlertSlots { days: usize, cases: Vec<CaseSlots> }
    DaySlots { values: Vec<usize>, findings: Option<usize>, age: Option<usize>,
        extremes: Vec<(usize, usize)> }
    RulesShape { days: usize, steps: Vec<usize>, scores: Vec<Vec<usize>>, alerts: Vec<usize> }
}

variants! {
    Answer { Assessment(Assessment), Plans { plans: Vec<Plan> }, Gene(GeneMatch) }
    Level { Emergency, Urgent, Notice }
    Card { Alert { level: Level, label: String, advice: String }, Named { label: String,
        advice: Option<String> }, Step(Step) }
    InputError { Upgrade }
    Model { Pathway(Pathway), Pattern(Pattern) }
    Intake { Pathway(Form), Pattern(PatternForm) }
    Input { Reports(Question), Sample(Sample) }
    Place { Pathway, Measurement(usize), Finding(usize), State(usize), Transition(usize),
        Score(usize), Alert(usize), Test(usize) }
    FlawKind { Gap, Overlap(usize, usize), Repeat(usize) }
    Fact { Value(Reading), Answer(bool) }
    ModelShape { Pathway(PathwayShape), Pattern(PatternShape), Pathway2 { graph: PathwayShape,
        rules: RulesShape } }
}

calls! {
    Answer::assessment(&Answer, &Form, &Sent) -> Option<Assessment>;
    Answer::from_rows(&[Vec<u128>], Option<(&Form, &Sent)>, usize, fn(usize, u128) -> Option<Card>)
        -> Option<Answer>;
    Assessment::level(&Assessment) -> Option<Level>;
    Assessment::is_pressing(&Assessment) -> bool;
    Assessment::is_referred(&Assessment) -> bool;
    Assessment::is_stale(&Assessment, NaiveDate) -> bool;
    Assessment::standing(&Assessment) -> Option<&str>;
    Assessment::other_states(&Assessment) -> Vec<&Plan>;
    Level::name(Level) -> &'static str;
    Level::words(Level) -> &'static str;
    Level::is_pressing(Level) -> bool;
    ShownScore::words(&ShownScore) -> String;
    Explanation::of(&Assessment, &Form, &Sent, NaiveDate, fn(NaiveDate) -> String) -> Explanation;
    Explanation::of_answer(&Assessment, NaiveDate, fn(NaiveDate) -> String) -> Explanation;
    Form::is_format_2(&Form) -> bool;
    Form::measurement(&Form, &str) -> Option<&Measurement>;
    Form::finding(&Form, &str) -> Option<&Finding>;
    Form::missing(&Form, &Day) -> Vec<String>;
    Form::prepare(&Form, &Question) -> Result<Sent, InputError>;
    Form::extremes(&Form, &Question) -> Vec<Extreme>;
    Finding::new(&str, &str) -> Finding;
    Formula::parse(&str) -> Result<Formula, InputError>;
    Measurement::is_daily(&Measurement) -> bool;
    Measurement::daily_rule(&Measurement) -> Daily;
    Measurement::choice(&Measurement, Number) -> Option<&Choice>;
    Measurement::accept(&Measurement, Number) -> Result<Number, InputError>;
    Choice::new(Number, &str) -> Choice;
    Model::from_json(&[u8]) -> Result<Model, InputError>;
    Model::title(&Model) -> &str;
    Model::intake(&Model) -> Result<Intake, InputError>;
    Model::encode(&Model, fn(usize) -> Vec<u128>) -> Result<EncodedModel, InputError>;
    Model::answer(&Model, &Input) -> Result<Answer, InputError>;
    Intake::title(&Intake) -> &str;
    Intake::form(&Intake) -> Option<&Form>;
    Intake::check(&Intake) -> Result<(), InputError>;
    Intake::encode(&Intake, &Input) -> Result<EncodedInput, InputError>;
    Issue::new(&Pathway, Severity, Place, &str) -> Issue;
    CheckedPathway::pathway(&CheckedPathway) -> &Pathway;
    CheckedPathway::graph(&CheckedPathway) -> &PathwayShape;
    CheckedPathway::shape(&CheckedPathway) -> ModelShape;
    CheckedPathway::paths(&CheckedPathway) -> &PathSet;
    CheckedPathway::warnings(&CheckedPathway) -> &[Issue];
    CheckedPathway::cards(&CheckedPathway) -> Vec<Card>;
    CheckedPathway::plan(&CheckedPathway, &Route) -> Plan;
    CheckedPathway::step(&CheckedPathway, usize) -> Step;
    CheckedPathway::slots(&CheckedPathway, &[u128]) -> Vec<u128>;
    CheckedPathway::answer(&CheckedPathway, &Question) -> Result<Answer, InputError>;
    CheckedPathway::judge(&CheckedPathway, &Sent, usize) -> Verdict;
    CheckedPathway::survey(&CheckedPathway) -> Survey;
    CheckedPathway::run_tests(&CheckedPathway) -> Vec<TestRun>;
    CheckedPathway::run_test(&CheckedPathway, &SavedTest) -> TestRun;
    CheckedPathway::outcome(&CheckedPathway, &Reports) -> Result<Expectation, InputError>;
    Pathway::from_json(&[u8]) -> Result<Pathway, InputError>;
    Pathway::check(&Pathway) -> Checkup;
    Pathway::checked(&Pathway) -> Result<CheckedPathway, InputError>;
    Pathway::is_format_2(&Pathway) -> bool;
    Pathway::form(&Pathway) -> Form;
    Pathway::state_index(&Pathway, &str) -> Option<usize>;
    Pathway::measurement(&Pathway, &str) -> Option<&Measurement>;
    Pathway::score(&Pathway, &str) -> Option<&Score>;
    Pathway::days_of(&Pathway, &Alert) -> usize;
    Transition::new(String, String, Option<String>, u32) -> Transition;
    Transition::cases(&Transition) -> &[Case];
    PathSet::total(&PathSet) -> u64;
    PathSet::steps(&PathSet) -> usize;
    PathSet::check_days(&PathSet, &PathwayShape, usize) -> Result<(), InputError>;
    PathNode::onward(&PathNode) -> BTreeSet<usize>;
    Window::then(Window, &PathwayShape, usize, usize) -> Window;
    Window::newest(Window, usize) -> Window;
    Window::split_last(Window) -> Option<(Window, usize)>;
    Score::days_summed(&Score) -> usize;
    Score::full_days_needed(&Score) -> usize;
    Score::is_needed(&Score, &str) -> bool;
    Score::ceiling(&Score) -> u64;
    Item::new(u32, Vec<Case>) -> Item;
    SavedTest::new(&str, Reports, Expectation) -> SavedTest;
    Reports::new(BTreeMap<String, Fact>, Vec<Report>) -> Reports;
    Reports::ending_on(Reports, NaiveDate) -> Reports;
    Reports::from_json(&[u8]) -> Result<Reports, InputError>;
    Report::new(NaiveDate) -> Report;
    Report::readings(&Report, &str) -> &[Reading];
    Report::is_empty(&Report) -> bool;
    Reading::new(Number, Option<NaiveTime>) -> Reading;
    Question::unjudged_days(&Question, &Sent) -> Vec<&Report>;
    Question::unjudged_count(&Question, &Sent) -> usize;
    Question::unjudged(&Question, &Form, &Sent, fn(NaiveDate) -> String, fn(&str) -> &str)
        -> Vec<String>;
    Question::new(Reports, usize) -> Question;
    Question::on(NaiveDate, Reports, usize) -> Question;
    Sent::newest(&Sent) -> &Day;
    Day::value(&Day, &str) -> Option<Number>;
    Layout::of(&PathwayShape, Option<&RulesShape>) -> Layout;
    Layout::days(&PathwayShape, Option<&RulesShape>, usize) -> (Vec<DaySlots>, Vec<u8>);
    ModelShape::without_rules(ModelShape) -> OldModelShape;
    ModelShape::of_pathway(PathwayShape, Option<RulesShape>) -> ModelShape;
    ModelShape::graph(&ModelShape) -> Option<&PathwayShape>;
    ModelShape::rules(&ModelShape) -> Option<&RulesShape>;
    ModelShape::format(&ModelShape) -> u8;
    ModelShape::cards(&ModelShape) -> usize;
    ModelShape::check(&ModelShape) -> Result<(), InputError>;
    ModelShape::widths(&ModelShape) -> Vec<u8>;
    ModelShape::query_widths(&ModelShape, QueryShape) -> Result<Vec<u8>, InputError>;
    RulesShape::cards(&RulesShape) -> usize;
    words::count(usize, &str) -> String;
    words::list(&[String]) -> String;
    words::number(u64) -> String;
    words::paths(u64, u64) -> String;
}

yields! {
    Form::daily_measurements(&Form) -> &Measurement;
    Form::daily_findings(&Form) -> &Finding;
    Formula::values(&Formula) -> &str;
    Formula::look_backs(&Formula) -> (&str, usize);
    Score::tested(&Score) -> &String;
}

lists! {
    Level::ALL: Level;
    Formula::FUNCTIONS: &str;
}

constants! {
    &str: Explanation::UNJUDGED_TITLE, Explanation::UNJUDGED_ADVICE, Pathway::FORMAT,
        Pathway::FORMAT_1;
    usize: limits::PATH_STEPS, limits::STATE_RUNS, limits::CASES_V2, limits::MEASUREMENTS_V2,
        limits::SCORES, limits::SCORE_ITEMS, limits::ALERTS, limits::TESTS, limits::RANGES,
        limits::FORMULA_DAYS, limits::FORMULA_CHARS;
    u32: limits::POINTS;
    u128: SCORE_TOP, NO_REPORT;
}

traits! {
    [Display] (Issue)
    [Clone + Debug] (Formula, CheckedPathway<'static>, Layout, CaseSlots, ScoreSlots, AlertSlots,
        DaySlots)
    [Clone + Debug + Default + Eq + Serialize + DeserializeOwned] (Form, Finding, Measurement,
        Choice, Transition, Score, Item, Alert, SavedTest, Expectation, Reports)
    [Clone + Debug + Default + PartialEq + Serialize + DeserializeOwned] (Pathway)
    [Clone + Debug + Eq] (Extreme, Checkup, Verdict, Survey, Flaw, TestRun, Report)
    [Clone + Debug + Eq + Serialize + DeserializeOwned] (Assessment, RaisedAlert, ShownScore,
        Explanation, Card, Issue, Question, Sent, Day, ModelShape, RulesShape)
    [Clone + Debug + PartialEq + Serialize + DeserializeOwned] (Answer, Model, Intake, Input)
    [Copy + Debug + Default + Ord + Serialize + DeserializeOwned] (Level)
    [Copy + Debug + Eq] (Fact)
    [Copy + Debug + Eq + Serialize + DeserializeOwned] (Place, Reading, DayValue, NotSent)
    [Copy + Debug + Ord] (FlawKind)
    [Copy + Default + Ord + Hash] (Window)
    [From<&'static Sent>] (OldReports)
    [From<OldForm>] (Form)
    [From<OldFinding>] (Finding)
    [From<Number>] (Reading, DayValue)
    [From<OldMeasurement>] (Measurement)
    [From<OldModel>] (Model)
    [From<OldIntake>] (Intake)
    [From<OldInput>] (Input)
    [From<OldAnswer>] (Answer)
    [From<OldPathway>] (Pathway)
    [From<OldTransition>] (Transition)
    [From<OldReports>] (Reports)
    [From<OldReport>] (Report)
    [From<OldModelShape>] (ModelShape)
    [Sized] (EncodedInput, EncodedModel)
    [TryFrom<Answer>] (OldAnswer)
    [TryFrom<Measurement>] (OldMeasurement)
    [TryFrom<Finding>] (OldFinding)
    [TryFrom<Model>] (OldModel)
    [TryFrom<Pathway>] (OldPathway)
    [TryFrom<Intake>] (OldIntake)
    [TryFrom<ModelShape>] (OldModelShape)
    [TryFrom<Reports>] (OldReports)
    [TryFrom<Transition>] (OldTransition)
    [TryFrom<Report>] (OldReport)
    [TryFrom<Form>] (OldForm)
}

const FEVER: &str = r#"{
    "format": "pmed-pathway/2", "title": "Fever (illustrative)", "days": 3,
    "emergency": "If you are confused, call for help.", "max_visits": 1, "max_states": 4,
    "measurements": [{ "id": "t", "label": "Temperature", "unit": "Cel", "decimals": 1,
        "min": 30, "max": 45 }],
    "findings": [],
    "alerts": [{ "id": "high", "level": "urgent", "label": "High fever", "advice": "Call us.",
        "when": [{ "ranges": { "t": { "gte": 40 } } }] }],
    "start": "ill",
    "states": [{ "id": "ill", "label": "Ill" },
        { "id": "fever", "label": "Fever", "when": [{ "ranges": { "t": { "gte": 38 } } }] },
        { "id": "well", "label": "Well", "final": true }],
    "transitions": [{ "from": "ill", "to": "fever", "treatment": null, "weight": 0 },
        { "from": "fever", "to": "well", "treatment": "Rest", "weight": 3 }]
}"#;

#[test]
fn format_2_raises_an_alert_and_is_refused_by_the_older_names() {
    let model = Model::from_json(FEVER.as_bytes()).unwrap();
    let date = NaiveDate::from_ymd_opt(2026, 3, 1).unwrap();
    let mut report = Report::new(date);
    report.values.insert("t".into(), vec![Reading::new(41.into(), None)]);
    let input = Input::Reports(Question::on(date, Reports::new(BTreeMap::new(), vec![report]), 1));

    let Ok(Answer::Assessment(answer)) = model.answer(&input) else { panic!("it is not assessed") };
    assert_eq!((answer.level(), answer.as_of), (Some(Level::Urgent), date));
    assert_eq!((&*answer.alerts[0].label, &*answer.plans[0].state), ("High fever", "Fever"));
    assert_eq!(Pathway::FORMAT, "pmed-pathway/2");
    assert!(matches!(OldModel::try_from(model), Err(InputError::Upgrade)));
}
