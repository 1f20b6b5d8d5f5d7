use pmed_model::testing::read;
use pmed_model::{Input, InputError, Model, Pathway, Place, Reports, Sample};
use serde_json::{Value, json};

fn paper() -> Value {
    serde_json::from_slice(&read("vectors/paper.pathway.json")).unwrap()
}

fn parse(pathway: &Value) -> Result<Pathway, InputError> {
    Pathway::from_json(pathway.to_string().as_bytes())
}

fn refusal(pathway: &Value) -> String {
    parse(pathway).and_then(|pathway| pathway.checked().map(drop)).unwrap_err().to_string()
}

#[track_caller]
fn assert_says(message: &str, words: &str) {
    assert!(message.contains(words), "{message:?} does not say {words:?}");
}

#[test]
fn a_broken_pathway_is_refused_by_name() {
    for (pointer, value, words) in [
        ("/format", json!("pmed-pathway/9"), "\"pmed-pathway/9\" is not one"),
        ("/start", json!("nowhere"), "start \"nowhere\" is not a state"),
        ("/start", json!("q6"), "(q6): the start cannot be final"),
        ("/max_states", json!(65), "limit of 64"),
        ("/max_states", json!(2), "no path leads"),
        ("/max_visits", json!(2.5), "expected a whole number"),
        ("/max_visits", json!(0), "max_visits is 0"),
        ("/states/2/id", json!("q1"), "\"q1\" is used twice"),
        ("/states/1/when/0", json!({ "rnages": {} }), "unknown field `rnages`"),
        (
            "/states/1/when/0/ranges",
            json!({ "pulse": { "gt": 1 } }),
            "\"pulse\", which is not a measurement",
        ),
        ("/states/1/when/0/ranges/glucose", json!({ "gte": 9, "lt": 9 }), "\"glucose\" is empty"),
        ("/states/1/when/0/ranges/glucose", json!({}), "has no bound"),
        (
            "/states/1/when/0",
            json!({ "present": ["thirst"], "absent": ["thirst"] }),
            "both present and absent",
        ),
        ("/transitions/0/to", json!("q9"), "transition 1 (q0 to q9): there is no state \"q9\""),
        ("/transitions/0/from", json!("q6"), "leaves a final state"),
        ("/transitions/0/weight", json!(65_536), "limit of 65535"),
        ("/transitions/0/weight", json!(-1), "transitions[0].weight"),
        ("/measurements/0/decimals", json!(4), "limit of 65534"),
        ("/measurements/0/decimals", json!(400), "the limit is 6"),
        ("/measurements/0/max", json!(1e25), "use a larger unit"),
    ] {
        let mut pathway = paper();
        *pathway.pointer_mut(pointer).unwrap() = value;
        assert_says(&refusal(&pathway), words);
    }
}

#[test]
fn an_unreachable_state_and_a_dead_end_are_warnings() {
    let mut pathway = paper();
    let states = pathway["states"].as_array_mut().unwrap();
    states.extend(["island", "trap"].map(|id| json!({ "id": id, "label": id, "when": [] })));
    let trap = json!({ "from": "q1", "to": "trap", "treatment": null, "weight": 1 });
    pathway["transitions"].as_array_mut().unwrap().push(trap);
    let pathway = parse(&pathway).unwrap();
    let checked = pathway.checked().unwrap();
    let [island, trap] = checked.warnings() else { panic!("{:?}", checked.warnings()) };
    assert_eq!((island.place, trap.place), (Place::State(8), Place::State(9)));
    assert_says(&island.message, "unreachable");
    assert_says(&trap.message, "dead end");
}

/// Thirty states that all lead to each other, and one exit from the state `exit`.
fn clique(exit: usize) -> Value {
    let mut states: Vec<Value> =
        (0..30).map(|i| json!({ "id": i.to_string(), "label": "S" })).collect();
    states.push(json!({ "id": "30", "label": "End", "final": true }));
    let pairs = (0..30).flat_map(|from| (0..30).map(move |to| (from, to))).chain([(exit, 30)]);
    let transitions: Vec<Value> = pairs
        .map(|(from, to)| json!({ "from": from.to_string(), "to": to.to_string(), "weight": 1 }))
        .collect();
    json!({ "format": Pathway::FORMAT, "title": "Dense", "start": "0", "max_visits": 1, "max_states": 64,
            "states": states, "transitions": transitions })
}

#[test]
fn dense_graphs_are_not_walked_out() {
    assert_says(&refusal(&clique(29)), "within the limit of 20,000 steps");
    // The only exit is at the start, which has had its one visit.
    assert_eq!(parse(&clique(0)).unwrap().check().paths, Some(1));
    let mut no_way_out = clique(0);
    no_way_out["transitions"].as_array_mut().unwrap().pop();
    assert_says(&refusal(&no_way_out), "no path leads");
}

fn accept(reports: &str) -> Result<Reports, InputError> {
    let reports = Reports::from_json(format!(r#"{{"reports": [{reports}]}}"#).as_bytes())?;
    parse(&paper())?.form().accept(&reports)
}

#[test]
fn bad_reports_are_refused_by_name() {
    let fifteen: Vec<String> =
        (10..25).map(|day| format!(r#"{{"date": "2026-03-{day}"}}"#)).collect();
    for (reports, words) in [
        ("", "no reports"),
        (&fifteen.join(","), "limit of 14"),
        (r#"{"date": "01-03-26"}"#, "write it like 2026-03-01"),
        (r#"{"date": "2026-03-02"}, {"date": "2026-03-01"}"#, "oldest first"),
        (r#"{"date": "2026-03-01"}, {"date": "2026-03-01"}"#, "two reports"),
        (r#"{"date": "2026-03-01", "values": {"glucose": 108}}"#, "glucose 108 is outside"),
        (r#"{"date": "2026-03-01", "values": {"glucose": "5,5"}}"#, "not a usable number"),
        (r#"{"date": "2026-03-01", "values": {"glucose": 5, "glucose": 9}}"#, "given twice"),
        (r#"{"date": "2026-03-01", "values": {"sugar": 5}}"#, "no measurement \"sugar\""),
        (r#"{"date": "2026-03-01", "findings": ["cough"]}"#, "no finding \"cough\""),
    ] {
        assert_says(&accept(reports).unwrap_err().to_string(), words);
    }
}

#[test]
fn rounding_is_decimal() {
    for (written, rounded) in
        [("5.25", "5.3"), ("1.15", "1.2"), ("5.2499999999999999999", "5.2"), ("55e-1", "5.5")]
    {
        let reports =
            accept(&format!(r#"{{"date": "2026-03-01", "values": {{"glucose": {written}}}}}"#));
        assert_eq!(reports.unwrap().reports[0].values["glucose"].to_string(), rounded);
    }
}

#[test]
fn a_byte_order_mark_and_utf16_change_nothing() {
    let text = paper().to_string();
    for text in [format!("\u{FEFF}{text}"), text] {
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [text.into_bytes(), little, big] {
            assert_eq!(Pathway::from_json(&bytes), parse(&paper()));
        }
    }
}

#[test]
fn gene_limits_are_named() {
    for (pattern, max_errors, sample, words) in [
        ("A".repeat(129), 1, 10, "limit of 128"),
        ("A".repeat(20), 17, 10, "limit of 16"),
        ("ACGX".into(), 1, 10, "'X' at position 4"),
        ("A".repeat(20), 1, 50_001, "limit of 50000"),
        ("A".repeat(128), 16, 10_000, "limit of 9191"),
    ] {
        let file = json!({ "format": "pmed-pattern/1", "title": "T", "pattern": pattern, "max_errors": max_errors, "mode": "search" });
        let model = Model::from_json(file.to_string().as_bytes()).unwrap();
        let input = Input::Sample(Sample::from_letters(&"C".repeat(sample)).unwrap());
        assert_says(&model.answer(&input).unwrap_err().to_string(), words);
    }
}
