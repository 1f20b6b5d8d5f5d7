//! The benchmark runs to its end, which means that its answers were right. No time is asserted.

use std::fs;

use tempfile::TempDir;

use crate::support::{Run, pmed};

#[test]
fn the_benchmark_measures_on_loopback_and_across_a_link() {
    let scratch = TempDir::new().unwrap();
    let chart = scratch.path().join("speed.svg");
    let mut bench = pmed();
    bench.args(["bench", "--only", "pathways,link", "--key-bits", "512", "--runs", "1", "--json"]);
    let report = bench.args(["--link-mbits", "1000", "--chart"]).arg(&chart).run().json();

    let (near, far) = (&report["pathways"][0], &report["link"][0]);
    assert_eq!([&near["name"], &far["name"]], ["headline"; 2]);
    assert_eq!([&near["rounds"], &far["rounds"]], [2; 2]);
    assert!(near["and_gates"].as_u64() > Some(0) && near["and_gates"] == far["and_gates"]);
    assert!(fs::read_to_string(chart).unwrap().contains("10,000 paths"));
}
