//! Sharing, the inbox and replies on the command line, and what the servers keep of them.

use chrono::{Days, Utc};
use serde_json::json;

use crate::privacy::assert_nothing_shows;
use crate::support::{Run, Server, eventually};
use crate::world::{Device, World, column, text};

const PRESSURE: &str = "testdata/vectors/pressure.pathway.json";
const REPLY: &str = "Go to the emergency department, and bring your tablets.";

fn query(device: &Device, days_ago: u64, findings: &[&str]) -> String {
    let date = Utc::now().date_naive() - Days::new(days_ago);
    let values = json!({ "systolic": 124, "diastolic": 78 });
    let reports = json!({
        "profile": { "age": 48, "pregnant": false, "adherence": 2 },
        "reports": [{ "date": date, "values": values, "findings": findings }],
    });
    format!("patient query Pressure {}", device.file("reports.json", reports.to_string()))
}

fn rows(world: &World) -> [usize; 3] {
    let stored = world.stored();
    let count = |table| stored.iter().filter(|row| row.starts_with(table)).count();
    ["public.sharing ", "public.shares ", "public.care_notes "].map(count)
}

#[tokio::test]
async fn an_emergency_reaches_the_care_team_and_a_reply_comes_back() {
    let world = World::start(&[]).await;
    let device = Device::with(&world.demo, &["admin", "hospital", "patient"]);
    device.run(&format!("hospital publish {PRESSURE} --name Pressure")).ok();
    device.run("patient ask Pressure").ok();
    device.run("hospital approve Pressure --days 9 --quota 9").ok();
    device.run("admin issue Pressure").ok();

    assert!(device.json(&query(&device, 0, &["chest_pain"])).get("care_team").is_none());
    assert_eq!(device.json("patient share Pressure --status")["sharing"], false);
    device.run("patient share 'N1 probe'").fails(2, "not DNA");
    assert!(device.run("patient share Pressure").stderr.contains("not an emergency service"));
    assert_eq!(device.json("hospital inbox Pressure"), json!([]));

    let log = device.home().join("watch.log");
    let watch = Server::spawn(&mut device.command("hospital inbox --watch"), &log);
    let grave = device.json(&query(&device, 4, &["chest_pain"]));
    let calm = device.run(&query(&device, 3, &[])).ok();
    assert!(calm.contains("Nobody has read it yet"), "{calm}");
    let unfetched = device.run(&format!("{} --no-wait", query(&device, 3, &[])));
    assert!(unfetched.stderr.contains("only when you fetch it"), "{unfetched:?}");
    for news in ["| Emergency |", "Call the emergency services.", "has not sent this result"] {
        eventually(news, async || watch.log().contains(news).then_some(())).await;
    }
    drop(watch);

    let inbox = device.json("hospital inbox Pressure");
    assert_eq!(column(&inbox, "urgency"), json!(["emergency", "needs_attention", "routine"]));
    for field in ["query", "alerts", "plans", "explanation"] {
        assert_eq!(inbox[0][field], grave[field], "{field}");
    }
    let second = device.json("hospital inbox Pressure --skip 1 --limit 1");
    assert_eq!(second, json!([inbox[1]]));
    assert_eq!(device.json("patient result")["care_team"]["arrival"], "arrived");
    let patients = device.json("hospital inbox --patients Pressure");
    assert_eq!(patients[0]["trend"], json!(["emergency", "routine", "routine"]));
    assert_eq!(patients[0]["silent_days"], 3);

    let id = &text(&grave["query"]["id"])[..8];
    device.run(&format!("hospital reply {id} --text ' '")).fails(2, "the reply is empty");
    device.run("hospital reply ffffffff --text Hello").fails(2, "no shared result");
    device.run(&format!("hospital reply {id} --text '{REPLY}'")).ok();
    device.run(&format!("hospital mark-read {}", text(&inbox[2]["query"]["id"]))).ok();
    assert_eq!(device.json(&format!("patient result {id}"))["reply"], REPLY);
    assert!(device.run(&format!("patient result {id}")).ok().contains(&format!("\n  {REPLY}\n")));
    assert_eq!(device.json(&format!("hospital inbox --query {id}"))["reply"], REPLY);
    assert_eq!(column(&device.json("hospital inbox Pressure"), "read"), json!([false, true, true]));

    assert_eq!(device.json("patient share Pressure --stop")["sharing"], false);
    assert!(device.json(&query(&device, 0, &[])).get("care_team").is_none());
    let secrets =
        [REPLY, "Chest pain", "chest_pain", "On target", "systolic", "Call the emergency"];
    assert_nothing_shows(&world, &secrets.map(String::from).into());

    assert_eq!(rows(&world), [1, 3, 2]);
    let delete = |role| {
        let account = world.demo.sign_in(role);
        let mut command = device.command(&format!("account delete {}", account.username));
        command.env("PMED_PASSWORD", account.password).run().ok();
    };
    device.run("account sign-up second --role patient --name Second").ok();
    device.run("patient ask Pressure --as second").ok();
    device.run("hospital approve second --days 9 --quota 9").ok();
    device.run("admin issue second").ok();
    device.run("patient share Pressure --as second").ok();
    delete("patient");
    assert_eq!(rows(&world), [1, 0, 0]);
    let last = device.json(&query(&device, 0, &[]));
    device.run(&format!("hospital mark-read {}", text(&last["query"]["id"]))).ok();
    assert_eq!(rows(&world), [1, 1, 1]);
    delete("hospital");
    assert_eq!(rows(&world), [0, 0, 0]);
    assert_eq!(device.json("patient result")["plans"], last["plans"]);
}
