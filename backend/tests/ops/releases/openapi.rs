//! Today's OpenAPI document, held against each released one.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::{OPENAPI, read_each};

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Request,
    Response,
}

struct Documents<'a> {
    old: &'a Value,
    new: &'a Value,
}

impl Documents<'_> {
    /// What a program that was written against the old document would trip over.
    fn breaks(&self) -> Vec<String> {
        let mut breaks = Vec::new();
        for (path, methods) in entries(&self.old["paths"]) {
            for (method, old) in entries(methods) {
                let found = self.operation(old, &self.new["paths"][path][method]);
                breaks.extend(found.iter().map(|fault| format!("{method} {path}{fault}")));
            }
        }
        breaks
    }

    fn operation(&self, old: &Value, new: &Value) -> Vec<String> {
        if new.is_null() {
            return vec![" is gone".into()];
        }
        let mut breaks = self.schema(&request(old), &request(new), Direction::Request);
        if old["security"] != new["security"] {
            breaks.push(" asks for other credentials".into());
        }
        for (status, response) in entries(&old["responses"]) {
            let Some(now) = new["responses"].get(status) else {
                breaks.push(format!(" no longer answers {status}"));
                continue;
            };
            for (media, content) in entries(&response["content"]) {
                let schema = &now["content"][media]["schema"];
                let found = self.schema(&content["schema"], schema, Direction::Response);
                breaks.extend(found.iter().map(|fault| format!(" {status}{fault}")));
            }
        }
        breaks
    }

    fn schema(&self, old: &Value, new: &Value, direction: Direction) -> Vec<String> {
        let (old, new) = (choices(self.old, old), choices(self.new, new));
        let may_be_null = |choices: &[&Value]| choices.iter().any(|c| types(c).contains("null"));
        if direction == Direction::Response && may_be_null(&new) && !may_be_null(&old) {
            return vec![" may now be null".into()];
        }
        let nearest =
            |old| new.iter().map(|new| self.choice(old, new, direction)).min_by_key(Vec::len);
        old.into_iter().flat_map(|old| nearest(old).unwrap_or(vec![" is gone".into()])).collect()
    }

    fn choice(&self, old: &Value, new: &Value, direction: Direction) -> Vec<String> {
        let mut breaks = Vec::new();
        if !types(old).is_subset(&types(new)) {
            breaks.push(" has another type".into());
        }
        if new.get("enum").is_some() {
            let gone = &words(&old["enum"]) - &words(&new["enum"]);
            breaks.extend(gone.iter().map(|word| format!(" has lost the value {word}")));
        }
        let (was, is) = (words(&old["required"]), words(&new["required"]));
        let (changed, change) = match direction {
            Direction::Request => (&is - &was, "is newly required"),
            Direction::Response => (&was - &is, "may now be missing"),
        };
        breaks.extend(changed.iter().map(|name| format!(".{name} {change}")));
        for (name, field) in entries(&old["properties"]) {
            let found = self.schema(field, &new["properties"][name], direction);
            breaks.extend(found.iter().map(|fault| format!(".{name}{fault}")));
        }
        breaks.extend(self.schema(&old["items"], &new["items"], direction));
        breaks
    }
}

/// An operation's parameters and body, as the fields of one object.
fn request(operation: &Value) -> Value {
    let parameters = operation["parameters"].as_array().into_iter().flatten().map(|parameter| {
        let [place, name] = ["in", "name"].map(|key| parameter[key].as_str().unwrap());
        (format!("{place}:{name}"), &parameter["schema"], &parameter["required"])
    });
    let body = &operation["requestBody"];
    let body = ("body".into(), &body["content"]["application/json"]["schema"], &body["required"]);
    let (mut properties, mut required) = (json!({}), Vec::new());
    for (name, schema, is_required) in parameters.chain([body]) {
        properties[&name] = schema.clone();
        required.extend((is_required == true).then_some(name));
    }
    json!({ "properties": properties, "required": required })
}

/// The plain schemas that one stands for, with references followed.
fn choices<'a>(document: &'a Value, schema: &'a Value) -> Vec<&'a Value> {
    if let Some(reference) = schema["$ref"].as_str() {
        return choices(document, document.pointer(&reference[1..]).unwrap());
    }
    match schema["oneOf"].as_array() {
        Some(all) => all.iter().flat_map(|one| choices(document, one)).collect(),
        None => (!schema.is_null()).then_some(schema).into_iter().collect(),
    }
}

fn entries(object: &Value) -> impl Iterator<Item = (&String, &Value)> {
    object.as_object().into_iter().flatten()
}

fn words(list: &Value) -> BTreeSet<&str> {
    list.as_array().into_iter().flatten().filter_map(Value::as_str).collect()
}

fn types(schema: &Value) -> BTreeSet<&str> {
    schema["type"].as_str().map_or_else(|| words(&schema["type"]), |only| [only].into())
}

#[test]
fn every_released_route_and_field_is_still_there() {
    let new = &json!(pmed::cp::openapi());
    for old in &read_each(OPENAPI) {
        assert_eq!(Documents { old, new }.breaks(), [""; 0]);
    }
}

#[test]
fn removals_and_new_demands_are_found_and_additions_pass() {
    let old = &read_each(OPENAPI)[0];
    let after = |pointer: &str, key: &str, value: Value| {
        let mut new = old.clone();
        new.pointer_mut(pointer).unwrap()[key] = value;
        Documents { old, new: &new }.breaks().join("\n")
    };
    let schema = |name: &str| format!("/components/schemas/{name}");
    let queries = "/paths/~1api~1v1~1queries";
    for (pointer, key, value, expected) in [
        (queries.into(), "delete", json!(null), "delete /api/v1/queries is gone"),
        (format!("{queries}/get/parameters/0"), "required", json!(true), "model is newly required"),
        (schema("Query/properties"), "stats", json!(null), "200.stats is gone"),
        (schema("Query/properties/id"), "type", json!(["string", "null"]), "id may now be null"),
        (schema("Query/properties/round"), "type", json!("string"), "round has another type"),
        (schema("Query"), "required", json!([]), "200.id may now be missing"),
        (schema("Revocation"), "required", json!(["reason"]), "body.reason is newly required"),
        (schema("Role"), "enum", json!(["patient"]), "body.role has lost the value hospital"),
    ] {
        let found = after(&pointer, key, value);
        assert!(found.contains(expected), "{expected}: {found}");
    }
    assert_eq!(after(&schema("Submission/properties"), "note", json!({ "type": "string" })), "");
}
