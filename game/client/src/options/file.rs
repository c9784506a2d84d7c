//! The settings file. Only what the player changes is written, into the file as it then stands, so their comments
//! survive and flags are never saved. A file with a bad line is read as far as it can be, and never written.

use std::io;
use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;

use halfspace_engine::text::decode_text;
use halfspace_replay::Storage;
use toml_edit::{Array, Document, DocumentMut, Item, TableLike, Value};

use super::{Options, SETTINGS};
use crate::input::Button;
use crate::{Action, Bindings};

const BINDINGS: &str = "bindings";
const MODS: (&str, &str) = ("mods", "enabled");
/// A file with more bad lines than this is not a settings file, and more reports would help nobody.
const MAX_FAULTS: usize = 20;
/// Some fifty times a file with every option in it.
const MAX_BYTES: usize = 128 << 10;

/// Where the options are kept, if anywhere.
pub struct SettingsFile {
    storage: Rc<dyn Storage>,
    path: Option<PathBuf>,
}

impl SettingsFile {
    /// The file in the user's folder for settings, if they have one.
    pub fn in_folder(storage: Rc<dyn Storage>, folder: Option<PathBuf>) -> Self {
        Self { storage, path: folder.map(|folder| folder.join("settings.toml")) }
    }

    /// The options, with defaults for what is missing or wrong; and what is wrong, each as `file:line: cause`.
    pub fn read(&self) -> (Options, Vec<String>) {
        match self.text() {
            Ok(text) => {
                let (options, faults) = parse(&text);
                (options, faults.iter().map(|(line, cause)| format!("{}:{line}: {cause}", self.name())).collect())
            }
            Err(cause) => (Options::default(), vec![format!("{}: {cause}", self.name())]),
        }
    }

    /// Writes what differs between `before` and `after`.
    pub fn keep_changes(&self, before: &Options, after: &Options) -> Result<(), String> {
        let Some(path) = &self.path else { return Ok(()) };
        let explain = |cause: &dyn ToString| format!("{}: {}", self.name(), cause.to_string());
        let text = self.text().map_err(|cause| explain(&cause))?;
        if let Some((line, _)) = parse(&text).1.first() {
            return Err(format!("{}:{line}: this line must be mended first", self.name()));
        }
        let mut document: DocumentMut = text.parse().map_err(|cause| explain(&cause))?;
        for ((section, key, old), (.., mut new)) in values(before).into_iter().zip(values(after)) {
            if old.to_string() != new.to_string() {
                let item = &mut document.entry(section).or_insert_with(toml_edit::table)[key];
                item.as_value().into_iter().for_each(|old| *new.decor_mut() = old.decor().clone());
                *item = new.into();
            }
        }
        self.storage.write(path, document.to_string().as_bytes()).map_err(|cause| explain(&cause))
    }

    /// `options` as a whole file, with a comment for each.
    pub fn describe(options: &Options) -> String {
        let (mut text, mut last_section) = (String::new(), "");
        for (index, (section, key, value)) in values(options).into_iter().enumerate() {
            if std::mem::replace(&mut last_section, section) != section {
                text += &format!("\n[{section}]\n");
            }
            let help = SETTINGS.get(index).map(|setting| format!("  # {}", setting.help)).unwrap_or_default();
            text += &format!("{key} = {value}{help}\n");
        }
        text.trim().to_owned()
    }

    /// Its path, for messages.
    pub fn name(&self) -> String {
        self.path.as_ref().map_or_else(|| "(no settings file)".into(), |path| path.display().to_string())
    }

    fn text(&self) -> io::Result<String> {
        match self.path.as_deref().map(|path| self.storage.read(path)) {
            Some(Ok(bytes)) if bytes.len() > MAX_BYTES => {
                Err(io::Error::other(format!("the file is larger than the limit of {} KB", MAX_BYTES >> 10)))
            }
            Some(Ok(bytes)) => Ok(decode_text(&bytes)),
            Some(Err(cause)) if cause.kind() != io::ErrorKind::NotFound => Err(cause),
            _ => Ok(String::new()),
        }
    }
}

/// Each option's section, key and value: the table's, then the bindings, then the mods.
fn values(options: &Options) -> Vec<(&'static str, &'static str, Value)> {
    let settings = SETTINGS.iter().map(|setting| (setting.section.key(), setting.key, setting.get(options)));
    let names = |action| options.bindings.buttons(action).iter().map(|button| button.name()).collect::<Array>();
    let bindings = Action::ALL.iter().map(|&action| (BINDINGS, action.key(), names(action).into()));
    settings.chain(bindings).chain([(MODS.0, MODS.1, options.mods.iter().collect::<Array>().into())]).collect()
}

/// The options, and each bad line's number and fault.
fn parse(text: &str) -> (Options, Vec<(usize, String)>) {
    let (mut options, mut faults) = (Options::default(), Vec::new());
    if let Some(document) = parse_leniently(text, &mut faults) {
        let mut blame = |table: &dyn TableLike, key: &str, cause: String| {
            faults.push((line_of(document.raw(), table.key(key).and_then(|key| key.span())), cause));
        };
        for (section, item) in document.iter() {
            let Some(table) = item.as_table_like() else {
                blame(document.as_table(), section, unknown("", section));
                continue;
            };
            for (key, item) in table.iter() {
                put(&mut options, section, key, item).unwrap_or_else(|cause| blame(table, key, cause));
            }
        }
    }
    faults.sort();
    faults.truncate(MAX_FAULTS);
    (options, faults)
}

/// Leaves out each line that is not TOML, so that one slip does not cost the player all their settings.
fn parse_leniently(text: &str, faults: &mut Vec<(usize, String)>) -> Option<Document<String>> {
    let mut lines: Vec<&str> = text.lines().collect();
    while faults.len() < MAX_FAULTS {
        let text = lines.join("\n");
        let error = match Document::parse(text.clone()) {
            Ok(document) => return Some(document),
            Err(error) => error,
        };
        let line = line_of(&text, error.span());
        let bad = lines.get_mut(line - 1).map(std::mem::take).filter(|bad| !bad.is_empty());
        if bad.is_none() && !faults.is_empty() {
            break;
        }
        faults.push((line, error.message().escape_debug().to_string()));
        // The keys under a bad heading would be taken for those of the section before.
        if bad.is_some_and(is_heading) {
            lines[line..].iter_mut().take_while(|line| !is_heading(line)).for_each(|line| *line = "");
        }
    }
    None
}

fn is_heading(line: &str) -> bool {
    line.trim_start().starts_with('[')
}

fn line_of(text: &str, span: Option<Range<usize>>) -> usize {
    1 + text.bytes().take(span.map_or(0, |span| span.start)).filter(|&byte| byte == b'\n').count()
}

fn put(options: &mut Options, section: &str, key: &str, item: &Item) -> Result<(), String> {
    let value = item.as_value().ok_or_else(|| unknown(section, key))?;
    let outcome = if let Some(setting) = SETTINGS.iter().find(|it| (it.section.key(), it.key) == (section, key)) {
        setting.put(options, value)
    } else if let Some(&action) = Action::ALL.iter().find(|action| (BINDINGS, action.key()) == (section, key)) {
        let buttons = names(value).and_then(|names| names.iter().map(|name| button(name)).collect());
        buttons.map(|buttons| options.bindings.set(action, buttons))
    } else if (section, key) == MODS {
        names(value).map(|names| options.mods = names)
    } else {
        return Err(unknown(section, key));
    };
    outcome.map_err(|cause| format!("{section}.{key}: {cause}"))
}

/// A list of names, or one name alone.
fn names(value: &Value) -> Result<Vec<String>, String> {
    let listed: Vec<&Value> = value.as_array().map_or(vec![value], |array| array.iter().collect());
    let names: Option<_> = listed.iter().map(|name| name.as_str().map(|name| name.trim().to_owned())).collect();
    names.ok_or_else(|| "it must be a list of names in quotes".into())
}

fn button(name: &str) -> Result<Button, String> {
    match Button::named(name).or_else(|| Button::named(&format!("Key{name}"))) {
        Some(button) if Bindings::RESERVED.contains(&button) => Err(format!("{name} always opens the menu")),
        Some(button) => Ok(button),
        None => Err(format!("there is no button {}", with_guess(name, Button::ALL.iter().map(|it| it.name())))),
    }
}

fn unknown(section: &str, key: &str) -> String {
    let known = values(&Options::default()).into_iter().map(|(section, key, _)| format!("{section}.{key}"));
    format!("there is no setting {}", with_guess(format!("{section}.{key}").trim_start_matches('.'), known))
}

fn without_section(name: &str) -> &str {
    name.rsplit_once('.').map_or(name, |(_, key)| key)
}

fn with_guess(typed: &str, known: impl Iterator<Item = String>) -> String {
    let typed: String = typed.escape_debug().take(80).collect();
    let likeness = |a: &str, b: &str| (strsim::sorensen_dice(&a.to_lowercase(), &b.to_lowercase()) * 100.0) as u32;
    // To be in the same section is no likeness.
    let alike = known.filter(|name| likeness(without_section(&typed), without_section(name)) >= 50);
    match alike.max_by_key(|name| likeness(&typed, name)) {
        Some(guess) => format!("`{typed}`; did you mean `{guess}`?"),
        None => format!("`{typed}`"),
    }
}
