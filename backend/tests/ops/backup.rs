//! scripts/backup.sh, as the deployment guide uses it.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::process::Command;

use pmed::postgres::Installation;
use sqlx::{Connection, PgConnection};

use crate::drain::Stage;
use crate::people::{PASSWORD, QUOTA, connect, expect_answer, paper};
use crate::support::{Ran, Run, checkout, database};

pub(crate) fn backup(action: &str, file: &Path, database: &str) -> Ran {
    let programs = Installation::find(None).unwrap().program("pg_dump");
    let mut script = Command::new(checkout("scripts/backup.sh"));
    script.env("PMED_POSTGRES_BIN", programs.parent().unwrap());
    script.arg(action).arg(file).env("DATABASE_URL", database).run()
}

#[tokio::test(flavor = "multi_thread")]
async fn a_backup_taken_during_a_query_restores_to_a_working_system() {
    let stage = Stage::new().await;
    let mut worker = stage.site.start(stage.worker(), &[]).await;
    let answered = stage.clinic.submit().await;
    stage.clinic.expect_answer(answered).await;
    let running = stage.hold_a_query().await;
    let queued = stage.clinic.submit().await;

    let Stage { clinic, mut cp, csp, mut site, .. } = stage;
    let (file, pin) = (site.path("the backup"), clinic.patient.client().pin());
    assert!(backup("save", &file, &site.database).ok().contains(&pin));
    assert_eq!(file.metadata().unwrap().mode() & 0o077, 0);
    backup("save", &file, &site.database).fails(2, "never overwritten");
    backup("restore", &file, &site.database).fails(2, "not empty");
    worker.kill();
    cp.kill();

    site.database = database().await;
    backup("save", &site.path("empty"), &site.database).fails(2, "not name a P-Med database");
    let whole = fs::read(&file).unwrap();
    fs::write(site.path("damaged"), &whole[..whole.len() - 2_000]).unwrap();
    backup("restore", &site.path("damaged"), &site.database).fails(1, "pg_restore");
    backup("restore", &file, &site.database).ok();

    let cp = site.start(site.platform("cp", &csp.url), &[]).await;
    let patient = connect(&cp.url).await.sign_in("patient", PASSWORD).await.unwrap();
    assert_eq!(patient.client().pin(), pin);
    let fresh = patient.submit(&clinic.form, &paper().input, |_| {}).await.unwrap().id;
    for query in [answered, running, queued, fresh] {
        expect_answer(&patient, query, &paper()).await;
    }
    let certificate = patient.certificate(clinic.form.certificate.number).await.unwrap();
    assert_eq!(certificate.remaining, QUOTA - 4);
    let mut connection = PgConnection::connect(&site.database).await.unwrap();
    let erasure = sqlx::query("delete from audit_log").execute(&mut connection).await;
    assert!(erasure.unwrap_err().to_string().contains("append-only"));
}
