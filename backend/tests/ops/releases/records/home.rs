//! What the command line keeps beside a sign-in: the device's name, the emergency words, the
//! diary's revision and the answers to a file's questions.

use std::fs;
use std::path::{Path, PathBuf};

use pmed_client::Session;

use super::pathway::{NAME, Pathway};
use crate::releases::device::Device;
use crate::support::Run;

const NAME_FILE: &str = "device.json";
/// It cannot be read until someone says whose rows count.
const TABLE: &str = "Date,Family Members,Systolic,Diastolic\n\
                     2026-03-03,Ann,131,82\n2026-03-03,Bob,152,95\n";

/// Each file's name in a release's folder, and its place on the device.
fn places(
    device: &Device<'_>,
    patient: &Session,
    pathway: &Pathway,
) -> [(&'static str, PathBuf); 4] {
    let (home, server) = (device.home(), device.server_folder());
    [
        (NAME_FILE, server.join("device.json")),
        ("emergency.json", server.join("emergency/patient.json")),
        ("diary-revision.json", home.join("diaries").join(patient.diary_name(pathway.id))),
        ("file-answers.json", home.join("file-answers.json")),
    ]
}

fn record(device: &Device<'_>, flags: &[&str]) -> String {
    let table = device.home().with_file_name("table.csv");
    fs::write(&table, TABLE).unwrap();
    let mut command = device.command();
    command.args(["patient", "record", NAME, "--findings", "none"]).arg(table).args(flags);
    let ran = command.run();
    assert_eq!(ran.code, Some(0), "{ran:#?}");
    ran.stderr
}

pub(super) fn keep(device: &Device<'_>, patient: &Session, pathway: &Pathway, release: &Path) {
    record(device, &["--only=Family Members=Ann", "--remember"]);
    for (kept, place) in places(device, patient, pathway) {
        fs::write(release.join(kept), fs::read(place).unwrap()).unwrap();
    }
}

/// Call it before the diary is written to.
pub(super) fn restore(device: &Device<'_>, patient: &Session, pathway: &Pathway, release: &Path) {
    for (kept, place) in places(device, patient, pathway) {
        fs::create_dir_all(place.parent().unwrap()).unwrap();
        fs::write(place, fs::read(release.join(kept)).unwrap()).unwrap();
    }
    let run = |arguments: &[&str]| device.command().args(arguments).run();
    // This opens no form, so the words can come only from the file.
    run(&["patient", "result", &uuid::Uuid::nil().to_string()])
        .fails(2, &pathway.form().emergency.unwrap());
    run(&["patient", "diary", NAME]).fails(1, "--accept-older");
}

pub(super) fn use_again(device: &Device<'_>, password: &str, release: &Path) {
    assert!(record(device, &[]).contains("remembered: table.csv"));
    device.sign_in("patient", password);
    let name = |folder: &Path| {
        serde_json::from_slice::<serde_json::Value>(&fs::read(folder.join(NAME_FILE)).unwrap())
            .unwrap()["content"]
            .take()
    };
    assert_eq!(name(&device.server_folder()), name(release));
}
