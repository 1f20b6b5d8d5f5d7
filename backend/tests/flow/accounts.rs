//! Passwords, recovery, what a device keeps, and the pinning of a server's keys.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use serde_json::json;

use crate::support::{Demo, Run};
use crate::world::{Device, PASSWORD, column, text};

fn walk(dir: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(dir).into_iter().flatten().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| [walk(&path), vec![path]].concat()).collect()
}

#[tokio::test]
async fn an_account_survives_a_new_password_and_a_forgotten_one() {
    let demo = Demo::start(&[]).await;
    let (laptop, phone) = (Device::new(&demo), Device::new(&demo));
    let sign_up = "account sign-up Kim@Example.org --role patient --name Kim";
    laptop.command(sign_up).env_remove("PMED_PASSWORD").run().fails(2, "--password-file");
    laptop.command(sign_up).env("PMED_PASSWORD", "short").run().fails(2, "at least 10");
    let code = text(&laptop.json(sign_up)["recovery_code"]).to_owned();
    for path in walk(laptop.home()) {
        assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o077, 0, "{path:?}");
        let content = fs::read_to_string(&path).unwrap_or_default();
        assert!(!content.contains(PASSWORD) && !content.contains(&code), "{path:?}");
    }

    let sign_in = "account sign-in kim@example.org";
    let notepad = phone.file("password.txt", format!("\u{FEFF}{PASSWORD}\r\n \r\n"));
    let mut from_file = phone.command(&format!("{sign_in} --password-file {notepad}"));
    from_file.env("PMED_PASSWORD", "the file wins").run().ok();

    let mut change = laptop.command("account change-password");
    change.env("PMED_NEW_PASSWORD", "a second password").run().ok();
    assert_eq!(column(&laptop.json("account list"), "username"), json!(["kim@example.org"]));
    phone.run("patient services").fails(1, "sign in again");
    phone.run(sign_in).fails(1, "wrong");

    let recover = |code: &str| {
        let mut command = phone.command("account recover kim@example.org --generate --json");
        command.env("PMED_RECOVERY_CODE", code).run()
    };
    let recovered = recover(&code).json();
    recover(&code).fails(1, "wrong");
    let with_passphrase =
        |line| laptop.command(line).env("PMED_PASSWORD", text(&recovered["passphrase"])).run();
    with_passphrase(sign_in).ok();
    let newest = with_passphrase("account new-recovery-code --json").json();
    assert_ne!(newest["recovery_code"], recovered["recovery_code"]);

    laptop.run("account sign-up lee --role patient --name Lee").ok();
    laptop.run("patient services").fails(2, "kim@example.org, lee");
    laptop.run("hospital services").fails(1, "no hospital is signed in");
    laptop.run("account sign-out --as lee").ok();
    laptop.run("account delete kim@example.org").fails(1, "wrong");
    with_passphrase("account delete kim@example.org").ok();
    assert_eq!(laptop.json("account list"), json!([]));
    with_passphrase(sign_in).fails(1, "wrong");

    let key = laptop.file("kgc.key", "");
    fs::copy(demo.dir().join("keys/kgc.key"), laptop.home().join("kgc.key")).unwrap();
    let enrolled = laptop.json(&format!("admin enrol deputy --name Deputy --kgc-key {key}"));
    let mut change = laptop.command("account change-password --json");
    let changed = change.env("PMED_PASSWORD", text(&enrolled["passphrase"])).run().json();
    assert_ne!(text(&changed["passphrase"]), text(&enrolled["passphrase"]));
    assert_eq!(laptop.json("admin renew Hypertension --days 7 --quota 2")["status"], "active");
}

#[tokio::test]
async fn a_change_of_the_systems_keys_is_refused_until_it_is_trusted() {
    let mut demo = Demo::start(&[]).await;
    let device = Device::with(&demo, &["patient"]);
    let old = device.json("account server")["fingerprint"].clone();

    demo.server.process.stop();
    device.run("patient services").fails(1, "cannot reach");
    fs::remove_dir_all(demo.dir()).unwrap();
    demo.respawn();
    demo.ready().await;
    let new = Device::new(&demo).json("account server")["fingerprint"].clone();
    let (old, new) = (text(&old), text(&new));

    for line in ["patient services", "account sign-in patient"] {
        let refusal = device.run(line).fails(1, "have changed");
        assert!(refusal.contains(old) && refusal.contains(new), "{refusal}");
    }
    device.run(&format!("account trust {old}")).fails(1, "nothing was pinned");
    device.run(&format!("account trust {new}")).ok();
    assert_eq!(device.json("account list"), json!([]));
    device.run("account sign-up kim --role patient --name Kim").ok();
}
