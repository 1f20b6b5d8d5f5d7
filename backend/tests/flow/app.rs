//! `pmed app`, in front of an honest CP and of one that is not.

use std::sync::{Arc, Mutex};

use axum::response::{Html, Redirect};
use axum::routing::get;
use axum::{Json, Router};
use pmed::keys::Ceremony;
use pmed::trial::LocalCsp;
use serde_json::{Value, json};

use crate::support::{Demo, Server, free_port, http};
use crate::world::{Device, PAPER_QUERY, column};

async fn app(device: &Device, flags: &str) -> (Server, String) {
    let port = free_port();
    let mut command = device.command(&format!("app --port {port} {flags}"));
    let (mut app, url) = (
        Server::spawn(&mut command, &device.home().join("log")),
        format!("http://127.0.0.1:{port}"),
    );
    app.ready(&format!("{url}/api/v1/system")).await;
    (app, url)
}

#[tokio::test]
async fn a_query_goes_through_it_and_other_sites_do_not() {
    let demo = Demo::start(&[]).await;
    let host = Device::new(&demo);
    let (_app, url) = app(&host, "--site https://care.invalid").await;

    let (patient, account) = (Device::of(url.clone()), demo.sign_in("patient"));
    let password = patient.file("password", account.password);
    patient.run(&format!("account sign-in patient --password-file {password}")).ok();
    assert_eq!(column(&patient.json(PAPER_QUERY)["plans"], "weight"), json!([1, 5, 10]));

    let own = url.trim_start_matches("http://");
    for (host, origin, status) in [
        (own, url.as_str(), 200),
        ("care.invalid", "https://care.invalid", 200),
        (own, "https://other.invalid", 403),
        (own, "null", 403),
        ("other.invalid", "http://other.invalid", 403),
    ] {
        let request = http().get(format!("{url}/api/v1/system"));
        let answer = request.header("host", host).header("origin", origin).send().await.unwrap();
        assert_eq!(answer.status(), status, "{host} {origin}");
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn a_dishonest_cp_can_neither_send_code_nor_swap_the_keys() {
    let system = || {
        let keys = Ceremony::run(512).unwrap().cp.system().clone();
        json!({ "version": "", "keys": keys, "engine": "garbled", "demo": false, "retention_days": 1 })
    };
    let offered = Arc::new(Mutex::new(system()));
    let shared = offered.clone();
    let page = async || ([("set-cookie", "a=b"), ("refresh", "0")], Html("<script></script>"));
    let router = Router::new()
        .route("/api/v1/system", get(async move || Json(shared.lock().unwrap().clone())))
        .route("/api/v1/moved", get(async || Redirect::to("/")))
        .fallback(page);
    let cp = LocalCsp::serve(router).await.unwrap();
    let device = Device::of(cp.url.clone());
    let (app, url) = app(&device, "").await;
    let fetch = async |path: &str| http().get(format!("{url}{path}")).send().await.unwrap();

    let relayed = fetch("/api/v1/services").await;
    let headers = relayed.headers();
    assert_eq!(headers["content-type"], "application/json");
    assert_eq!(headers["x-content-type-options"], "nosniff");
    assert!(!headers.contains_key("set-cookie") && !headers.contains_key("refresh"));
    assert_eq!(fetch("/api/v1/moved").await.status(), 503);
    for own in ["/", "/assets/current/other.js"] {
        assert_ne!(fetch(own).await.text().await.unwrap(), "<script></script>");
    }

    *offered.lock().unwrap() = system();
    let refusal: Value = fetch("/api/v1/system").await.json().await.unwrap();
    assert!(refusal["detail"].to_string().contains("keys have changed"), "{refusal}");
    drop(app);
    device.run("app --port 0").fails(1, "pmed account trust");
}
