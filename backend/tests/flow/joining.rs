//! From an invitation to an answer and a renewal, at the command line.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::privacy::assert_nothing_shows;
use crate::support::{Server, eventually};
use crate::world::{Device, PAPER_QUERY, World, column, text};

#[tokio::test]
async fn a_patient_joins_and_is_renewed_with_no_admin_present() {
    let world = World::start(&[]).await;
    let (staff, phone) = (Device::with(&world.demo, &["hospital"]), Device::new(&world.demo));
    let invite = "hospital invite 'Paper example' --days 30 --quota 3";
    let link = text(&staff.json(&format!("{invite} --label 'Bed 4'"))["link"]).to_owned();
    assert!(link.starts_with(&format!("{}/join#", world.demo.url())));
    let secret = link.split('.').rev().nth(1).unwrap();
    assert_nothing_shows(&world, &BTreeSet::from([secret.to_owned()]));

    phone.run("account sign-up guest --role patient --name Guest").ok();
    phone.run(&format!("patient join '{}'", &link[..link.len() - 3])).fails(2, "whole invitation");
    phone.run(&format!("patient join '{link}'")).ok();
    let certificates = async |count: usize| {
        let issued = async || {
            Some(phone.json("patient certificates"))
                .filter(|all| all.as_array().unwrap().len() == count)
        };
        eventually("the issuer", issued).await
    };
    certificates(1).await;
    for _ in 0..2 {
        assert_eq!(column(&phone.json(PAPER_QUERY)["plans"], "weight"), json!([1, 5, 10]));
    }
    assert!(phone.run(PAPER_QUERY).stderr.contains("is running out"));
    phone.run(PAPER_QUERY).fails(1, "ask your hospital to renew it");
    phone.run("patient renew 'Paper example'").ok();
    assert_eq!(column(&staff.json("hospital renewals"), "status"), json!(["asked"]));
    staff.run("hospital renew guest --days 30 --quota 40").ok();
    assert_eq!(column(&certificates(2).await, "status"), json!(["active", "renewed"]));
    phone.run(PAPER_QUERY).ok();

    staff.run(&format!("{invite} --label 'Bed 5'")).ok();
    staff.run("hospital uninvite 'bed 5'").ok();
    assert_eq!(column(&staff.json("hospital invitations"), "status"), json!(["cancelled", "used"]));
    assert_eq!(column(&staff.json("hospital invitations guest"), "label"), json!(["Bed 4"]));
    assert_nothing_shows(&world, &BTreeSet::from([secret.to_owned()]));
}

#[tokio::test]
async fn the_issuer_logs_what_it_signs_and_what_it_leaves() {
    let world = World::start(&[]).await;
    let device = Device::with(&world.demo, &["hospital", "admin"]);
    for (username, quota) in [("modest", 5), ("greedy", 6)] {
        device.run(&format!("account sign-up {username} --role patient --name Someone")).ok();
        device.run(&format!("patient ask 'Paper example' --as {username}")).ok();
        device.run(&format!("hospital approve {username} --days 30 --quota {quota}")).ok();
    }
    let evidence = column(&device.json("admin requests"), "evidence");
    assert_eq!(evidence, json!(["signed_approval", "signed_approval"]));

    let mut watch = device.command("admin issue --watch --max-quota 5 --json");
    let issuer = Server::spawn(&mut watch, &device.home().join("issuer.log"));
    let both = async || {
        let lines = issuer
            .log()
            .lines()
            .filter_map(|it| serde_json::from_str(it).ok())
            .collect::<Vec<Value>>();
        (lines.len() == 2).then_some(lines)
    };
    let log = eventually("two decisions", both).await;
    assert_eq!(log[0]["certificate"]["patient"]["username"], "modest");
    assert_eq!(log[1]["reason"], "its quota is over the limit of 5");
    assert_eq!(device.json("admin issue greedy")["terms"]["quota"], 6);
}
