//! `pmed bench`: this machine against the paper and against the floor.

mod chart;
mod deployment;
mod floor;
mod graphs;
mod line;
mod machine;
mod paillier;
mod paper;
mod paths;
mod platform;
mod queries;
mod rig;
mod table;
mod workloads;

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::ValueEnum;
use pmed_crypto::PublicParams;

use self::line::Line;
use self::machine::Machine;
use self::rig::Rig;
use self::table::Section;
use super::terminal;

#[derive(clap::Args)]
#[command(after_help = "Every timed answer is checked. Run it on an idle machine.")]
pub(super) struct Args {
    /// The parts to run, with commas between them. All of them take about five minutes on two cores
    #[arg(long, value_name = "PARTS", value_delimiter = ',')]
    only: Vec<Part>,
    /// How often to repeat a short measurement. The median is reported
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u8).range(1..=25))]
    runs: u8,
    /// The size of the keys
    #[arg(long, value_name = "N", default_value_t = PublicParams::DEFAULT_BITS)]
    key_bits: usize,
    #[command(flatten)]
    line: Line,
    /// Print the figures as JSON
    #[arg(long)]
    json: bool,
    /// Also draw the main figures, as SVG
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    /// One partial decryption and one garbled AND
    Floor,
    /// 100, 1,000 and 10,000 paths of 50 states, for 5 days, and the first with scores and alerts
    Pathways,
    /// Pathways with loops, and one with 3^39 paths
    Graphs,
    /// The headline, loops and a genome, across a link with a bandwidth and a delay
    Link,
    /// The headline with bound records and with unbound ones
    Binding,
    /// The paper's P-Gene table, and a probe against a whole viral genome
    Gene,
    /// The paper's grid of paths, states and days
    Grid,
    /// The paper's table for finding paths
    Tpt,
    /// The pathways with 3072-bit keys
    LongKeys,
    /// 1, 8 and 32 patients at once, through Postgres, the queue and both servers
    Platform,
    /// One patient's queries, with 100 and with 100,000 patients in the database
    Population,
    /// The Paillier engine's comparison and product
    PaillierPieces,
    /// The paper's example and the headline on the Paillier engine, which takes minutes
    Paillier,
    /// What the Paillier engine's CSP can learn from a comparison
    Leakage,
}

impl Part {
    fn name(self) -> String {
        self.to_possible_value().expect("none is skipped").get_name().into()
    }
}

pub(super) async fn run(args: Args) -> Result<()> {
    let machine = Machine::this();
    if !machine.optimised {
        terminal::warn("this is a debug build, so these figures are not the product's");
    }
    let rig = {
        let _spinner = terminal::progress("Making keys");
        Rig::start(args.key_bits, None).await?
    };
    if !args.json {
        let Machine { processor, cores, release, .. } = &machine;
        let (processor, bits) = (processor.as_deref().unwrap_or("this machine"), args.key_bits);
        terminal::print(format_args!(
            "# P-Med {release} on {processor}, {cores} cores, {bits}-bit keys\n"
        ))?;
    }
    let mut report = serde_json::json!({ "machine": machine });
    for &part in Part::value_variants()
        .iter()
        .filter(|part| args.only.is_empty() || args.only.contains(part))
    {
        let spinner = terminal::progress(&format!("Measuring {}", part.name()));
        let section = measure(part, &rig, &args).await?;
        drop(spinner);
        report[part.name().replace('-', "_")] = section.json;
        if !args.json {
            terminal::print(section.text)?;
        }
    }
    if args.json {
        terminal::print_json(&report)?;
    }
    args.chart.map_or(Ok(()), |path| {
        std::fs::write(&path, chart::svg(&report))
            .with_context(|| format!("cannot write {}", path.display()))
    })
}

async fn measure(part: Part, rig: &Rig, args: &Args) -> Result<Section> {
    let runs = args.runs.into();
    match part {
        Part::Floor => rig.floor.section(),
        Part::Pathways => {
            let workloads = [workloads::pathways()?, vec![workloads::headline_with_rules()?]];
            queries::garbled(rig, "Pathways", &workloads.concat(), runs).await
        }
        Part::Gene => {
            let workloads = [workloads::gene_table()?, vec![workloads::genome()?]].concat();
            queries::garbled(rig, "P-Gene", &workloads, runs).await
        }
        Part::Graphs => queries::garbled(rig, "Graphs", &graphs::all()?, runs).await,
        Part::Link => {
            let Line { megabits, round_trip } = args.line;
            let title = format!("At {megabits} Mbit/s and a round trip of {round_trip} ms");
            let rig = Rig::start(args.key_bits, Some(args.line)).await?;
            let (plain, with_rules) = (workloads::headline()?, workloads::headline_with_rules()?);
            let workloads = [plain, with_rules, graphs::small_loops()?, workloads::genome()?];
            queries::garbled(&rig, &title, &workloads, runs).await
        }
        Part::Binding => queries::binding(rig, runs).await,
        Part::Population => platform::population(args.key_bits, runs).await,
        Part::Grid => queries::grid(rig, runs).await,
        Part::Tpt => paths::section(runs),
        Part::LongKeys => {
            let title = "Pathways with 3072-bit keys";
            queries::garbled(&Rig::start(3072, None).await?, title, &workloads::pathways()?, runs)
                .await
        }
        Part::PaillierPieces => paillier::pieces(args.key_bits),
        Part::Paillier => paillier::queries(rig, runs).await,
        Part::Leakage => paillier::what_the_csp_learns(args.key_bits),
        Part::Platform => platform::section(args.key_bits, runs).await,
    }
}
