use chrono::TimeDelta;
use pmed_client::api::{AccountStatus, Code, Proof, Role, Secret, SignIn};
use pmed_client::{Client, ClientError, Draft, NewAccount, generate_passphrase};
use pmed_crypto::vault::{Keyring, Token};
use pmed_crypto::{KgcKey, SecretKey};
use pmed_testing::{dump, http};
use uuid::Uuid;

use crate::world::{KEYS, Raw, World, bad_input, paper, refused, sign_up};

const PASSWORD: &str = "correct horse battery";
const NEW_PASSWORD: &str = "a staple, after all";

fn clinic(username: &str, password: &str) -> NewAccount {
    let (username, password) = (username.into(), password.into());
    NewAccount { username, name: "Clinic".into(), role: Role::Hospital, password }
}

#[tokio::test]
async fn keys_follow_a_user_to_another_device_and_through_new_secrets() {
    let world = World::new().await;
    let client = &world.client;
    let (first, code) = client.sign_up(&clinic(" Ward@Example.org", PASSWORD)).await.unwrap();
    assert_eq!(first.account().status, AccountStatus::Waiting);
    let draft = first.save_draft(&Draft::new(paper())).await.unwrap().id;
    refused(client.sign_up(&clinic("ward@example.org", PASSWORD)).await, Code::UsernameTaken);

    let second = client.sign_in("WARD@example.org", PASSWORD).await.unwrap();
    assert_eq!(second.draft(draft).await.unwrap().model, paper());

    refused(second.change_password("not the password", NEW_PASSWORD).await, Code::WrongCredentials);
    second.change_password(PASSWORD, NEW_PASSWORD).await.unwrap();
    refused(first.drafts().await, Code::SignedOut);
    refused(client.restore(&first.save()).await, Code::SignedOut);
    refused(client.sign_in("ward@example.org", PASSWORD).await, Code::WrongCredentials);
    assert_eq!(second.drafts().await.unwrap().len(), 1);

    bad_input(client.recover("ward@example.org", &code[1..], PASSWORD).await, "mistyped");
    let (third, new_code) =
        client.recover("ward@example.org", &code.to_lowercase(), PASSWORD).await.unwrap();
    assert_eq!(third.draft(draft).await.unwrap().model, paper());
    refused(second.drafts().await, Code::SignedOut);
    refused(client.recover("ward@example.org", &code, PASSWORD).await, Code::WrongCredentials);

    let newest_code = third.new_recovery_code(PASSWORD).await.unwrap();
    refused(client.recover("ward@example.org", &new_code, PASSWORD).await, Code::WrongCredentials);
    let stored = dump(&world.site.database);
    for secret in [PASSWORD, &newest_code] {
        let hex: String = secret.bytes().map(|byte| format!("{byte:02x}")).collect();
        assert!(!stored.contains(secret) && !stored.contains(&hex));
    }

    third.delete_account(PASSWORD).await.unwrap();
    refused(third.drafts().await, Code::SignedOut);
    assert_eq!(world.count("drafts").await, 0);
    assert!(!dump(&world.site.database).contains("ward@example.org"));
}

#[tokio::test]
async fn a_session_refreshes_its_token_until_it_ends() {
    let world = World::new().await;
    let patient = world.account(Role::Patient, "Patient").await;
    let saved = serde_json::to_string(&patient.save()).unwrap();
    let with_old_token = world.request(Some(&patient), "GET /account").await;

    world.advance(TimeDelta::minutes(11));
    Raw::of(with_old_token).await.is(Code::SignedOut);
    assert_eq!(patient.reload_account().await.unwrap().name, "Patient");

    let restored = world.client.restore(&serde_json::from_str(&saved).unwrap()).await.unwrap();
    restored.sign_out().await.unwrap();
    refused(patient.services().await, Code::SignedOut);
    patient.sign_out().await.unwrap();

    world.advance(TimeDelta::days(7));
    refused(world.admin.hospitals().await, Code::SignedOut);
}

#[tokio::test]
async fn sign_in_treats_known_and_unknown_usernames_alike_and_limits_guesses() {
    let world = World::with(|settings| settings.limits.sign_in_attempts = 3).await;
    let new =
        sign_up(Role::Patient, "Patient", &Keyring { user: SecretKey::generate(), kgc: None });
    assert_eq!(world.send(None, "POST /accounts", Uuid::nil(), &new).await.status, 200);
    let attempt = async |username: &str, secret, login_key: &Token| {
        let proof = Proof { secret, login_key: login_key.clone() };
        let sign_in = SignIn { username: username.into(), proof };
        world.send(None, "POST /sessions", Uuid::nil(), &sign_in).await
    };
    let (right, wrong) = (&new.password.login_key, &Token::generate());
    for code in [Code::WrongCredentials; 3].into_iter().chain([Code::TooMany]) {
        let known = attempt(&new.username, Secret::Password, wrong).await;
        let unknown = attempt("nobody", Secret::Password, wrong).await;
        assert_eq!(known.is(code), unknown.is(code));
    }
    let locked = attempt(&new.username, Secret::Password, right).await;
    assert!(locked.is(Code::TooMany).contains("limit of 3"));
    assert!(locked.headers.contains_key("retry-after"));
    // Someone guessing passwords does not shut the owner out.
    let recovery = attempt(&new.username, Secret::RecoveryCode, &new.recovery.login_key).await;
    assert_eq!(recovery.status, 200);

    world.advance(TimeDelta::minutes(16));
    for _ in 0..5 {
        assert_eq!(attempt(&new.username, Secret::Password, right).await.status, 200);
    }
}

#[tokio::test]
async fn a_strangers_guesses_do_not_lock_out_a_device_that_was_used_before() {
    let world = World::with(|settings| settings.limits.sign_in_attempts = 2).await;
    let keys = Keyring { user: SecretKey::generate(), kgc: None };
    let [new, strangers] = [(); 2].map(|()| sign_up(Role::Patient, "Patient", &keys));
    let enrol = async |new| {
        let answer = world.send(None, "POST /accounts", Uuid::nil(), new).await;
        answer.headers["set-cookie"].to_str().unwrap().split(';').next().unwrap().to_owned()
    };
    let (own, strangers) = (enrol(&new).await, enrol(&strangers).await);
    let attempt = async |cookie: &str, login_key: &Token| {
        let proof = Proof { secret: Secret::Password, login_key: login_key.clone() };
        let sign_in = SignIn { username: new.username.clone(), proof };
        let request = world.request(None, "POST /sessions").await.json(&sign_in);
        Raw::of(request.header("cookie", format!("other=1; {cookie}"))).await
    };
    let (right, wrong) = (&new.password.login_key, &Token::generate());
    for cookie in ["", &strangers] {
        attempt(cookie, wrong).await.is(Code::WrongCredentials);
    }
    assert_eq!(attempt(&own, right).await.status, 200);
    for cookie in ["", &strangers, &format!("pmed_device={}", Uuid::new_v4())] {
        attempt(cookie, right).await.is(Code::TooMany);
    }
    // Whoever holds the device is limited too.
    for code in [Code::WrongCredentials, Code::WrongCredentials, Code::TooMany] {
        attempt(&own, wrong).await.is(code);
    }
}

#[tokio::test]
async fn weak_passwords_and_odd_names_are_stopped_on_the_device() {
    let world = World::new().await;
    for (new, words) in [
        (clinic("ward", "short"), "at least 10"),
        (clinic("ward", "abababababab"), "different"),
        (clinic("the.long.ward", "The.Long.Ward"), "not be the username"),
        (clinic("a b", PASSWORD), "a username has"),
        (NewAccount { name: "A\u{202E}B".into(), ..clinic("ward", PASSWORD) }, "one line"),
        (NewAccount { role: Role::Admin, ..clinic("ward", PASSWORD) }, "KGC"),
    ] {
        bad_input(world.client.sign_up(&new).await, words);
    }
}

#[tokio::test]
async fn only_the_holder_of_the_kgc_key_becomes_an_admin() {
    let world = World::new().await;
    let keys = |kgc| Keyring { user: SecretKey::generate(), kgc };
    let mut overheard = sign_up(Role::Admin, "Intruder", &keys(None));
    overheard.kgc_proof = sign_up(Role::Admin, "Admin", &keys(Some(KEYS.kgc.clone()))).kgc_proof;
    let unproved = sign_up(Role::Admin, "Intruder", &keys(None));
    let self_signed = sign_up(Role::Admin, "Intruder", &keys(Some(KgcKey::generate())));
    for new in [overheard, unproved, self_signed] {
        world.send(None, "POST /accounts", Uuid::nil(), &new).await.is(Code::Forbidden);
    }
    bad_input(world.client.enrol_admin("root", "Root", KgcKey::generate()).await, "ceremony");

    let (_, secrets) = world.client.enrol_admin("root", "Root", KEYS.kgc.clone()).await.unwrap();
    bad_input(world.client.recover("root", &secrets.recovery_code, PASSWORD).await, "generated");
    let passphrase = generate_passphrase();
    let (admin, _) =
        world.client.recover("root", &secrets.recovery_code, &passphrase).await.unwrap();
    let care = world.care(1).await;
    admin.renew(care.certificate.number, care.certificate.terms).await.unwrap();

    let remove_other = sqlx::query("delete from accounts where id = $1");
    remove_other.bind(world.admin.account().id).execute(&world.pool).await.unwrap();
    assert!(
        refused(admin.delete_account(&passphrase).await, Code::Conflict).contains("only admin")
    );
}

#[tokio::test]
async fn a_client_refuses_keys_other_than_those_it_pinned() {
    let world = World::new().await;
    let pin = world.client.pin();
    assert_eq!(pin, KEYS.cp.system().fingerprint());
    Client::connect(http(), &format!("{}/", world.url), Some(&pin)).await.unwrap();
    let changed = Client::connect(http(), &world.url, Some("0000")).await.err();
    assert_eq!(changed, Some(ClientError::SystemChanged { pinned: "0000".into(), offered: pin }));
    bad_input(Client::connect(http(), "localhost:80", None).await, "address");
}
