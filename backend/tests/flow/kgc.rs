//! The key ceremony's command.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use pmed::keys::{Ceremony, ShortKeys};
use tempfile::TempDir;

use crate::support::{Run, pmed};

#[test]
fn the_ceremony_writes_private_files_and_never_overwrites_one() {
    let scratch = TempDir::new().unwrap();
    let dir = scratch.path().join("new/keys");
    let init = |flags: &[&str]| pmed().args(["kgc", "init", "--dir"]).arg(&dir).args(flags).run();
    let short = ["--key-bits", "512", "--allow-short-keys"];

    init(&["--key-bits", "1024"]).fails(2, "too short");
    init(&["--key-bits", "2049"]).fails(2, "2049");
    assert!(!dir.exists());

    let printed = init(&short).ok();
    let ceremony = Ceremony::load(&dir, ShortKeys::Allow).unwrap();
    assert!(printed.contains(&ceremony.cp.system().fingerprint()), "{printed}");
    for (file, holder) in [("cp.key", "the CP"), ("csp.key", "the CSP"), ("kgc.key", "the admin")] {
        assert_eq!(fs::metadata(dir.join(file)).unwrap().permissions().mode() & 0o777, 0o600);
        assert!(printed.lines().any(|line| line.contains(file) && line.contains(holder)));
    }

    let marked = ["\u{FEFF}".into(), fs::read_to_string(dir.join("cp.key")).unwrap()].concat();
    fs::write(dir.join("cp.key"), marked).unwrap();
    assert_eq!(Ceremony::load(&dir, ShortKeys::Allow).unwrap().cp.system(), ceremony.cp.system());

    // Two files have been handed over. The last must not end up beside another system's.
    let kept = fs::read(dir.join("kgc.key")).unwrap();
    fs::remove_file(dir.join("cp.key")).unwrap();
    fs::remove_file(dir.join("csp.key")).unwrap();
    init(&short).fails(2, "never overwritten");
    assert_eq!(fs::read(dir.join("kgc.key")).unwrap(), kept);
    assert_eq!(fs::read_dir(&dir).unwrap().count(), 1);
}
