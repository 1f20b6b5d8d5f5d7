//! Each organisation can audit and deploy its server without the other's code, or the users'.

use std::collections::BTreeSet;
use std::process::Command;

use crate::support::{Run, checkout};

/// Every package that goes into building this one, with all its features.
fn dependencies(package: &str) -> BTreeSet<String> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(checkout("")).args(["tree", "--frozen", "--all-features", "-p", package]);
    cargo.env_remove("CARGO_RESOLVER_FEATURE_UNIFICATION");
    let tree = cargo.args(["--edges", "normal,build", "--prefix", "none"]).run().ok();
    tree.lines().skip(1).filter_map(|line| line.split(' ').next()).map(Into::into).collect()
}

#[track_caller]
fn assert_apart(package: &str, from: &[&str]) {
    let dependencies = dependencies(package);
    assert!(dependencies.contains("pmed-link"), "the tree was not understood: {dependencies:?}");
    let found: Vec<_> = from.iter().filter(|name| dependencies.contains(**name)).collect();
    assert!(found.is_empty(), "{package} must not depend on {found:?}");
}

#[test]
fn the_csp_has_no_database_and_none_of_the_other_parties() {
    let storage = ["sqlx", "sqlx-core"];
    let parties = ["pmed-cp", "pmed-client", "pmed-readings", "reqwest"];
    assert_apart("pmed-csp", &[&storage[..], &parties].concat());
}

#[test]
fn the_cp_has_none_of_the_other_parties() {
    assert_apart("pmed-cp", &["pmed-csp", "pmed-client", "pmed-readings"]);
}
