//! Two-step sign-in.

use chrono::TimeDelta;
use pmed_client::api::two_step::{BothSteps, SecretText, SignInOptions, SignInWithOptions};
use pmed_client::api::{Code, Problem, Proof, Role, Secret, StaffRole};
use pmed_client::{Client, ClientError, NewAccount, Session};
use pmed_cp::Policy;
use pmed_crypto::vault::Token;
use pmed_testing::{dump, http};
use serde_json::json;
use totp_rs::{Builder, Totp};

use crate::doors::{Call, Calls, Door};
use crate::staff::{PASSWORD, hire};
use crate::world::{Care, World, refused, serve};

const USER: &str = "kim@example.org";

pub(crate) const DOORS: &[(&str, Door)] = &[
    ("POST /sessions/with-options", Door::Anyone),
    ("GET /account/two-step", Door::AnyUser),
    ("POST /account/two-step", Door::AnyUser),
    ("POST /account/two-step/on", Door::AnyUser),
    ("POST /account/two-step/off", Door::AnyUser),
    ("POST /two-step/resets", Door::Admins),
];

pub(crate) async fn calls(_: &World, _: &Care) -> Calls {
    let proof = Proof { secret: Secret::Password, login_key: Token::generate() };
    let steps = json!(BothSteps::new(proof.clone(), "000000".into()));
    let options = SignInOptions::with_code(Some("000000".into()));
    let bodies = [
        ("POST /account/two-step", json!(proof)),
        (
            "POST /sessions/with-options",
            json!(SignInWithOptions::new("nobody".into(), proof, options)),
        ),
        ("POST /account/two-step/on", steps.clone()),
        ("POST /account/two-step/off", steps),
        ("POST /two-step/resets", json!({ "username": "nobody" })),
    ];
    bodies.map(|(route, body)| (route, Call { route: route.into(), body, others_get: None })).into()
}

/// A user's phone.
struct App {
    totp: Totp,
    backup: Vec<SecretText>,
}

impl App {
    async fn turn_on(world: &World, session: &Session) -> Self {
        let secret = session.set_up_two_step(PASSWORD).await.unwrap().secret;
        let secret = totp_rs::Secret::try_from_base32(secret.expose()).unwrap();
        let mut app =
            Self { totp: Builder::new().with_secret(secret).build().unwrap(), backup: vec![] };
        refused(session.turn_two_step_on(PASSWORD, "none".into()).await, Code::WrongCredentials);
        assert!(!session.two_step().await.unwrap().on);
        app.backup =
            session.turn_two_step_on(PASSWORD, app.next(world)).await.unwrap().backup_codes;
        app
    }

    /// Waits for a new code.
    fn next(&self, world: &World) -> SecretText {
        world.advance(TimeDelta::seconds(30));
        self.totp.generate(world.site.settings.clock.now().timestamp() as u64).to_string().into()
    }
}

/// A patient, and their recovery code.
async fn patient(world: &World) -> (Session, String) {
    let (username, password) = (USER.into(), PASSWORD.into());
    let new = NewAccount { username, name: "Kim".into(), role: Role::Patient, password };
    world.client.sign_up(&new).await.unwrap()
}

fn with(code: &SecretText) -> SignInOptions {
    SignInOptions::with_code(Some(code.clone()))
}

async fn sign_in(world: &World, code: &SecretText) -> Result<Session, ClientError> {
    world.client.sign_in_with(USER, PASSWORD, &with(code)).await
}

#[tokio::test]
async fn each_code_signs_in_once_and_recovery_needs_one_too() {
    let world = World::new().await;
    let (client, (session, recovery)) = (&world.client, patient(&world).await);
    let earlier = client.sign_in(USER, PASSWORD).await.unwrap();
    let app = App::turn_on(&world, &session).await;
    refused(earlier.reload_account().await, Code::SignedOut);
    refused(session.set_up_two_step(PASSWORD).await, Code::Conflict);

    // This is also all that a client of 0.1.0 can send.
    let error = client.sign_in(USER, PASSWORD).await.unwrap_err();
    assert!(error.needs_code() && error.to_string().contains("upgrade"), "{error}");
    let code = app.next(&world);
    refused(
        client.sign_in_with(USER, "not the password", &with(&code)).await,
        Code::WrongCredentials,
    );
    let (one, two) = tokio::join!(sign_in(&world, &code), sign_in(&world, &code));
    refused(if one.is_ok() { two } else { one }, Code::WrongCredentials);

    assert!(client.recover(USER, &recovery, PASSWORD).await.unwrap_err().needs_code());
    let typed = app.backup[0].expose().to_lowercase().replace('-', " ").into();
    let session = client.recover_with(USER, &recovery, PASSWORD, &with(&typed)).await.unwrap().0;
    refused(sign_in(&world, &app.backup[0]).await, Code::WrongCredentials);
    let status = session.two_step().await.unwrap();
    assert_eq!((status.on, status.backup_codes_left), (true, 9));

    let hex = |bytes: &[u8]| bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>();
    let (secret, backup) = (app.totp.secret(), app.backup[1].expose());
    let stored = dump(&world.site.database);
    for text in [secret.to_base32(), backup.into(), backup.replace('-', "")] {
        assert!(!stored.contains(&text) && !stored.contains(&hex(text.as_bytes())));
    }
    assert!(!stored.contains(&hex(secret)));

    refused(session.turn_two_step_off(PASSWORD, code).await, Code::WrongCredentials);
    session.turn_two_step_off(PASSWORD, app.next(&world)).await.unwrap();
    client.sign_in(USER, PASSWORD).await.unwrap();
    App::turn_on(&world, &session).await;
    session.delete_account(PASSWORD).await.unwrap();
    assert_eq!(world.count("two_step").await, 0);
}

#[tokio::test]
async fn guesses_are_limited_and_an_admin_can_help_someone_with_no_codes() {
    let world = World::with(|settings| settings.limits.sign_in_attempts = 2).await;
    let session = patient(&world).await.0;
    let app = App::turn_on(&world, &session).await;
    for _ in 0..2 {
        refused(sign_in(&world, &"wrong".into()).await, Code::WrongCredentials);
    }
    refused(sign_in(&world, &app.next(&world)).await, Code::TooMany);
    world.advance(TimeDelta::hours(1));
    sign_in(&world, &app.next(&world)).await.unwrap();

    refused(world.admin.reset_two_step(&world.admin.account().username).await, Code::Conflict);
    world.admin.reset_two_step(USER).await.unwrap();
    refused(session.reload_account().await, Code::SignedOut);
    world.client.sign_in(USER, PASSWORD).await.unwrap();
    assert_eq!(world.count("audit_log where action = 'account.wrong_code'").await, 2);
    assert_eq!(world.count("audit_log where action = 'account.two_step_reset'").await, 1);
}

#[tokio::test]
async fn an_operator_can_require_it_of_staff_and_admins() {
    let world = World::new().await;
    let owner = world.hospital().await;
    let (member, _) = hire(&world, &owner, "member", StaffRole::Author).await;
    let patient = world.account(Role::Patient, "Patient").await;
    let mut policy = Policy::default();
    policy.require_two_step = true;
    let strict =
        Client::connect(http(), &serve(world.cp.router_with(policy)).await, None).await.unwrap();
    let there = async |session: &Session| strict.restore(&session.save()).await.unwrap();

    there(&patient).await.services().await.unwrap();
    for session in [&owner, &member, &world.admin] {
        let session = there(session).await;
        assert!(session.two_step().await.unwrap().must_turn_on());
        assert_eq!(
            session.services().await,
            Err(ClientError::Refused(Problem::two_step_required()))
        );
    }
    let member = there(&member).await;
    App::turn_on(&world, &member).await;
    assert_eq!(member.drafts().await.unwrap(), []);
    assert!(owner.staff().await.unwrap()[0].two_step);
}

#[tokio::test]
async fn an_unattended_session_lasts_as_long_as_it_is_used() {
    let world = World::new().await;
    let attended = patient(&world).await.0;
    let mut options = with(&App::turn_on(&world, &attended).await.next(&world));
    options.unattended = true;
    let saved = world.client.sign_in_with(USER, PASSWORD, &options).await.unwrap().save();
    world.advance(TimeDelta::days(6));
    attended.reload_account().await.unwrap();
    for _ in 0..3 {
        world.client.restore(&saved).await.unwrap();
        world.advance(TimeDelta::days(6));
    }
    refused(attended.reload_account().await, Code::SignedOut);
    world.advance(TimeDelta::days(1));
    refused(world.client.restore(&saved).await, Code::SignedOut);
}
