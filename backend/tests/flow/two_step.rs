//! Two-step sign-in, on the command line.

use serde_json::json;
use totp_rs::{Builder, Secret};

use crate::support::{Demo, Run};
use crate::world::{Device, text};

#[tokio::test]
async fn a_code_is_needed_to_sign_in_and_not_afterwards() {
    let demo = Demo::start(&[]).await;
    let (laptop, hub) = (Device::new(&demo), Device::new(&demo));
    let with = |device: &Device, line: &str, code: &str| {
        device.command(line).env("PMED_TWO_STEP_CODE", code).run()
    };
    let signed_up = laptop.json("account sign-up kim+1@example.org --role patient --name Kim");
    with(&laptop, "account two-step on", "000000").fails(1, "yet to be set up");
    let setup = laptop.json("account two-step set-up");
    let secret = text(&setup["secret"]);
    let uri = format!("otpauth://totp/P-Med:kim%2B1%40example.org?secret={secret}&issuer=P-Med");
    assert_eq!(setup["uri"], uri);
    let app = Builder::new().with_secret(Secret::try_from_base32(secret).unwrap()).build().unwrap();
    let on =
        with(&laptop, "account two-step on --json", &app.generate_current().to_string()).json();
    let backup = |index: usize| text(&on["backup_codes"][index]);

    let sign_in = "account sign-in kim+1@example.org --unattended";
    hub.run(sign_in).fails(2, "--two-step-code-file");
    with(&hub, sign_in, "wrong").fails(1, "the code is wrong");
    hub.run(&format!("{sign_in} --two-step-code-file {}", hub.file("code", backup(0)))).ok();
    let status = hub.command("account two-step status --json").env_remove("PMED_PASSWORD").run();
    assert_eq!(status.json(), json!({ "on": true, "required": false, "backup_codes_left": 9 }));

    let mut recover = laptop.command("account recover kim+1@example.org --generate");
    recover.env("PMED_RECOVERY_CODE", text(&signed_up["recovery_code"]));
    recover.run().fails(2, "two-step code");
    recover.env("PMED_TWO_STEP_CODE", backup(1)).run().ok();

    laptop.run("account two-step reset kim+1@example.org").fails(1, "no admin");
    Device::with(&demo, &["admin"]).run("account two-step reset kim+1@example.org").ok();
    laptop.run("account two-step status").fails(1, "sign in again");
}
