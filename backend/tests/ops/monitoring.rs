//! Probes, metrics and logs.

use pmed::keys::{CP_FILE, CSP_FILE, KGC_FILE};
use pmed::postgres::{Cluster, Durability};
use pmed_client::api::{Code, Problem};
use serde_json::Value;

use crate::people::{Clinic, PASSWORD, SAMPLE, connect, expect_answer, probe};
use crate::proxy::Proxy;
use crate::site::Site;
use crate::support::{eventually, http};

#[tokio::test]
async fn probes_and_metrics_follow_the_queue_the_csp_and_the_database() {
    let data = tempfile::tempdir().unwrap();
    let mut postgres = Cluster::start(data.path(), Durability::Scratch).unwrap();
    let site = Site::on(postgres.create_database("pmed").await.unwrap());
    let (cp, mut csp) = site.start_both(&["--no-worker"]).await;
    let clinic = Clinic::open(&site, &connect(&cp.url).await).await;
    let query = clinic.submit().await;
    let submissions =
        r#"pmed_http_requests_total{method="POST",route="/api/v1/queries",status="200"}"#;
    for name in ["pmed_queries_submitted_total", "pmed_queries_queued", submissions] {
        assert_eq!(cp.metric(name).await, Some(1.0), "{name}");
    }
    assert_eq!(cp.metric("pmed_workers").await, Some(0.0));
    let has_aged = async || cp.metric("pmed_oldest_query_seconds").await.filter(|&age| age >= 1.0);
    eventually("the query to age", has_aged).await;

    let worker = site.start(site.platform("worker", &csp.url), &[]).await;
    clinic.expect_answer(query).await;
    for name in
        ["pmed_queries_done_total", "pmed_query_seconds_count", "pmed_workers", "pmed_csp_up"]
    {
        worker.metric_becomes(name, 1.0).await;
    }
    assert_eq!(cp.metric("pmed_oldest_query_seconds").await, Some(0.0));
    let evaluations = r#"pmed_http_request_seconds_count{route="/link/v1/garbled/evaluate"}"#;
    assert_eq!(csp.metric(evaluations).await, Some(1.0));
    assert!(!cp.probe("/metrics").await.text().await.unwrap().contains(&query.to_string()));
    drop(worker);

    let status =
        async |path: &str| http().get(cp.url.clone() + path).send().await.unwrap().status();
    csp.kill();
    assert_eq!(cp.metric("pmed_csp_up").await, Some(0.0));
    assert_eq!(status("/readyz").await, 200);

    postgres.stop();
    let (ready, database) = tokio::join!(status("/readyz"), cp.metric("pmed_database_up"));
    assert_eq!(
        (status("/healthz").await.as_u16(), ready.as_u16(), database),
        (200, 503, Some(0.0))
    );
    postgres.restart().unwrap();
    eventually("readiness", async || (status("/readyz").await == 200).then_some(())).await;
}

#[tokio::test]
async fn the_public_gets_a_problem_for_metrics_and_for_unknown_routes() {
    let site = Site::new().await;
    let (cp, csp) = site.start_both(&[]).await;
    for node in [&cp, &csp] {
        let url = |path| format!("{}{path}", node.url);
        for (request, code) in [
            (http().get(url("/metrics")), Code::NotFound),
            (http().get(url("/api/v9/nothing")), Code::NotFound),
            (http().post(url("/nothing")), Code::NotFound),
            (http().delete(url("/healthz")), Code::MethodNotAllowed),
        ] {
            let response = request.send().await.unwrap();
            assert_eq!(response.headers()["content-type"], "application/problem+json");
            assert_eq!(response.json::<Problem>().await.unwrap().code(), Some(code));
        }
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn the_fullest_logs_follow_a_query_and_hold_no_secret() {
    let site = Site::new().await;
    let everything = "--log=trace,sqlx=trace";
    let csp = site.start(site.csp(), &[everything]).await;
    let proxy = Proxy::to(&[&csp.url]).await;
    let cp = site.start(site.platform("cp", &proxy.url), &[everything, "--no-worker"]).await;
    let worker = site.start(site.platform("worker", &proxy.url), &[everything]).await;
    let client = connect(&cp.url).await;
    let clinic = Clinic::open(&site, &client).await;
    let Clinic { staff, patient, .. } = &clinic;
    let query = clinic.submit().await;
    clinic.expect_answer(query).await;
    let form = staff.certify(patient, staff.publish("Probe", &probe().model).await).await;
    let sample = patient.submit(&form, &probe().input, |_| {}).await.unwrap();
    expect_answer(patient, sample.id, &probe()).await;
    client.sign_in("mistyped-name", "a mistyped password").await.unwrap_err();
    http().get(format!("{}/api/v1/mistyped-path?mistyped=query", cp.url)).send().await.unwrap();

    let mut secrets = vec![
        site.database.parse::<reqwest::Url>().unwrap().password().unwrap().to_owned(),
        proxy.token(),
        patient.access_token().await.unwrap(),
        form.token,
        clinic.recovery_code.clone(),
        staff.admin_secrets.passphrase.clone(),
    ];
    let words = [PASSWORD, SAMPLE, "mistyped", "Test patient", "Therapy", "glucose", "Bearer"];
    secrets.extend(words.map(String::from));
    collect_long_strings(&serde_json::to_value(patient.save()).unwrap(), &mut secrets);
    for file in [CP_FILE, CSP_FILE, KGC_FILE] {
        let keys = serde_json::from_slice(&std::fs::read(site.path(file)).unwrap()).unwrap();
        collect_long_strings(&keys, &mut secrets);
    }
    assert!(secrets.len() > 20);

    worker.logged("the query is done").await;
    for node in [&cp, &worker, &csp] {
        let log = node.log();
        let whole_lines = log.split_inclusive('\n').filter(|line| line.ends_with('\n'));
        let lines: Vec<Value> =
            whole_lines.map(|line| serde_json::from_str(line).unwrap()).collect();
        let is_about_it = |line: &Value| {
            [line, &line["span"]].iter().any(|at| at["query_id"] == query.to_string())
        };
        assert!(
            lines.iter().any(|line| line["level"] == "INFO" && is_about_it(line)),
            "{}",
            lines[0]
        );
        for secret in &secrets {
            let found = log.lines().find(|line| line.contains(secret));
            assert_eq!(found, None, "{secret} is in a log");
        }
    }
}

fn collect_long_strings(value: &Value, found: &mut Vec<String>) {
    match value {
        Value::String(text) if text.len() >= 40 => found.push(text[..40].into()),
        Value::Object(fields) => {
            fields.values().for_each(|field| collect_long_strings(field, found))
        }
        _ => {}
    }
}
