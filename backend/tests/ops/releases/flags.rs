//! Today's commands and flags, held against each release's.

use std::collections::BTreeSet;

use clap::{Arg, Command};

use super::{FLAGS, read_each};

/// What scripts may rely on, one fact to a line. A release may add facts, but no demands.
pub(super) fn facts(mut command: Command) -> BTreeSet<String> {
    command.build();
    let mut facts = BTreeSet::new();
    collect(&command, "pmed", &mut facts);
    facts
}

fn collect(command: &Command, path: &str, facts: &mut BTreeSet<String>) {
    facts.insert(path.into());
    for arg in command.get_arguments().filter(|arg| arg.get_id() != "help") {
        let mut about = vec![String::new()];
        about.extend(arg.get_short().map(|short| format!(" is also -{short}")));
        about.extend(arg.get_env().map(|variable| format!(" reads {}", variable.display())));
        let action = arg.get_action();
        if action.takes_values() {
            about.push(" takes a value".into());
            let (defaults, values) = (arg.get_default_values(), arg.get_possible_values());
            about.extend(defaults.iter().map(|value| format!(" defaults to {}", value.display())));
            about.extend(values.iter().map(|value| format!(" accepts {}", value.get_name())));
        } else {
            about.push(" takes no value".into());
        }
        about.extend(matches!(action, clap::ArgAction::Append).then(|| " repeats".into()));
        for spelling in spellings(arg) {
            facts.extend(about.iter().map(|fact| format!("{path} {spelling}{fact}")));
        }
        facts.extend(arg.is_required_set().then(|| demand(path, [arg])));
    }
    for group in command.get_groups().filter(|group| group.is_required_set()) {
        let is_member = |arg: &&Arg| group.get_args().any(|id| id == arg.get_id());
        facts.insert(demand(path, command.get_arguments().filter(is_member)));
    }
    facts.extend(command.is_subcommand_required_set().then(|| format!("{path}{NEEDS}COMMAND")));
    for below in command.get_subcommands().filter(|below| below.get_name() != "help") {
        for name in below.get_all_aliases().chain([below.get_name()]) {
            collect(below, &format!("{path} {name}"), facts);
        }
    }
}

const NEEDS: &str = " needs one of: ";

fn demand<'a>(path: &str, args: impl IntoIterator<Item = &'a Arg>) -> String {
    format!("{path}{NEEDS}{}", args.into_iter().flat_map(spellings).collect::<Vec<_>>().join(" "))
}

fn spellings(arg: &Arg) -> Vec<String> {
    let longs = arg.get_long().into_iter().chain(arg.get_all_aliases().unwrap_or_default());
    let position = arg.get_index().map(|index| format!("<{index}>"));
    longs.map(|long| format!("--{long}")).chain(position).collect()
}

fn breaks(old: &BTreeSet<String>, new: &BTreeSet<String>) -> Vec<String> {
    let lost = old.difference(new).filter(|fact| !fact.contains(NEEDS));
    // Whoever met a released demand meets one that has only gained alternatives.
    let was_met = |path: &str, ways: &str| {
        let mut before = old.iter().filter_map(|fact| fact.strip_prefix(path)?.strip_prefix(NEEDS));
        before.any(|before| before.split(' ').all(|way| ways.split(' ').any(|one| one == way)))
    };
    let demanded = new.iter().filter(|fact| {
        fact.split_once(NEEDS)
            .is_some_and(|(path, ways)| old.contains(path) && !was_met(path, ways))
    });
    let lost = lost.map(|fact| format!("lost: {fact}"));
    lost.chain(demanded.map(|fact| format!("new: {fact}"))).collect()
}

#[test]
fn every_released_flag_is_still_there() {
    let today = facts(pmed::cli::definition());
    for released in read_each(FLAGS) {
        assert_eq!(breaks(&serde_json::from_value(released).unwrap(), &today), [""; 0]);
    }
}

#[test]
fn removals_and_new_demands_are_found_and_additions_pass() {
    let flag = |name: &'static str| Arg::new(name).long(name);
    let with = |args: &[Arg]| facts(Command::new("pmed").args(args));
    let old = with(&[flag("top").default_value("3")]);
    let after = |args: &[Arg]| breaks(&old, &with(args));
    assert!(after(&[]).contains(&"lost: pmed --top".into()));
    assert_eq!(after(&[flag("top").default_value("5")]), ["lost: pmed --top defaults to 3"]);
    let renamed = flag("plans").alias("top").default_value("3");
    assert_eq!(after(&[renamed.clone(), flag("days")]), [""; 0]);
    assert_eq!(after(&[renamed, flag("days").required(true)]), ["new: pmed needs one of: --days"]);
}
