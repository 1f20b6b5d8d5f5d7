//! No files of a crate import each other in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use regex_lite::Regex;

use crate::support::checkout;

/// The paths that each module of a crate names, by the module's own path: `crate::store::jobs`.
type Imports = BTreeMap<String, Vec<String>>;

fn paths(source: &str) -> Vec<String> {
    let regex = |pattern| Regex::new(pattern).unwrap();
    let ignored = regex(r"//.*|pub\(in .*?\)| as \w+|(?s)#\[cfg\(test\)\]\s*mod \w+ \{.*");
    let source = ignored.replace_all(source, "");
    let (named, group) = (r"\buse ([^;]+);|\b((?:crate|super)(?:::\w+)+)", r"([\w:]*)\{([^{}]*)\}");
    let (named, group) = (regex(named), regex(group));
    let mut paths = Vec::new();
    for found in named.captures_iter(&source) {
        let mut tree: String = found.get(1).or(found.get(2)).unwrap().as_str().into();
        tree.retain(|c| !c.is_whitespace());
        while let Some(inner) = group.captures(&tree) {
            let items = inner[2].split_terminator(',').map(|item| format!("{}{item}", &inner[1]));
            tree = tree.replacen(&inner[0], &items.collect::<Vec<_>>().join(","), 1);
        }
        paths.extend(tree.split(',').map(String::from));
    }
    paths
}

fn read(folder: &Path, module: &str, imports: &mut Imports) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = match path.file_stem().unwrap().to_str().unwrap() {
            "lib" | "mod" => module.into(),
            stem => format!("{module}::{stem}"),
        };
        if path.is_dir() {
            read(&path, &name, imports);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            imports.insert(name, paths(&fs::read_to_string(path).unwrap()));
        }
    }
}

/// The module that defines what `path` names in `from`, past any re-export by name.
fn origin(imports: &Imports, from: &str, path: &str) -> Option<String> {
    let mut module = from.to_owned();
    for (index, part) in path.split("::").enumerate() {
        match part {
            "crate" => module = part.into(),
            "self" => {}
            "super" => module.truncate(module.rfind("::")?),
            _ if imports.contains_key(&format!("{module}::{part}")) => {
                module += &format!("::{part}")
            }
            _ if index == 0 => return None,
            _ => {
                let own = &imports[&module];
                let is_child = |name: &str| imports.contains_key(&format!("{module}::{name}"));
                return match own.iter().find(|other| other.ends_with(&format!("::{part}"))) {
                    Some(other) if other != path => origin(imports, &module, other),
                    _ if own.iter().any(|all| all.strip_suffix("::*").is_some_and(is_child)) => {
                        None
                    }
                    _ => Some(module),
                };
            }
        }
    }
    Some(module)
}

fn circles(imports: &Imports) -> Vec<String> {
    let targets = |(from, paths): (&String, &Vec<String>)| {
        let all = paths.iter().filter_map(|path| origin(imports, from, path));
        all.filter(|to| to != from).collect::<BTreeSet<_>>()
    };
    let edges: BTreeMap<_, _> = imports.iter().map(|entry| (entry.0, targets(entry))).collect();
    let reaches_itself = |start: &&String| {
        let (mut seen, mut todo) = (BTreeSet::new(), vec![*start]);
        while let Some(module) = todo.pop() {
            todo.extend(edges[module].iter().filter(|to| seen.insert(*to)));
        }
        seen.contains(*start)
    };
    imports.keys().filter(reaches_itself).cloned().collect()
}

#[test]
fn no_files_import_each_other() {
    let mut found = Vec::new();
    for parent in ["", "backend", "crates", "frontend"] {
        for entry in fs::read_dir(checkout(parent)).unwrap().map(Result::unwrap) {
            let (source, mut imports) = (entry.path().join("src"), Imports::new());
            if source.is_dir() {
                read(&source, "crate", &mut imports);
                let name = entry.file_name();
                found.extend(circles(&imports).iter().map(|one| format!("{name:?} {one}")));
            }
        }
    }
    assert!(found.is_empty(), "these are in circles: {found:#?}");
}

#[test]
fn a_circle_through_a_re_export_is_found() {
    let with = |b: &str| {
        let files =
            [("crate", "pub use a::A;"), ("crate::a", "use super::{b::B};"), ("crate::b", b)];
        circles(&files.map(|(module, source)| (module.into(), paths(source))).into())
    };
    assert_eq!(with("fn f(_: crate::A) {}"), ["crate::a", "crate::b"]);
    assert_eq!(with("use std::fs; // use crate::A;"), [""; 0]);
}
