//! What a patient shares with the care team, and the team's replies.

use std::sync::{Arc, Mutex};

use axum::extract::Request;
use axum::middleware::map_request;
use chrono::{Days, TimeDelta};
use pmed_client::api::{Code, ModelVersion, Role, StaffRole, Terms};
use pmed_client::care::{Arrival, Delivery, Inbox, Urgency};
use pmed_client::v2::{OpenedForm, OpenedQuery};
use pmed_client::{Client, Session};
use pmed_crypto::Bytes;
use pmed_model::testing::v2::{pressure, saved_patient};
use pmed_model::v2::{Input, Model};
use serde_json::{Value, json};
use uuid::Uuid;

use crate::doors::{Call, Calls, Door};
use crate::staff::hire;
use crate::world::{Care, Liar, World, bad_input, paper_input, refused, serve};

pub(crate) const DOORS: &[(&str, Door)] = &[
    ("GET /requests/{id}/sharing", Door::Patients),
    ("PUT /requests/{id}/sharing", Door::Patients),
    ("PUT /shares/{id}", Door::Patients),
    ("GET /shares", Door::Patients),
    ("GET /inbox", Door::Hospitals),
    ("GET /inbox/folders", Door::Hospitals),
    ("GET /inbox/results", Door::Hospitals),
    ("POST /inbox/results/{id}/notes", Door::Hospitals),
];

pub(crate) async fn calls(world: &World, care: &Care) -> Calls {
    let (request, choice) = (care.certificate.request, json!({ "is_on": true, "sealed": "AA" }));
    let choose = format!("PUT /requests/{request}/sharing");
    world.send(Some(&care.patient), &choose, Uuid::new_v4(), &choice).await;
    let query = care.queued().await;
    change(
        world,
        "update queries set status = 'done', result = '', ended_at = now() where id = $1",
        query,
    )
    .await;
    let key = Bytes(vec![9; 32]);
    let share = json!({ "inbox_key": key, "head": "AA", "body": "AA" });
    let note =
        json!({ "id": Uuid::new_v4(), "had_arrived": true, "inbox_key": key, "sealed": "AA" });
    let named = |route, body| Call { route, body, others_get: Some(Code::NotFound) };
    let listed = |route| Call { route, body: Value::Null, others_get: None };
    Calls::from([
        ("PUT /requests/{id}/sharing", named(choose, choice)),
        ("PUT /shares/{id}", named(format!("PUT /shares/{query}"), share)),
        ("GET /shares", listed(format!("GET /shares?ids={query}"))),
        ("GET /inbox/folders", listed(format!("GET /inbox/folders?ids={request}"))),
        ("GET /inbox/results", listed(format!("GET /inbox/results?ids={query}"))),
        (
            "POST /inbox/results/{id}/notes",
            named(format!("POST /inbox/results/{query}/notes"), note),
        ),
    ])
}

const CALM: &str = "On target";
const EMERGENCY: &str = "Chest pain yesterday";

struct Ward {
    world: World,
    hospital: Session,
    model: ModelVersion,
    patient: Session,
    form: OpenedForm,
}

async fn change(world: &World, sql: &'static str, id: Uuid) {
    let changed = sqlx::query(sql).bind(id).execute(&world.pool).await.unwrap();
    assert!(changed.rows_affected() > 0, "{sql}");
}

async fn join(world: &World, hospital: &Session, model: ModelVersion) -> (Session, OpenedForm) {
    let patient = world.account(Role::Patient, "Patient").await;
    let certificate = world.certify(hospital, model, &patient, Terms::for_days(90, 20)).await;
    let form = patient.v2().open_form(certificate.number).await.unwrap();
    (patient, form)
}

impl Ward {
    async fn private() -> Self {
        let world = World::new().await;
        world.work();
        // With no second choice of drug, a pregnant patient's plan is withheld.
        let mut pathway = pressure();
        pathway.transitions.remove(3);
        let (hospital, pathway) = (world.hospital().await, Model::Pathway(pathway));
        let published = hospital.v2().publish("Pressure", &pathway, None, |_| {}).await.unwrap();
        let model = ModelVersion { model: published.id, version: 1 };
        let (patient, form) = join(&world, &hospital, model).await;
        Self { world, hospital, model, patient, form }
    }

    async fn sharing() -> Self {
        let ward = Self::private().await;
        ward.patient.share(&ward.form.certificate).await.unwrap();
        ward
    }

    async fn ask(&self, case: &str) -> OpenedQuery {
        self.patient.v2().run_query(&self.form, &saved_patient(case), |_| {}).await.unwrap()
    }

    /// A query that is answered, and that the patient's device has not fetched.
    async fn unfetched(&self, case: &str) -> Uuid {
        let input = saved_patient(case);
        let id = self.patient.v2().submit(&self.form, &input, |_| {}).await.unwrap().id;
        let is_done = async || self.patient.query(id).await.unwrap().ended_at;
        pmed_testing::eventually("the answer", is_done).await;
        id
    }

    async fn delivery(&self, query: Uuid) -> Option<Delivery> {
        self.patient.v2().open_query(query).await.unwrap().delivery
    }

    async fn inbox(&self) -> Inbox {
        let mut inbox = Inbox::default();
        inbox.refresh(&self.hospital).await.unwrap();
        inbox
    }

    async fn unread(&self) -> Vec<(Uuid, Urgency)> {
        let inbox = self.inbox().await;
        let unread = inbox.entries("").into_iter().filter(|(_, entry)| entry.read_by.is_none());
        unread.map(|(_, entry)| (entry.query, entry.triage.urgency)).collect()
    }

    async fn mark_read(&self, query: Uuid, reply: Option<&str>) {
        let result = self.hospital.shared_result(query).await.unwrap();
        self.hospital.mark_read(&result, reply).await.unwrap();
    }

    async fn number(&self, sql: &'static str) -> i64 {
        sqlx::query_scalar(sql).fetch_one(&self.world.pool).await.unwrap()
    }
}

#[tokio::test]
async fn results_are_ranked_by_their_heads_and_read_as_the_patient_reads_them() {
    let ward = Ward::sharing().await;
    let cases = [
        (EMERGENCY, Urgency::Emergency),
        ("One very low reading", Urgency::Urgent),
        ("Pregnant", Urgency::Referred),
        ("Three high days, and tablets often missed", Urgency::Notice),
        (CALM, Urgency::Routine),
    ];
    let mut expected = Vec::new();
    for (case, urgency) in cases {
        let own = ward.ask(case).await;
        let shared = ward.hospital.shared_result(own.query.id).await.unwrap().opened.unwrap();
        assert_eq!(
            (Some(&shared.answer), Some(&shared.sent)),
            (own.answer.as_ref(), own.sent.as_ref())
        );
        let inbox = ward.inbox().await;
        let (_, entry) =
            *inbox.entries("").iter().find(|(_, it)| it.query == own.query.id).unwrap();
        let flags = entry.triage.flags.iter().map(|it| (it.level, it.label.clone(), it.date));
        let alerts =
            own.assessment().unwrap().alerts.into_iter().map(|it| (it.level, it.label, it.date));
        assert_eq!(flags.collect::<Vec<_>>(), alerts.collect::<Vec<_>>());
        expected.push((own.query.id, urgency));
    }
    assert_eq!(ward.unread().await, expected);
    let sizes = "select count(distinct (length(head), length(body))) from shares";
    assert_eq!(ward.number(sizes).await, 1);

    let (mut inbox, emergency) = (ward.inbox().await, expected[0].0);
    let today =
        ward.hospital.folder(ward.form.certificate.request).await.unwrap().last_heard().unwrap();
    assert_eq!(inbox.folders("press", today)[0].foremost().unwrap().query, emergency);
    assert!(inbox.folders("nobody", today).is_empty());
    assert_eq!([1, 2].map(|days| inbox.tally(today + Days::new(days)).silent), [0, 1]);
    assert_eq!((inbox.news().len(), inbox.news().len()), (5, 0));

    ward.mark_read(emergency, Some("Come in\nnow.")).await;
    ward.mark_read(expected[4].0, None).await;
    assert_eq!(ward.number("select count(distinct length(sealed)) from care_notes").await, 1);
    inbox.refresh(&ward.hospital).await.unwrap();
    assert_eq!(inbox.entries("")[0].1.query, expected[1].0);
    let notes = ward.delivery(emergency).await.unwrap().notes;
    let reply = notes.replied().unwrap();
    assert_eq!((reply.by.as_str(), reply.reply.as_deref()), ("Hospital", Some("Come in\nnow.")));
    assert_eq!(
        ward.patient.sharing(&ward.form.certificate).await.unwrap().replied.unwrap().0,
        emergency
    );
    let result = ward.hospital.shared_result(emergency).await.unwrap();
    for (text, fault) in [(" ", "empty"), ("10\u{202E}mg", "control"), (&"é".repeat(1_001), "1000")]
    {
        bad_input(ward.hospital.mark_read(&result, Some(text)).await, fault);
    }

    // What is unread stays in the list, however old.
    ward.world.execute("update sessions set expires_at = expires_at + interval '1 year'").await;
    ward.world.advance(TimeDelta::days(40));
    let inbox = ward.inbox().await;
    let listed: Vec<Uuid> = inbox.entries("").iter().map(|(_, entry)| entry.query).collect();
    assert_eq!(listed, expected[1..].iter().map(|one| one.0).collect::<Vec<_>>());
}

#[tokio::test]
async fn only_the_patients_own_word_shares_a_result() {
    let ward = Ward::private().await;
    let earlier = ward.ask(EMERGENCY).await;
    assert_eq!((earlier.delivery, ward.unread().await), (None, vec![]));
    let (earlier, certificate) = (earlier.query.id, &ward.form.certificate);
    let forwarded = "select count(head) from shares";

    ward.patient.share(certificate).await.unwrap();
    let expect =
        "insert into shares (query, request) select id, request from queries where id = $1";
    change(&ward.world, expect, earlier).await;
    assert_eq!(ward.delivery(earlier).await.unwrap().arrival, Arrival::NotShared);
    assert_eq!(ward.patient.sharing(certificate).await.unwrap().unsent, [earlier]);

    let pending = ward.unfetched(CALM).await;
    ward.patient.stop_sharing(certificate.request).await.unwrap();
    assert_eq!(ward.ask(CALM).await.delivery, None);
    ward.world.execute("update sharing set is_on = true").await;
    assert!(!ward.patient.sharing(certificate).await.unwrap().is_on);
    assert_eq!(ward.delivery(pending).await.unwrap().arrival, Arrival::NotShared);
    assert_eq!(ward.ask(CALM).await.delivery.unwrap().arrival, Arrival::NotShared);
    assert_eq!(ward.number(forwarded).await, 0);

    ward.patient.share(certificate).await.unwrap();
    let Input::Reports(mut question) = saved_patient(CALM) else { unreachable!() };
    let mut old = question.reports.reports[0].clone();
    old.date = old.date - Days::new(30);
    question.reports.reports.insert(0, old.clone());
    question.removed.reports.push(old);
    let own =
        ward.patient.v2().run_query(&ward.form, &Input::Reports(question), |_| {}).await.unwrap();
    let shared = ward.hospital.shared_result(own.query.id).await.unwrap().opened.unwrap();
    let Input::Reports(shared) = shared.input else { unreachable!() };
    assert_eq!((shared.reports.reports.len(), shared.removed.reports.len()), (7, 0));
}

#[tokio::test]
async fn a_result_that_has_not_arrived_needs_attention_and_is_forwarded_later() {
    let ward = Ward::sharing().await;
    let mut inbox = ward.inbox().await;
    assert!(inbox.news().is_empty());
    let query = ward.unfetched(EMERGENCY).await;
    assert_eq!(ward.unread().await, [(query, Urgency::NeedsAttention)]);
    inbox.refresh(&ward.hospital).await.unwrap();
    assert_eq!([(); 3].map(|()| inbox.news().len()), [0, 1, 0]);
    let before = ward.hospital.shared_result(query).await.unwrap();
    ward.mark_read(query, Some("Please open the app.")).await;
    assert_eq!(ward.unread().await, []);

    ward.world.execute("alter table shares add constraint broken check (head is null)").await;
    let own = ward.patient.v2().open_query(query).await.unwrap();
    assert_eq!(own.assessment().unwrap().alerts.len(), 2);
    let Delivery { arrival, notes, .. } = own.delivery.unwrap();
    assert!(matches!(arrival, Arrival::Failed(_)), "{arrival:?}");
    assert!(notes.replied().is_some() && notes.read().is_none());

    ward.world.execute("alter table shares drop constraint broken").await;
    let calm = ward.ask(CALM).await.query.id;
    assert_eq!(ward.unread().await, [(query, Urgency::Emergency), (calm, Urgency::Routine)]);
    refused(ward.hospital.mark_read(&before, None).await, Code::Stale);
    inbox.refresh(&ward.hospital).await.unwrap();
    assert_eq!(inbox.news().len(), 2);
}

#[tokio::test]
async fn what_does_not_open_is_forwarded_all_the_same_and_never_passes_for_calm() {
    let ward = Ward::sharing().await;
    let (world, sound) = (&ward.world, ward.unfetched(CALM).await);
    let requests = Arc::new(Mutex::new(Vec::new()));
    let note = {
        let requests = requests.clone();
        move |request: Request| {
            let length = request.headers().get("content-length");
            requests.lock().unwrap().push(format!(
                "{} {} {length:?}",
                request.method(),
                request.uri()
            ));
            async { request }
        }
    };
    let url = serve(world.cp.router().layer(map_request(note))).await;
    let watched = Client::connect(pmed_testing::http(), &url, None).await.unwrap();
    let watched = watched.restore(&ward.patient.save()).await.unwrap();
    let open = async |query: Uuid| {
        requests.lock().unwrap().clear();
        let is_opened = watched.v2().open_query(query).await.is_ok();
        (is_opened, requests.lock().unwrap().join("\n").replace(&query.to_string(), "ID"))
    };
    let (is_opened, usual) = open(sound).await;
    assert!(is_opened && usual.contains("PUT /api/v1/shares/ID Some"), "{usual}");
    for damage in [
        "update queries set result = set_byte(result, 99, get_byte(result, 99) # 1) where id = $1",
        "update queries set result = set_byte(result, length(result) - 1,
             get_byte(result, length(result) - 1) # 1) where id = $1",
        // The last card is an alert's, which a calm answer does not use.
        "with other as (insert into card_sets
             select $1, set_byte(cards, length(cards) - 1, get_byte(cards, length(cards) - 1) # 1)
             from card_sets limit 1)
         update queries set card_set = $1 where id = $1",
    ] {
        world.execute("alter table queries enable trigger announce").await;
        let query = ward.unfetched(CALM).await;
        world.execute("alter table queries disable trigger announce").await;
        change(world, damage, query).await;
        assert_eq!(open(query).await, (false, usual.clone()), "{damage}");
        assert!(ward.patient.v2().last_query(ward.model.model).await.is_ok());
        let shared = ward.hospital.shared_result(query).await.unwrap();
        assert!(shared.has_arrived && shared.opened.unwrap_err().contains("damaged"));
        assert!(ward.unread().await.contains(&(query, Urgency::NeedsAttention)), "{damage}");
    }
    assert_eq!(ward.unread().await.last(), Some(&(sound, Urgency::Routine)));
}

#[tokio::test]
async fn the_cp_can_pass_off_neither_a_share_nor_a_note() {
    let ward = Ward::sharing().await;
    let (calm, grave) = (ward.ask(CALM).await.query.id, ward.ask(EMERGENCY).await.query.id);
    ward.mark_read(calm, Some("All is well.")).await;
    let copy = "insert into care_notes (query, id, had_arrived, inbox_key, sealed)
                select $1, id, had_arrived, inbox_key, sealed from care_notes";
    change(&ward.world, copy, grave).await;
    let notes = ward.delivery(grave).await.unwrap().notes;
    assert_eq!((notes.signed.len(), notes.refused), (0, 1));

    // Anyone can seal to the inbox key, and here another certified patient does.
    let (other, form) = join(&ward.world, &ward.hospital, ward.model).await;
    other.share(&form.certificate).await.unwrap();
    let theirs = other.v2().run_query(&form, &saved_patient(CALM), |_| {}).await.unwrap().query.id;
    let adopt =
        "update shares set request = (select request from shares where is_read) where query = $1";
    change(&ward.world, adopt, theirs).await;
    let swap = "update shares set (head, body) = (select head, body from shares where is_read) where query = $1";
    change(&ward.world, swap, grave).await;
    assert_eq!(ward.unread().await, [grave, theirs].map(|id| (id, Urgency::NeedsAttention)));
    for query in [grave, theirs] {
        let why = ward.hospital.shared_result(query).await.unwrap().opened.unwrap_err();
        assert!(why.contains("not the patient's"), "{why}");
    }

    let rival = ward.world.hospital().await;
    assert!(rival.shared_results(&[calm]).await.unwrap().is_empty());
    let asked = format!("GET /shares?ids={calm}");
    assert_eq!(ward.world.send(Some(&other), &asked, Uuid::new_v4(), &()).await.body, json!([]));
}

#[tokio::test]
async fn a_share_goes_with_its_query() {
    let ward = Ward::sharing().await;
    let (first, second) = (ward.ask(CALM).await.query.id, ward.ask(CALM).await.query.id);
    ward.mark_read(first, Some("Good.")).await;
    let mut inbox = ward.inbox().await;
    ward.patient.delete_query(first).await.unwrap();
    inbox.refresh(&ward.hospital).await.unwrap();
    assert_eq!(inbox.entries("").iter().map(|(_, one)| one.query).collect::<Vec<_>>(), [second]);
    assert_eq!(ward.world.count("care_notes").await, 0);
    ward.world.advance(TimeDelta::days(366));
    ward.world.cp.sweep().await.unwrap();
    assert_eq!(ward.world.count("shares").await, 0);
}

#[tokio::test]
async fn a_format_1_result_is_listed_by_its_state() {
    let world = World::new().await;
    world.work();
    let care = world.care(1).await;
    care.patient.share(&care.certificate).await.unwrap();
    let own = care.patient.run_query(&care.form, &paper_input(), |_| {}).await.unwrap();
    let Some(pmed_model::Answer::Plans { plans }) = own.answer else { panic!("{own:?}") };
    let folder = care.hospital.folder(care.certificate.request).await.unwrap();
    assert_eq!(folder.entries[0].triage.standing.as_ref(), Some(&plans[0].state));
}

#[tokio::test]
async fn a_clinician_replies_by_name_and_reads_across_a_change_of_key() {
    let ward = Ward::sharing().await;
    let before = ward.ask(EMERGENCY).await.query.id;
    let (leaver, post) = hire(&ward.world, &ward.hospital, "leaver", StaffRole::Clinician).await;
    let result = leaver.shared_result(before).await.unwrap();
    leaver.mark_read(&result, Some("Call us.")).await.unwrap();
    ward.hospital.remove_staff(post).await.unwrap();
    let after = ward.ask(CALM).await.query.id;
    assert_eq!(ward.number("select count(distinct inbox_key) from shares").await, 2);
    assert!(leaver.shared_result(after).await.is_err());

    let (nurse, _) = hire(&ward.world, &ward.hospital, "nurse", StaffRole::Clinician).await;
    let entries = nurse.folder(ward.form.certificate.request).await.unwrap().entries;
    let seen: Vec<_> =
        entries.iter().map(|one| (one.triage.urgency, one.read_by.as_deref())).collect();
    assert_eq!(seen, [(Urgency::Emergency, Some("LEAVER")), (Urgency::Routine, None)]);
    assert_eq!(ward.delivery(before).await.unwrap().notes.replied().unwrap().by, "LEAVER");
}

#[tokio::test]
async fn no_query_is_sent_that_the_care_team_could_never_get() {
    let ward = Ward::sharing().await;
    let liar = Liar::before(&ward.world).await;
    let patient = liar.session(&ward.patient).await;
    liar.lies("/sharing", |answer| *answer = json!("cut off"));
    let input = saved_patient(CALM);
    assert!(patient.v2().submit(&ward.form, &input, |_| {}).await.is_err());
    assert!(patient.queries(&Default::default()).await.unwrap().is_empty());
}
