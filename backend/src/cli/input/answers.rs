//! Reading a file with the flags' answers, and with those that this device has kept.

use std::path::Path;

use anyhow::{Context, Result};
use pmed_model::v2::Form;
use pmed_readings::v2::{Asked, Choice, FileReadings, Memory, read_file};

use super::flags::{ReadingFlags, flag};
use super::opening::open;
use crate::cli::terminal::{note, one_line};
use crate::cli::{bad_input, files};

const KEPT: &str = "file-answers.json";

pub(super) struct Reader<'a> {
    flags: &'a ReadingFlags,
    form: &'a Form,
    given: Vec<Choice>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(flags: &'a ReadingFlags, form: &'a Form) -> Result<Self> {
        Ok(Self { flags, form, given: flags.choices(form)? })
    }

    pub(super) fn read(&self, path: &Path) -> Result<FileReadings> {
        let changes_memory = self.flags.remember || self.flags.forget;
        // A pipe cannot be read a second time, with an answer.
        if path == "-" || (path.exists() && !path.is_file()) {
            return match changes_memory {
                true => Err(bad_input("--remember and --forget need a file, not a pipe")),
                false => self.read_with(path, &self.given),
            };
        }
        if changes_memory {
            self.change_memory(path)?;
        }
        self.answering(path, self.given.clone(), |asked| {
            let recalled = load()?.recall(asked).map(|(_, choice)| choice.clone());
            recalled.iter().for_each(|it| tell("remembered", path, it, " (--forget drops it)"));
            Ok(recalled)
        })
    }

    /// Goes through the questions that the file raises with no flag.
    fn change_memory(&self, path: &Path) -> Result<()> {
        let (mut memory, mut changes) = (load()?, 0);
        self.answering(path, Vec::new(), |asked| {
            let kept = memory.recall(asked).map(|(_, choice)| choice.clone());
            let given = asked.question().answer_among(&self.given).map(|(_, it)| it.clone());
            match (&kept, &given) {
                (Some(choice), _) if self.flags.forget => {
                    memory.forget(asked);
                    tell("forgotten", path, choice, "");
                }
                (_, Some(choice)) if self.flags.remember => {
                    memory.remember(asked, choice);
                    tell("kept", path, choice, " for files of this layout");
                }
                _ => return Ok(given.or(kept)),
            }
            changes += 1;
            Ok(given.or(kept))
        })?;
        if changes == 0 {
            let verb = if self.flags.forget { "forget" } else { "keep" };
            note(format_args!("{}: there is no answer to {verb}", name(path)));
            return Ok(());
        }
        files::replace_private(&files::home()?.join(KEPT), &serde_json::to_vec(&memory)?)
    }

    /// Reads again for as long as `answer` has something new, since one answer can raise a question.
    fn answering(
        &self,
        path: &Path,
        mut choices: Vec<Choice>,
        mut answer: impl FnMut(&Asked) -> Result<Option<Choice>>,
    ) -> Result<FileReadings> {
        loop {
            let (file, before) = (self.read_with(path, &choices)?, choices.len());
            for asked in Asked::all(&self.flags.account, self.form, &file) {
                let new = answer(&asked)?.filter(|choice| !choices.contains(choice));
                choices.extend(new);
            }
            if choices.len() == before {
                return Ok(file);
            }
        }
    }

    fn read_with(&self, path: &Path, choices: &[Choice]) -> Result<FileReadings> {
        read_file(&name(path), open(path)?, self.form, &choices.iter().cloned().collect())
            .with_context(|| path.display().to_string())
    }
}

fn name(path: &Path) -> String {
    one_line(&path.file_name().unwrap_or(path.as_os_str()).to_string_lossy())
}

fn tell(what: &str, path: &Path, choice: &Choice, more: &str) {
    note(format_args!("{what}: {}: {}{more}", name(path), one_line(&flag(choice))));
}

fn load() -> Result<Memory> {
    let Some(path) = files::home().ok().map(|home| home.join(KEPT)).filter(|it| it.exists()) else {
        return Ok(Memory::default());
    };
    serde_json::from_slice(&files::read(&path)?)
        .with_context(|| format!("cannot read {} (delete it)", path.display()))
}
