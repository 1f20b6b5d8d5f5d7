//! The command line's surface. Scripts depend on it, so a change must be made on purpose.

use std::fmt::Write;
use std::process::Stdio;

use crate::support::{Run, pmed};

/// Appends the help of `path` and of every command under it.
fn all_help(path: &[&str], pages: &mut String) {
    let help = pmed().args(path).arg("-h").run().ok();
    // Every command in a group repeats the group's common options.
    let own = help.split_once("\nCommon options:").filter(|_| path.len() > 1);
    let page = own.map_or(help.as_str(), |(own, _)| own);
    writeln!(pages, "$ pmed {} -h\n{page}", path.join(" ")).unwrap();
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names =
        listed.take_while(|line| !line.is_empty()).filter_map(|line| line[2..].split(' ').next());
    for name in names.filter(|name| !["", "help"].contains(name)) {
        all_help(&[path, &[name]].concat(), pages);
    }
}

#[test]
fn help() {
    for command in ["account", "patient", "hospital", "admin", "demo", "kgc"] {
        let mut pages = String::new();
        all_help(&[command], &mut pages);
        insta::assert_snapshot!(command, pages);
    }
}

#[test]
fn a_wrong_command_line_is_bad_input() {
    pmed().run().fails(2, "pmed demo");
    pmed().arg("patiant").run().fails(2, "'patient'");
    pmed().args(["account", "sign-in", "kim", "--password", "x"]).run().fails(2, "--password-file");
    pmed().args(["demo", "--engine", "clear"]).run().fails(2, "garbled, paillier");
}

#[test]
fn a_closed_pipe_is_no_error_and_a_full_disk_is() {
    let scratch = tempfile::TempDir::new().unwrap();
    let print_to = |name: &str, stdout: Stdio| {
        let mut command = pmed();
        command.args(["kgc", "init", "--key-bits", "512", "--allow-short-keys", "--dir"]);
        command.arg(scratch.path().join(name)).stdout(stdout).run()
    };
    let (_, closed) = std::io::pipe().unwrap();
    let ran = print_to("first", closed.into());
    assert_eq!((ran.code, ran.stderr.as_str()), (Some(0), ""));
    if let Ok(full) = std::fs::File::options().write(true).open("/dev/full") {
        print_to("second", full.into()).fails(1, "cannot write the result");
    }
}
