//! `pmed try`: one query, with no account or database.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use anyhow::{Context, Result};
use pmed_client::api::Engine;
use pmed_crypto::PublicParams;
use pmed_model::v2::{Answer, Input, Intake, Model};
use pmed_server::blocking;
use serde::Serialize;

use super::check::Checkup;
use super::input::FindingsDay;
use super::show::{Shown, emergency_words};
use super::{failure, files, input, terminal};
use crate::keys::{Ceremony, ShortKeys};
use crate::trial::Trial;

#[derive(clap::Args)]
pub(super) struct Args {
    /// A pathway or a DNA pattern, as JSON
    model: PathBuf,
    /// The patient's readings, in any format that `pmed readings` takes, or a DNA sample
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<PathBuf>,
    /// How the servers compute
    #[arg(long, value_enum, default_value_t)]
    engine: Choice,
    /// The size of the keys that are made for this query
    #[arg(long, value_name = "N", default_value_t = PublicParams::DEFAULT_BITS)]
    key_bits: usize,
    /// Use the keys that `pmed kgc init` wrote to this folder, which saves making new ones
    #[arg(long, value_name = "DIR", conflicts_with = "key_bits")]
    keys: Option<PathBuf>,
    /// Print the answer as JSON
    #[arg(long)]
    json: bool,
    /// Add the time, rounds and bytes that the servers took
    #[arg(long)]
    stats: bool,
    #[command(flatten)]
    input: input::Args,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Choice {
    /// Garbled circuits, in two rounds
    #[default]
    Garbled,
    /// The paper's sub-protocols, which are far slower
    Paillier,
    /// The same steps with no encryption
    Clear,
}

#[derive(Serialize)]
struct Cost {
    query_seconds: f64,
    rounds: usize,
    bytes: u64,
}

#[derive(Serialize)]
struct Printed<'a> {
    #[serde(flatten)]
    answer: &'a Answer,
    #[serde(skip_serializing_if = "Option::is_none")]
    stats: Option<Cost>,
}

pub(super) async fn run(args: Args) -> Result<()> {
    let model = files::read_model(&args.model)?;
    let name = || args.model.display().to_string();
    Checkup::quick(&model).with_context(name)?.warnings.iter().for_each(terminal::warn);
    let intake = model.intake()?;
    let emergency = intake.form().and_then(|form| form.emergency.as_deref()).map(emergency_words);
    ask(&args, &model, &intake).await.map_err(|error| failure::followed_by(error, emergency))
}

async fn ask(args: &Args, model: &Model, intake: &Intake) -> Result<()> {
    let input = args.input.load(&args.inputs, intake, FindingsDay::Newest)?;
    // Bad input is refused before the wait for keys.
    let sent = intake.encode(&input)?.sent;

    let (answer, cost) = match args.engine {
        Choice::Garbled => encrypted(args, model, &input, Engine::Garbled).await?,
        Choice::Paillier => encrypted(args, model, &input, Engine::Paillier).await?,
        Choice::Clear => {
            let started = Instant::now();
            let answer = pmed_protocol::v2::answer_in_clear(model, &input)?;
            (answer, Cost { query_seconds: started.elapsed().as_secs_f64(), rounds: 0, bytes: 0 })
        }
    };
    let shown = Shown::new(&answer, intake.form().zip(sent.as_ref())).with_input(&input);
    if args.json {
        shown.cautions().iter().for_each(terminal::note);
        return terminal::print_json(&Printed {
            answer: &answer,
            stats: args.stats.then_some(cost),
        });
    }
    terminal::print(shown.text())?;
    if args.stats {
        let Cost { query_seconds, rounds, bytes } = cost;
        let megabytes = bytes as f64 / 1e6;
        terminal::print(format_args!(
            "\nThe query took {query_seconds:.3} s, {rounds} rounds and {megabytes:.2} MB."
        ))?;
    }
    Ok(())
}

async fn encrypted(
    args: &Args,
    model: &Model,
    input: &Input,
    engine: Engine,
) -> Result<(Answer, Cost)> {
    let bits = args.key_bits;
    let ceremony = match &args.keys {
        Some(dir) => Ceremony::load(dir, ShortKeys::Allow)?,
        None => {
            let _spinner = terminal::progress(&format!("Making {bits}-bit keys"));
            blocking(move || Ceremony::run(bits)).await?
        }
    };
    let bits = ceremony.cp.system().paillier.bits();
    if bits < PublicParams::DEFAULT_BITS {
        terminal::warn(format_args!(
            "{bits}-bit keys are for trying things out; they are too short for real data"
        ));
    }
    let bar = terminal::progress("Encrypting and publishing");
    let shown = bar.downgrade();
    let progress = Arc::new(move |round: u32, rounds: u32| {
        if let Some(bar) = shown.upgrade() {
            bar.set_message(format!("Computing round {round} of {rounds}"));
            terminal::advance(&bar, round.saturating_sub(1).into(), rounds.into());
        }
    });
    let (answer, stats) =
        Trial::start(ceremony).await?.run_v2(model, input, engine, progress).await?;
    Ok((
        answer,
        Cost { query_seconds: stats.seconds, rounds: stats.rounds(), bytes: stats.bytes() },
    ))
}
