//! The certificates of the Postgres manual, with psql as the judge.

use std::fs;
use std::os::unix::fs::{MetadataExt, chown};
use std::path::Path;
use std::process::Command;

use pmed::postgres::{Cluster, Durability};

use crate::site::Site;
use crate::support::{Run, free_port, isolated};

/// The manual's two recipes, a client's certificate under a password, and a stranger's authority.
const RECIPES: &str = r#"set -e
    new='-new -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256'
    for name in own stranger; do
        openssl req $new -x509 -days 2 -subj /CN=localhost -keyout $name.key -out $name.crt
    done
    openssl req $new -subj /CN=root -keyout root.key -out root.csr
    echo basicConstraints=critical,CA:true >ca.cnf
    openssl x509 -req -in root.csr -days 2 -extfile ca.cnf -signkey root.key -out root.crt
    for pair in signed:localhost numbered:127.0.0.1 client:pmed; do
        name=${pair%:*}
        openssl req $new -subj "/CN=${pair#*:}" -keyout $name.key -out $name.csr
        openssl x509 -req -in $name.csr -days 2 -CA root.crt -CAkey root.key -CAcreateserial \
            -out $name.crt
    done
    openssl pkey -in client.key -aes128 -passout pass:hush -out locked.key
    cat stranger.crt root.crt >bundle.crt
    chmod 600 *.key"#;

fn serve_with(postgres: &mut Cluster, data: &Path, files: &Path, name: &str, admits: &str) {
    for (from, to) in [(name, "server"), ("root", "root")] {
        for kind in ["crt", "key"] {
            let to = data.join(format!("{to}.{kind}"));
            fs::copy(files.join(format!("{from}.{kind}")), &to).unwrap();
            chown(to, Some(fs::metadata(data).unwrap().uid()), None).unwrap();
        }
    }
    fs::write(data.join("postgresql.auto.conf"), "ssl = on\nssl_ca_file = 'root.crt'\n").unwrap();
    let (kind, method) = admits.split_once(' ').unwrap();
    fs::write(data.join("pg_hba.conf"), format!("{kind} all all 127.0.0.1/32 {method}\n")).unwrap();
    postgres.restart().unwrap();
}

#[tokio::test]
async fn a_connection_is_made_exactly_when_psql_makes_one() {
    let (folder, site) = (tempfile::tempdir().unwrap(), Site::on(String::new()));
    let (files, data) = (site.dir.path(), folder.path().join("data"));
    Command::new("sh").args(["-c", RECIPES]).current_dir(files).run().ok();
    let mut postgres = Cluster::start(folder.path(), Durability::Scratch).unwrap();
    let (plain, psql) = (postgres.url("postgres"), postgres.program("psql"));
    let url = |options: &str| {
        let options = options.replace("=./", &format!("={}/", files.display()));
        plain.replace("disable", &format!("{options}&hostaddr=127.0.0.1"))
    };
    let client = "require&sslcert=./client.crt&sslkey=./locked.key&sslpassword";
    let (right_password, wrong_password) = (format!("{client}=hush"), format!("{client}=loud"));
    let cases: [(_, _, &[(&str, bool)]); 5] = [
        (
            "own",
            "hostssl scram-sha-256",
            &[
                ("disable", false),
                ("allow", true),
                ("prefer", true),
                ("require&sslrootcert=./own.crt", true),
                ("require&sslrootcert=./stranger.crt", false),
                ("verify-full&sslrootcert=./own.crt&host=localhost", true),
            ],
        ),
        (
            "signed",
            "hostssl scram-sha-256",
            &[
                ("prefer", true),
                ("prefer&sslrootcert=./stranger.crt", false),
                ("verify-ca&sslrootcert=./root.crt&host=other.invalid", true),
                ("verify-full&sslrootcert=./bundle.crt&host=localhost", true),
                ("verify-full&sslrootcert=./root.crt&host=other.invalid", false),
                ("verify-full&sslrootcert=./root.crt", false),
                ("verify-full&host=localhost", false),
            ],
        ),
        ("signed", "hostnossl scram-sha-256", &[("prefer", true), ("require", false)]),
        (
            "signed",
            "hostssl cert",
            &[("require", false), (&right_password, true), (&wrong_password, false)],
        ),
        ("numbered", "hostssl scram-sha-256", &[("verify-full&sslrootcert=./root.crt", true)]),
    ];
    for (certificate, admits, cases) in cases {
        serve_with(&mut postgres, &data, files, certificate, admits);
        for &(options, connects) in cases {
            let theirs = isolated(&psql).args(["-Xwc", "select", &url(options)]).run();
            assert_eq!(theirs.code == Some(0), connects, "psql, {options}: {theirs:?}");
            let ours = pmed::cp::connect(&url(options), 1).await;
            assert_eq!(ours.is_ok(), connects, "{certificate}, {options}: {ours:?}");
        }
    }

    // The system's authorities count, unless one is named.
    let worker = |options| {
        let mut worker = site.platform("worker", &format!("http://127.0.0.1:{}", free_port()));
        worker.env("DATABASE_URL", url(options)).env("SSL_CERT_FILE", site.path("root.crt"));
        worker
    };
    site.start(worker("verify-full&sslrootcert=system"), &[]).await;
    worker("verify-full&sslrootcert=./stranger.crt").run().fails(1, "its certificate is refused");
}
