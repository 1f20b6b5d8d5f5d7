//! Queries are served while processes are killed or frozen, and messages are dropped, cut short and
//! replayed. Every one must be answered, once and rightly.
//!
//! The seed fixes the schedule. Which message meets which fate still depends on timing.

mod daily;
mod fleet;
mod publication;
mod schedule;

use std::collections::HashSet;
use std::time::{Duration, Instant};

use futures_util::future::join_all;
use pmed_client::Session;
use pmed_client::api::{IDEMPOTENCY_KEY, PREFIX, Query, QueryStatus, Role};
use pmed_client::v2::OpenedForm;
use pmed_model::Input;
use pmed_model::testing::Vector;
use sqlx::{Connection, PgConnection};
use uuid::Uuid;

use self::daily::Daily;
use self::fleet::Fleet;
use self::schedule::{FAULTS, Schedule, Wave};
use crate::people::{QUOTA, Staff, connect, paper, probe, sign_up};
use crate::support::{eventually, http};

/// More queries than this are never under way, so that every blow falls among them.
const MOST_OPEN: i64 = 12;

#[tokio::test(flavor = "multi_thread")]
async fn twenty_queries() {
    run(20, 7).await;
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "takes a quarter of an hour or more: make faults"]
async fn many_queries() {
    let setting = |name, default| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    run(setting("PMED_FAULT_QUERIES", 1_000) as usize, setting("PMED_FAULT_SEED", 1_u64)).await;
}

struct Patient {
    session: Session,
    /// For the pathway and for the pattern.
    forms: [OpenedForm; 2],
}

struct Asked<'a> {
    id: Uuid,
    patient: &'a Patient,
    vector: Vector,
}

async fn run(queries: usize, seed: u64) {
    let Schedule { waves, fates } = Schedule::new(seed, queries);
    let mut fleet = Fleet::start().await;
    let (patients, mut daily) = enrol(&fleet).await;
    let (cps, database) =
        (fleet.cps.each_ref().map(|cp| cp.url.clone()), fleet.site.database.clone());
    fleet.proxy.follow(fates);

    let (started, blows) = (Instant::now(), waves.len());
    let mut asked = Vec::new();
    let mut turns = patients.iter().cycle();
    for Wave { queries, blow } in waves {
        open_queries_fall_to(MOST_OPEN - queries.len() as i64, &database).await;
        let wave = queries.into_iter().zip(&mut turns);
        let wave: Vec<_> =
            wave.map(|(vector, patient)| Asked { id: Uuid::new_v4(), patient, vector }).collect();
        let under_way = fleet.proxy.next_message();
        let strike = async {
            under_way.await;
            println!("{:.1?}: {blow:?}", started.elapsed());
            fleet.strike(&blow).await;
        };
        tokio::join!(join_all(wave.iter().map(|query| submit(query, &cps))), daily.live(), strike);
        asked.extend(wave);
    }
    open_queries_fall_to(0, &database).await;

    let ended = check_answers(&asked).await;
    check_ledgers(&patients, &ended, &database).await;
    daily.check().await;
    fleet.assert_unharmed();
    let faults = fleet.proxy.faults_done();
    assert!(FAULTS.iter().all(|fault| faults.contains_key(fault)), "{faults:?}");
    assert_eq!(ended.len(), queries);
    println!(
        "seed {seed}: {queries} right answers in {} attempts and {:.0?}, through \
         {blows} blows and {} harmed messages: {faults:?}",
        ended.iter().map(|query| query.attempts).sum::<u32>(),
        started.elapsed(),
        faults.values().sum::<usize>(),
    );
}

async fn enrol(fleet: &Fleet) -> (Vec<Patient>, Daily) {
    let clients = [connect(&fleet.cps[0].url).await, connect(&fleet.cps[1].url).await];
    let staff = Staff::enrol(&fleet.site, &clients[0]).await;
    let models = [
        staff.publish("Paper", &paper().model).await,
        staff.publish("Probe", &probe().model).await,
    ];
    let mut patients = Vec::new();
    for index in 0..5 {
        let (session, _) =
            sign_up(&clients[index % 2], &format!("patient{index}"), Role::Patient).await;
        let open = async |model| {
            let number = staff.certify(&session, model).await.certificate.number;
            session.v2().open_form(number).await.unwrap()
        };
        let forms = [open(models[0]).await, open(models[1]).await];
        patients.push(Patient { session, forms });
    }
    (patients, Daily::enrol(&clients, &staff, models[0]).await)
}

/// Sends the same submission to both CPs at once, and again until each has accepted it.
async fn submit(Asked { id, patient, vector }: &Asked<'_>, cps: &[String; 2]) {
    let form = &patient.forms[usize::from(matches!(vector.input, Input::Sample(_)))];
    let input = vector.input.clone().into();
    let submission = patient.session.v2().seal_submission(*id, form, &input, |_| {}).unwrap();
    let send = async |cp: &String| {
        let token = patient.session.access_token().await.ok()?;
        let request = http().post(format!("{cp}{PREFIX}/queries")).bearer_auth(token);
        let request = request.header(IDEMPOTENCY_KEY, id.to_string()).json(&submission);
        let response = request.send().await.ok().filter(|response| response.status() != 503)?;
        assert!(response.status().is_success(), "{:?}", response.text().await);
        response.json::<Query>().await.ok()
    };
    let accepted =
        cps.iter().map(|cp| eventually("a CP to accept a query", async || send(cp).await));
    assert!(join_all(accepted).await.iter().all(|query| query.id == *id));
}

async fn count(statement: &'static str, database: &str) -> Option<i64> {
    let mut connection = PgConnection::connect(database).await.ok()?;
    sqlx::query_scalar(statement).fetch_one(&mut connection).await.ok()
}

async fn open_queries_fall_to(most: i64, database: &str) {
    eventually("queries to end", async || {
        let open = count("select count(*) from queries where ended_at is null", database).await;
        if open > Some(most) {
            tokio::time::sleep(Duration::from_millis(200)).await;
        }
        open.filter(|&open| open <= most)
    })
    .await;
}

/// Each query has the answer that the model gives in the clear.
async fn check_answers(asked: &[Asked<'_>]) -> Vec<Query> {
    let mut ended = Vec::new();
    for Asked { id, patient, vector } in asked {
        let opened = patient.session.open_query(*id).await.unwrap();
        assert_eq!(opened.input, vector.input);
        assert_eq!(opened.answer.as_ref(), Some(&vector.answer), "{:?}", opened.query);
        ended.push(opened.query);
    }
    let answers: HashSet<_> = asked.iter().map(|one| format!("{:?}", one.vector.answer)).collect();
    assert!(answers.len() >= 4, "the answers are too alike to show a mix-up");
    ended
}

/// The histories, the quotas, the audit log and the queue all count each query once.
async fn check_ledgers(patients: &[Patient], ended: &[Query], database: &str) {
    let mut listed = 0;
    for Patient { session, forms } in patients {
        listed += session.queries(&Default::default()).await.unwrap().len();
        for number in forms.each_ref().map(|form| form.certificate.number) {
            let is_spent =
                |query: &&Query| (query.certificate, query.status) == (number, QueryStatus::Done);
            let spent = ended.iter().filter(is_spent).count() as u32;
            assert_eq!(session.certificate(number).await.unwrap().remaining, QUOTA - spent);
        }
    }
    assert_eq!(listed, ended.len());

    let mut connection = PgConnection::connect(database).await.unwrap();
    for query in ended {
        let actions =
            sqlx::query_scalar("select action from audit_log where subject = $1 order by id");
        let actions: Vec<String> = actions.bind(query.id).fetch_all(&mut connection).await.unwrap();
        assert_eq!(actions, ["query.submitted", "query.done"]);
    }
    let jobs =
        async || count("select count(*) from claims where held_until > now()", database).await;
    eventually("the queue to empty", async || jobs().await.filter(|&jobs| jobs == 0)).await;
}
