//! What the database keeps, for how long, and what it never holds.

use std::sync::Arc;

use chrono::TimeDelta;
use pmed_client::Draft;
use pmed_client::api::{AuditFilter, Code};
use pmed_model::Model;
use pmed_server::keys::Ceremony;
use pmed_testing::{database, dump};

use crate::world::{World, paper, refused};

#[tokio::test]
async fn the_database_holds_none_of_a_pathways_words() {
    let world = World::new().await;
    let care = world.care(1).await;
    care.hospital.save_draft(&Draft::new(paper())).await.unwrap();
    world.work();
    care.answered(care.queued().await).await;

    let stored = dump(&world.site.database);
    assert!(stored.contains("Listed service"));
    let Model::Pathway(pathway) = paper() else { unreachable!() };
    let words = (pathway.states.iter().map(|state| &state.label))
        .chain(pathway.transitions.iter().flat_map(|transition| &transition.treatment))
        .chain(pathway.measurements.iter().flat_map(|m| [&m.id, &m.label]))
        .chain([&pathway.title]);
    for word in words.filter(|word| word.len() > 5) {
        let hex: String = word.bytes().map(|byte| format!("{byte:02x}")).collect();
        assert!(!stored.contains(word) && !stored.contains(&hex), "{word}");
    }
}

#[tokio::test]
async fn the_audit_log_tells_the_story_and_cannot_be_changed() {
    let world = World::new().await;
    let care = world.care(1).await;
    world.work();
    care.answered(care.queued().await).await;
    world.admin.revoke(care.certificate.number, None).await.unwrap();
    refused(care.submit().await, Code::CertificateRevoked);

    let log = world.admin.audit(&AuditFilter::default()).await.unwrap();
    let story: Vec<String> = (log.iter().rev())
        .map(|entry| {
            let actor = entry.actor_name.as_deref().unwrap_or("-");
            format!("{actor}: {} {}", entry.action, entry.subject_name.as_ref().unwrap())
        })
        .collect();
    assert_eq!(
        story,
        [
            "Admin: account.created Admin",
            "Hospital: account.created Hospital",
            "Admin: hospital.key_confirmed Hospital",
            "Admin: hospital.approved Hospital",
            "Hospital: model.published Listed service",
            "Patient: account.created Patient",
            "Patient: request.made Listed service for Patient",
            "Hospital: request.approved Listed service for Patient",
            "Admin: certificate.issued Listed service for Patient",
            "Patient: query.submitted Listed service",
            "-: query.done Listed service",
            "Admin: certificate.revoked Listed service for Patient",
        ]
    );
    let page = AuditFilter { before: Some(log[0].id), limit: Some(2) };
    assert_eq!(world.admin.audit(&page).await.unwrap(), log[1..3]);

    for change in
        ["update audit_log set action = ''", "delete from audit_log", "truncate audit_log"]
    {
        let error = sqlx::query(change).execute(&world.pool).await.unwrap_err();
        assert!(error.to_string().contains("append-only"), "{error}");
    }
    sqlx::query("delete from accounts where role = 'patient'").execute(&world.pool).await.unwrap();
    let after = world.admin.audit(&AuditFilter::default()).await.unwrap();
    assert_eq!(after.len(), log.len());
    assert!(!format!("{after:?}").contains("Patient\""));
}

#[tokio::test]
async fn results_are_deleted_after_the_retention_period() {
    let world = World::with(|settings| settings.retention_days = 2).await;
    let care = world.care(2).await;
    world.work();
    let older = care.answered(care.queued().await).await.id;
    world.advance(TimeDelta::days(1));
    let newer = care.answered(care.queued().await).await.id;
    world.advance(TimeDelta::hours(25));
    world.cp.sweep().await.unwrap();
    refused(care.patient.open_query(older).await, Code::NotFound);
    care.answered(newer).await;
    assert_eq!(care.remaining().await, 0);
}

#[tokio::test]
async fn a_database_belongs_to_one_ceremony() {
    let world = World::new().await;
    let other = Arc::new(Ceremony::run(512).unwrap().cp);
    let error = world.site.replica_with(other).await.err().unwrap();
    assert!(error.to_string().contains(&world.client.pin()), "{error}");
}

#[tokio::test]
async fn replicas_can_migrate_at_the_same_time() {
    let url = database().await;
    let migrate = async || pmed_cp::migrate(&pmed_cp::connect(&url, 4).await?).await;
    tokio::try_join!(migrate(), migrate(), migrate()).unwrap();
}
