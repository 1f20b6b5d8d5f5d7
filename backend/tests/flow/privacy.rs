//! What other users, the database and the logs get to see, and what bad input leaves behind.

use std::collections::BTreeSet;
use std::fs;

use base64::prelude::{BASE64_STANDARD, BASE64_URL_SAFE, Engine};
use pmed_client::api::Code;
use serde_json::{Value, json};

use crate::support::{checkout, dump};
use crate::world::{Device, PASSWORD, World, read_json, text};

const PATHWAY: &str = "examples/hypertension.pathway.json";
const REPORTS: &str = "examples/hypertension.reports.json";

/// Every string in `value` that is too long to turn up in ciphertext by chance.
fn strings(value: &Value, found: &mut BTreeSet<String>) {
    match value {
        Value::String(string) if string.len() >= 8 => drop(found.insert(string.clone())),
        Value::Array(items) => items.iter().for_each(|item| strings(item, found)),
        Value::Object(fields) => fields.values().for_each(|field| strings(field, found)),
        _ => {}
    }
}

/// A secret as it would look in text, in a binary column, and inside base64 in either.
fn spellings(secret: &str) -> Vec<String> {
    let mut plain = vec![secret.to_owned()];
    for skipped in 0..3 {
        let rest = &secret.as_bytes()[skipped..];
        let whole = &rest[..rest.len() / 3 * 3];
        if whole.len() >= 9 {
            plain.extend([BASE64_STANDARD.encode(whole), BASE64_URL_SAFE.encode(whole)]);
        }
    }
    let hex = |one: &String| one.bytes().map(|byte| format!("{byte:02x}")).collect();
    plain.iter().map(hex).chain(plain.clone()).collect()
}

pub(crate) fn assert_nothing_shows(world: &World, secrets: &BTreeSet<String>) {
    let log = |name| fs::read_to_string(world.demo.dir().join("logs").join(name)).unwrap();
    let places = [("dump", dump(&world.database)), ("CP", log("cp.log")), ("CSP", log("csp.log"))];
    // The listing name is public by design, which shows that the search finds what is there.
    assert!(spellings("Gestational diabetes").iter().any(|one| places[0].1.contains(one)));
    for (place, content) in &places {
        assert!(!content.is_empty(), "the {place} is empty");
        for secret in secrets {
            let shown = spellings(secret).into_iter().find(|one| content.contains(one));
            assert_eq!(shown, None, "the {place} holds {secret:?}");
        }
    }
}

#[tokio::test]
async fn nobody_else_can_read_a_model_a_query_or_a_result() {
    let world = World::start(&[]).await;
    let owners = Device::with(&world.demo, &["patient", "hospital"]);
    let mut reports = read_json(REPORTS);
    for (day, report) in reports["reports"].as_array_mut().unwrap().iter_mut().enumerate() {
        report["date"] = format!("2019-03-1{day}").into();
    }
    let file = owners.file("reports.json", reports.to_string());
    let answer = owners.json(&format!("patient query Hypertension {file}"));
    assert!(text(&answer["plans"][0]["steps"][0]["treatment"]).contains("adding an ACE"));
    let gene = owners.json("patient query 'N1 probe' examples/n1-probe.fasta");
    assert_eq!((&gene["match"], &gene["errors"]), (&json!(true), &json!(1)));
    let draft = owners.json(&format!("hospital drafts save {PATHWAY}"));

    let id = |value: &Value| text(value).parse().unwrap();
    let query = &answer["query"];
    let (model, certificate) = (id(&query["model"]["model"]), id(&query["certificate"]));
    let outsiders = Device::new(&world.demo);
    outsiders.run("account sign-up rival --role hospital --name Rival").ok();
    outsiders.run("account sign-up nosy --role patient --name Nosy").ok();
    Device::with(&world.demo, &["admin"]).run("admin approve rival").ok();
    let sample = |role| (role, world.demo.sign_in(role).password);
    let [admin, hospital, patient] = ["admin", "hospital", "patient"].map(sample);
    let [rival, nosy] = ["rival", "nosy"].map(|name| (name, PASSWORD.to_owned()));
    let mut secrets = BTreeSet::new();
    for (who, password) in [admin, hospital, patient, rival, nosy] {
        let session = world.session(who, &password).await;
        let attempts = [
            ("hospital", session.v2().open_model(model).await.err()),
            ("hospital", session.v2().draft(id(&draft["id"])).await.err()),
            ("patient", session.v2().open_form(certificate).await.err()),
            ("patient", session.query(id(&query["id"])).await.err()),
            ("patient", session.v2().open_query(id(&query["id"])).await.err()),
        ];
        for (owner, error) in attempts {
            // The server itself refuses: it does not hand over ciphertext that then fails to open.
            let refused = error.map(|e| matches!(e.code(), Some(Code::NotFound | Code::Forbidden)));
            assert_eq!(refused, (who != owner).then_some(true), "{who} asks for the {owner}'s");
        }
        secrets.insert(password);
    }
    outsiders.run(&format!("patient result {}", text(&query["id"]))).fails(2, "query");
    outsiders.run(&format!("hospital open {model}")).fails(2, "there is no service");

    for model in [PATHWAY, "examples/n1-probe.pattern.json"] {
        let mut model = read_json(model);
        model["format"].take();
        strings(&model, &mut secrets);
    }
    // A finding's id, but also part of another service's public name.
    secrets.remove("diabetes");
    strings(&reports, &mut secrets);
    let fasta = fs::read_to_string(checkout("examples/n1-probe.fasta")).unwrap();
    secrets.insert(fasta.lines().nth(1).unwrap()[..24].into());
    assert!(secrets.len() > 50, "{secrets:?}");
    assert_nothing_shows(&world, &secrets);
}

#[tokio::test]
async fn bad_input_is_named_and_changes_nothing() {
    let world = World::start(&[]).await;
    let device = Device::with(&world.demo, &["patient", "hospital", "admin"]);
    let changed = |name, path, pointer, value: Value| {
        let mut json = read_json(path);
        *json.pointer_mut(pointer).unwrap() = value;
        device.file(name, json.to_string())
    };
    let lost = changed("lost.json", PATHWAY, "/transitions/0/to", json!("nowhere"));
    let huge = changed("huge.json", REPORTS, "/reports/0/values/systolic", json!(1400));
    let mut dense = read_json(PATHWAY);
    let ids = Vec::from_iter((0..20).map(|index| format!("knot{index}")));
    let knots = ids.iter().map(|id| json!({"id": id, "label": id}));
    dense["states"].as_array_mut().unwrap().extend(knots);
    let ids = [ids, vec!["too_few".into()]].concat();
    let loops = ids.iter().flat_map(|from| ids.iter().map(move |to| (from, to)));
    let loops = loops.map(|(from, to)| json!({"from": from, "to": to, "weight": 1}));
    dense["transitions"].as_array_mut().unwrap().extend(loops);
    (dense["max_visits"], dense["max_states"]) = (json!(8), json!(30));
    let dense = device.file("dense.json", dense.to_string());
    let (empty, cut) = (device.file("empty.json", ""), device.file("cut.json", "{\"format\": "));

    let before = world.stored();
    for (line, cause) in [
        (format!("hospital publish {lost} --replace Hypertension"), "nowhere"),
        (format!("hospital publish {dense} --name Dense"), "too tangled"),
        (format!("hospital publish {empty} --name Empty"), "empty"),
        (format!("hospital drafts save {cut}"), "not valid JSON"),
        (format!("hospital publish {REPORTS} --name Mistake"), "not a pathway or a pattern"),
        ("hospital publish absent.json --name Absent".into(), "cannot read absent.json"),
        (format!("hospital publish {PATHWAY} --name hypertension"), "--replace"),
        (format!("hospital publish {PATHWAY} --name ' '"), "empty"),
        (format!("hospital publish {PATHWAY} --replace Gout"), "no service \"Gout\""),
        (format!("patient query Hypertension {huge}"), "plausible"),
        (format!("patient query Hypertension {empty}"), "empty"),
        (format!("patient query Hypertension {REPORTS} --top 11"), "--top"),
        (format!("patient query 'N1 probe' {REPORTS}"), REPORTS),
        (format!("patient query Gout {REPORTS}"), "no certificate"),
        ("hospital end patient".into(), "more than one request"),
        ("admin revoke patient".into(), "more than one certificate"),
        ("admin renew Hypertension --days 5 --quota 0".into(), "quota"),
        ("admin renew Hypertension --until 2020-01-01 --quota 1".into(), "must end"),
        ("admin renew Hypertension --until 03/04/2030 --quota 1".into(), "2027-03-31"),
        ("account sign-up patient --role patient --name Twin".into(), "taken"),
        ("account sign-up 'two words' --role patient --name Two".into(), "a username has"),
    ] {
        device.run(&line).fails(2, cause);
    }
    assert!(world.stored() == before, "the database has changed");
    device.run("patient ask Hypertension").fails(1, "already");
    device.run("hospital retire Hypertension").ok();
    assert!(world.stored() != before, "the comparison misses a real change");
}
