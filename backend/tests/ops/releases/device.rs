//! The command line on a patient's device.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::site::Site;
use crate::support::{Run, pmed};

/// What every release keeps of a server: the pinned keys, and a sign-in with its vault.
const FILES: [(&str, &str); 2] =
    [("pin.json", "pin.json"), ("sign-in.json", "sign-ins/patient.json")];

pub(super) struct Device<'a> {
    pub(super) site: &'a Site,
    pub(super) url: &'a str,
}

impl Device<'_> {
    pub(super) fn command(&self) -> Command {
        let mut command = pmed();
        command.env("PMED_HOME", self.home()).env("PMED_SERVER", self.url);
        command
    }

    pub(super) fn sign_in(&self, username: &str, password: &str) {
        let mut command = self.command();
        command.args(["account", "sign-in", username]).env("PMED_PASSWORD", password).run().ok();
    }

    pub(super) fn home(&self) -> PathBuf {
        self.site.path("home")
    }

    pub(super) fn server_folder(&self) -> PathBuf {
        fs::read_dir(self.home().join("servers")).unwrap().next().unwrap().unwrap().path()
    }

    pub(super) fn keep(&self, release: &Path) {
        for (kept, place) in FILES {
            let bytes = fs::read(self.server_folder().join(place)).unwrap();
            fs::write(release.join(kept), bytes).unwrap();
        }
    }

    pub(super) fn restore(&self, release: &Path) {
        // The folder is named after the server's address, which differs from run to run.
        self.command().args(["account", "server"]).run().ok();
        fs::create_dir_all(self.server_folder().join("sign-ins")).unwrap();
        for (kept, place) in FILES {
            let bytes = fs::read(release.join(kept)).unwrap();
            fs::write(self.server_folder().join(place), bytes).unwrap();
        }
    }
}
