//! A hospital's staff, on the command line.

use serde_json::json;

use crate::support::Demo;
use crate::world::{Device, PATHWAY, column, text};

#[tokio::test]
async fn a_member_is_invited_works_changes_role_and_is_removed() {
    let demo = Demo::start(&[]).await;
    let (office, laptop) = (Device::with(&demo, &["hospital", "admin"]), Device::new(&demo));
    let invite = |role| {
        let invited = office.json(&format!("hospital staff invite 'Ward 4' --role {role}"));
        format!("hospital staff join '{}'", text(&invited["link"]))
    };
    let join = invite("author");
    laptop.run("hospital staff join http://127.0.0.1/staff/join").fails(2, "all of the link");
    laptop.run(&join).fails(2, "--username");
    let joined = laptop.run(&format!("{join} --username kim --name Kim")).ok();
    assert!(joined.contains("as author") && joined.contains("Recovery code"), "{joined}");
    laptop.run(&format!("{join} --username lee")).fails(2, "was used");

    laptop.run(&format!("hospital publish {PATHWAY} --name 'By Kim'")).ok();
    laptop.run("hospital requests").fails(1, "only a clinician");
    laptop.run("hospital staff list").fails(1, "only the hospital's owner");
    let log = office.run("admin audit 'model published' --limit 1").ok();
    assert!(log.contains("Kim (kim), author at "), "{log}");

    invite("clinician");
    assert_eq!(column(&office.json("hospital staff list"), "status"), json!(["invited", "active"]));
    assert_eq!(column(&office.json("hospital staff list --skip 1"), "name"), json!(["Kim"]));
    let listed = office.run("hospital staff list auth").ok();
    assert!(
        listed.contains("Kim (invited as Ward 4)") && !listed.contains("clinician"),
        "{listed}"
    );

    office.run("hospital staff change kim --role clinician").ok();
    laptop.run("hospital requests").ok();
    laptop.run("hospital open 'By Kim'").fails(1, "only an author");
    office.run("hospital staff remove lee").fails(2, "no member of staff");
    office.run("hospital staff remove kim").ok();
    laptop.run("hospital requests").fails(1, "sign in again");
    laptop.run("account sign-in kim").ok();
    laptop.run("hospital requests").fails(1, "no longer on the staff");
    assert_eq!(laptop.json(&invite("author"))["role"], "author");
    laptop.run("hospital open 'By Kim'").ok();
}
