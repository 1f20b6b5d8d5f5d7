use futures_util::{StreamExt, stream};
use pmed_client::api::{Code, Role};
use pmed_crypto::SecretKey;
use pmed_crypto::vault::Keyring;
use pmed_testing::eventually;
use reqwest::header::CONTENT_TYPE;
use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};
use uuid::Uuid;

use crate::world::{Mode, Raw, World, paper, refused, sign_up};

/// Sends a sign-in's head and the start of its body, and returns the status line.
async fn status_of_unfinished(world: &World, framing: &str, body: &str) -> String {
    let address = world.url.trim_start_matches("http://");
    let mut socket = tokio::net::TcpStream::connect(address).await.unwrap();
    let request = format!(
        "POST /api/v1/sessions HTTP/1.1\r\nhost: test\r\ncontent-type: application/json\r\n\
         {framing}\r\n\r\n{body}"
    );
    socket.write_all(request.as_bytes()).await.unwrap();
    BufReader::new(socket).lines().next_line().await.unwrap().unwrap()
}

#[tokio::test]
async fn a_body_is_refused_as_soon_as_it_is_too_large_deep_or_slow() {
    let world = World::with(|settings| {
        settings.limits.body_kib = 2;
        settings.limits.model_kib = 1;
        settings.limits.upload_seconds = 2;
    })
    .await;
    assert!(status_of_unfinished(&world, "content-length: 2049", "").await.contains("413"));
    let chunk = format!("1000\r\n{}\r\n", " ".repeat(0x1000));
    assert!(
        status_of_unfinished(&world, "transfer-encoding: chunked", &chunk).await.contains("413")
    );
    assert!(status_of_unfinished(&world, "content-length: 9", "{").await.contains("408"));

    let post = async |body: String| {
        let request = world.request(None, "POST /sessions").await;
        Raw::of(request.header(CONTENT_TYPE, "application/json").body(body)).await
    };
    assert!(post("[".repeat(17)).await.is(Code::TooLarge).contains("limit of 16"));
    post(format!(r#"{{"username": "\"{}"}}"#, "[".repeat(99))).await.is(Code::Invalid);

    let hospital = world.hospital().await;
    let published = hospital.publish("Listed", &paper(), None, |_| {}).await;
    assert!(refused(published, Code::TooLarge).contains("limit of 1 KiB"));
}

#[tokio::test]
async fn one_accounts_rate_leaves_the_others_alone() {
    let world = World::with(|settings| settings.limits.account_rate = 2).await;
    let patient = world.account(Role::Patient, "Hasty").await;
    patient.services().await.unwrap();
    patient.services().await.unwrap();
    let answer = Raw::of(world.request(Some(&patient), "GET /services").await).await;
    assert!(answer.is(Code::TooMany).contains("limit of 2 requests a minute"));
    assert!(answer.headers.contains_key("retry-after"));
    world.admin.services().await.unwrap();
}

#[tokio::test]
async fn an_address_is_limited_and_only_our_own_proxy_can_name_it() {
    for (trusted_proxies, other_address) in [(0, 429), (1, 200)] {
        let world = World::with(|settings| {
            settings.limits.address_rate = 4;
            settings.trusted_proxies = trusted_proxies;
        })
        .await;
        let from = async |hops: &str| {
            let request = world.request(None, "GET /system").await;
            Raw::of(request.header("x-forwarded-for", hops)).await.status
        };
        let mut statuses = Vec::new();
        for forged in 0..12 {
            statuses.push(from(&format!("192.0.2.{forged}, 2001:db8::{forged}")).await);
        }
        assert_eq!((statuses[0], statuses[11]), (200, 429));
        assert_eq!(from("198.51.100.1").await, other_address);
    }
}

#[tokio::test]
async fn sign_ups_from_one_address_are_limited() {
    let world = World::with(|settings| settings.limits.sign_ups = 1).await;
    let new = sign_up(Role::Patient, "Second", &Keyring { user: SecretKey::generate(), kgc: None });
    let answer = world.send(None, "POST /accounts", Uuid::nil(), &new).await;
    assert!(answer.is(Code::TooMany).contains("sign-ups an hour"));
}

#[tokio::test]
async fn queued_work_is_limited_for_each_patient_and_in_all() {
    let world = World::with(|settings| {
        settings.limits.open_queries = 2;
        settings.limits.queue = 3;
        settings.limits.daily_queries = 3;
    })
    .await;
    let heavy = world.care(9).await;
    let light = world.care_for(&heavy.hospital, heavy.model, 9).await;
    let (first, second) = (heavy.queued().await, heavy.queued().await);
    assert!(refused(heavy.submit().await, Code::TooMany).contains("2 of your queries"));
    light.queued().await;
    assert!(refused(light.submit().await, Code::TooMany).contains("server's queue"));
    heavy.patient.cancel(first).await.unwrap();
    heavy.patient.cancel(second).await.unwrap();
    heavy.queued().await;
    assert!(refused(heavy.submit().await, Code::TooMany).contains("24 hours"));
    assert_eq!(heavy.remaining().await, 8);
}

#[tokio::test]
async fn publications_models_and_requests_are_limited() {
    let world = World::with(|settings| {
        settings.limits.publications = 1;
        settings.limits.models = 2;
        settings.limits.waiting_requests = 1;
    })
    .await;
    let hospital = world.hospital().await;
    let publish = async || hospital.publish("Listed", &crate::models::probe(), None, |_| {}).await;
    world.gate.set(Mode::Held);
    let (first, ()) = tokio::join!(publish(), async {
        world.gate.sees(1).await;
        assert!(refused(publish().await, Code::TooMany).contains("at a time"));
        world.gate.set(Mode::Open);
    });
    let second = publish().await;
    assert!(refused(publish().await, Code::TooMany).contains("retire one"));

    let patient = world.account(Role::Patient, "Patient").await;
    patient.ask(first.unwrap().id).await.unwrap();
    refused(patient.ask(second.unwrap().id).await, Code::TooMany);
}

#[tokio::test]
async fn unfinished_uploads_are_limited_for_each_account_and_in_all() {
    let world = World::with(|settings| {
        settings.limits.uploads = 1;
        settings.limits.body_kib = 2;
        settings.limits.receiving_kib = 64;
    })
    .await;
    let (slow, other) = (world.hospital().await, world.hospital().await);
    let route = format!("PUT /drafts/{}", Uuid::nil());
    let upload = async |who, body: reqwest::Body| {
        let request = world.request(Some(who), &route).await;
        Raw::of(request.header(CONTENT_TYPE, "application/json").body(body)).await
    };
    let spaces = |kib: usize| " ".repeat(kib * 1024);
    let stall = async {
        // A probe can take the slot or the room first, and then this must try again.
        loop {
            let start = stream::iter([Ok::<_, std::io::Error>(spaces(60))]);
            let body = reqwest::Body::wrap_stream(start.chain(stream::pending()));
            let request = world.request(Some(&slow), &route).await;
            request.header(CONTENT_TYPE, "application/json").body(body).send().await.ok();
        }
    };
    let probe = async {
        for (who, kib, words) in [(&slow, 1, "1 uploads at a time"), (&other, 8, "64 KiB")] {
            let is_refused = async || {
                let answer = upload(who, spaces(kib).into()).await;
                (answer.status == 429).then_some(answer)
            };
            assert!(eventually(words, is_refused).await.is(Code::TooMany).contains(words));
        }
        upload(&other, spaces(1).into()).await.is(Code::Invalid);
    };
    tokio::select! {
        () = probe => {}
        () = stall => {}
    }
    let is_taken = async || (upload(&slow, spaces(8).into()).await.status == 400).then_some(());
    eventually("the abandoned upload to give way", is_taken).await;
}
