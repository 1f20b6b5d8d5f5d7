use pmed_client::api::{Code, Role};

use super::schedule::FAULTS;
use crate::people::{Staff, connect, expect_answer, probe, sign_up};
use crate::proxy::{Fate, Proxy};
use crate::site::Site;

#[tokio::test(flavor = "multi_thread")]
async fn a_publication_that_meets_a_fault_is_stored_once_and_whole_or_not_at_all() {
    let site = Site::new().await;
    let csp = site.start(site.csp(), &[]).await;
    let proxy = Proxy::to(&[&csp.url]).await;
    let cp = site.start(site.platform("cp", &proxy.url), &["--csp-silence-seconds=2"]).await;
    let client = connect(&cp.url).await;
    let (staff, probe) = (Staff::enrol(&site, &client).await, probe());
    let (patient, _) = sign_up(&client, "patient", Role::Patient).await;
    // It gives the proxy something to replay.
    staff.publish("First", &probe.model).await;

    let mut stored = 1;
    for fault in FAULTS {
        let mut fates = vec![Fate::default(); 10];
        fates[0] = Fate { fault: Some(fault), dice: [0, 77] };
        proxy.follow(fates);
        let name = format!("{fault:?}");
        let outcome = staff.hospital.publish(&name, &probe.model, None, |_| {}).await;
        proxy.follow(Vec::new());
        match outcome {
            Ok(published) => {
                stored += 1;
                let form = staff.certify(&patient, published.id).await;
                let query = patient.submit(&form, &probe.input, |_| {}).await.unwrap();
                expect_answer(&patient, query.id, &probe).await;
            }
            Err(error) => assert_eq!(error.code(), Some(Code::Unavailable), "{name}: {error}"),
        }
        assert_eq!(staff.hospital.models().await.unwrap().len(), stored, "{name}");
    }
    assert_eq!(proxy.faults_done().len(), FAULTS.len());
}
