//! Whatever is sent, the answer is a success or a refusal, never a failure of the server.

use pmed_client::api::Code;
use serde_json::{Value, json};
use uuid::Uuid;

use crate::doors::{Door, Tenant, all_doors};
use crate::world::{Raw, World};

/// The JSON pointer of every value in `value`, but only of the first of each list.
fn places(value: &Value, at: String, found: &mut Vec<String>) {
    match value {
        Value::Object(fields) => {
            fields.iter().for_each(|(name, value)| places(value, format!("{at}/{name}"), found));
        }
        Value::Array(items) if !items.is_empty() => places(&items[0], format!("{at}/0"), found),
        _ => {}
    }
    found.push(at);
}

/// Values of the same type as `usual` that are likely to hurt, and one of another type.
fn odd_values(usual: &Value) -> Vec<Value> {
    match usual {
        Value::Number(_) => vec![json!(0), json!(u32::MAX), json!(u64::MAX), json!(-1e300)],
        Value::String(text) if text.parse::<chrono::DateTime<chrono::Utc>>().is_ok() => {
            ["+262142-12-31T23:59:59Z", "-262143-01-01T00:00:00Z", "2016-12-31T23:59:60Z"]
                .map(Value::from)
                .into()
        }
        Value::String(text) => {
            vec![json!(""), json!("a\0b"), json!("_".repeat(text.len())), json!("A".repeat(9_000))]
        }
        _ => vec![json!([]), json!(null)],
    }
}

#[tokio::test]
async fn no_field_of_any_body_makes_the_server_fail() {
    let world = World::with(|settings| settings.limits.sign_in_attempts = u32::MAX).await;
    let tenant = Tenant::new(&world).await;
    let care = &tenant.care;
    let asker = world.account(pmed_client::api::Role::Patient, "Asker").await;
    let waiting = asker.ask(care.model.model).await.unwrap().id;
    let mut sent = 0;
    for (template, door) in all_doors() {
        let usual = tenant.body(template);
        let (caller, route) = match door {
            _ if usual.is_null() => continue,
            _ if template.ends_with("/approve") => {
                (&care.hospital, template.replace("{id}", &waiting.to_string()))
            }
            Door::Admins => (&world.admin, tenant.route(template)),
            Door::Hospitals => (&care.hospital, tenant.route(template)),
            _ => (&care.patient, tenant.route(template)),
        };
        let mut pointers = Vec::new();
        places(&usual, String::new(), &mut pointers);
        for pointer in pointers {
            for odd in odd_values(usual.pointer(&pointer).unwrap()) {
                let (mut body, mut route) = (usual.clone(), route.clone());
                if template.ends_with("/versions") {
                    // A new model each time, or all after the first success would be stale.
                    body["replaces"] = json!(0);
                    route = template.replace("{id}", &Uuid::new_v4().to_string());
                }
                *body.pointer_mut(&pointer).unwrap() = odd.clone();
                let answer = world.send(Some(caller), &route, Uuid::new_v4(), &body).await;
                assert!(answer.status < 500, "{template} {pointer} = {odd}: {answer:?}");
                sent += 1;
            }
        }
    }
    assert!(sent > 200, "{sent}");
}

#[tokio::test]
async fn odd_paths_parameters_and_headers_get_problem_documents() {
    let world = World::new().await;
    let care = world.care(1).await;
    let (admin, patient) = (Some(&world.admin), Some(&care.patient));
    for (who, route, code) in [
        (admin, "GET /nothing", Some(Code::NotFound)),
        (admin, "PATCH /audit", Some(Code::MethodNotAllowed)),
        (admin, "GET /certificates/%00", Some(Code::NotFound)),
        (admin, "GET /certificates/%ff", Some(Code::NotFound)),
        (admin, "GET /certificates?text=a%00b", Some(Code::Invalid)),
        (admin, "GET /certificates?text='%3B--%5C", None),
        (admin, "GET /certificates?status=odd", Some(Code::Invalid)),
        (admin, "GET /certificates?limit=4294967295&offset=4294967295", None),
        (admin, "GET /audit?before=-9223372036854775808&limit=0", None),
        (admin, "GET /audit?before=99999999999999999999", Some(Code::Invalid)),
        (admin, "POST /certificates", Some(Code::NotJson)),
        (patient, "GET /queries?limit=-1", Some(Code::Invalid)),
        (patient, "POST /queries", Some(Code::Invalid)),
    ] {
        let answer = Raw::of(world.request(who, route).await).await;
        assert_eq!((answer.code(), answer.status == 200), (code, code.is_none()), "{route}");
    }
    for body in [&b""[..], b"{", b"\xff\xfe", b"{} {}", br#"{"username": "\ud800"}"#] {
        let request = world.request(None, "POST /sessions").await;
        Raw::of(request.header("content-type", "application/json").body(body))
            .await
            .is(Code::Invalid);
    }
}
