//! Everyone acts on one certificate at the same time.

use futures_util::future::join_all;
use pmed_client::ClientError;
use pmed_client::api::{AuditFilter, Code, ModelVersion, QueryFilter, QueryStatus, Terms};
use pmed_testing::eventually;
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use crate::world::{Care, World, paper, paper_input};

async fn act(world: &World, care: &Care, choice: u32) -> Result<(), ClientError> {
    let Care { patient, hospital, .. } = care;
    let number = patient.requests(None).await?[0].certificate.unwrap();
    let latest = patient.queries(&QueryFilter::default()).await?.first().map(|query| query.id);
    match (choice, latest) {
        (0, _) => drop(world.admin.revoke(number, None).await?),
        (1..=3, _) => drop(world.admin.renew(number, Terms::for_days(1, 2)).await?),
        (4, _) => {
            let newest =
                ModelVersion { version: hospital.models().await?[0].version, ..care.model };
            hospital.publish("Listed", &paper(), Some(newest), |_| {}).await?;
        }
        (5 | 6, Some(query)) => drop(patient.cancel(query).await?),
        (7, Some(query)) => patient.delete_query(query).await?,
        _ => {
            let form = patient.open_form(number).await?;
            let opened = patient.run_query(&form, &paper_input(), |_| {}).await?;
            assert_eq!(opened.answer, paper().answer(&paper_input()).ok());
        }
    }
    Ok(())
}

#[tokio::test]
async fn no_race_fails_the_server_or_miscounts_a_quota() {
    let world = World::new().await;
    let care = world.care(2).await;
    world.work();
    let actor = async |seed| {
        let mut random = StdRng::seed_from_u64(seed);
        for _ in 0..15 {
            match act(&world, &care, random.random_range(0..16)).await {
                Ok(()) | Err(ClientError::Cancelled) => {}
                Err(error) => assert!(
                    !matches!(error.code(), None | Some(Code::Internal | Code::Unavailable)),
                    "{error}"
                ),
            }
        }
    };
    join_all((0..6).map(actor)).await;
    let is_empty =
        async || (world.count("queries where ended_at is null").await == 0).then_some(());
    eventually("the queue to empty", is_empty).await;

    let log = world.admin.audit(&AuditFilter::default()).await.unwrap();
    let mut endings: Vec<_> = (log.iter())
        .filter(|entry| ["query.done", "query.failed", "query.cancelled"].contains(&&*entry.action))
        .map(|entry| entry.subject)
        .collect();
    endings.sort();
    assert!(!endings.is_empty() && endings.windows(2).all(|pair| pair[0] != pair[1]));
    let certificates = care.patient.certificates(&Default::default()).await.unwrap();
    let used: u32 = certificates.iter().map(|c| c.terms.quota - c.remaining).sum();
    assert_eq!(used as usize, log.iter().filter(|entry| entry.action == "query.done").count());
    let queries = care.patient.queries(&QueryFilter::default()).await.unwrap();
    assert!(queries.iter().map(|query| query.status).all(QueryStatus::has_ended));
}
