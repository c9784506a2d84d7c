//! Reads and writes `settings.toml`. Only changed options are written, into the file's current text, so comments
//! survive and flags are never saved. A file with a bad line is read as far as possible, and never written.

use std::io;
use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;

use halfspace_engine::text::{closest_match, decode_text, did_you_mean};
use halfspace_replay::Storage;
use toml_edit::{Array, Document, DocumentMut, Item, TableLike, Value};

use super::table::SETTINGS;
use super::values::Options;
use crate::input::{Action, Bindings, Button};

const BINDINGS: &str = "bindings";
const MODS: (&str, &str) = ("mods", "enabled");
/// A file with more bad lines than this is not a settings file, and more reports would help nobody.
const MAX_ERRORS: usize = 20;
/// About fifty times the size of a file with every option in it.
const MAX_BYTES: usize = 128 << 10;

/// The settings file, if the user has a folder for it.
pub struct SettingsFile {
    storage: Rc<dyn Storage>,
    path: Option<PathBuf>,
}

impl SettingsFile {
    /// The file in the user's folder for settings, if they have one.
    pub fn in_folder(storage: Rc<dyn Storage>, folder: Option<PathBuf>) -> Self {
        Self { storage, path: folder.map(|folder| folder.join("settings.toml")) }
    }

    /// The options, with defaults for missing or bad values; and the errors, each as `file:line: cause`.
    pub fn read(&self) -> (Options, Vec<String>) {
        match self.text() {
            Ok(text) => {
                let (options, errors) = parse(&text);
                (options, errors.iter().map(|(line, cause)| format!("{}:{line}: {cause}", self.name())).collect())
            }
            Err(cause) => (Options::default(), vec![format!("{}: {cause}", self.name())]),
        }
    }

    /// Writes what differs between `before` and `after`.
    pub(crate) fn write_changes(&self, before: &Options, after: &Options) -> Result<(), String> {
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
                if let Some(old) = item.as_value() {
                    *new.decor_mut() = old.decor().clone();
                }
                *item = new.into();
            }
        }
        self.storage.write(path, document.to_string().as_bytes()).map_err(|cause| explain(&cause))
    }

    /// `options` as a whole file, with a comment for each.
    pub fn to_toml(options: &Options) -> String {
        let mut text = String::new();
        let mut last_section = "";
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

/// The options, and each error with its line number.
fn parse(text: &str) -> (Options, Vec<(usize, String)>) {
    let mut options = Options::default();
    let mut errors = Vec::new();
    if let Some(document) = parse_leniently(text, &mut errors) {
        let mut add_error = |table: &dyn TableLike, key: &str, cause: String| {
            errors.push((line_of(document.raw(), table.key(key).and_then(|key| key.span())), cause));
        };
        for (section, item) in document.iter() {
            let Some(table) = item.as_table_like() else {
                add_error(document.as_table(), section, unknown("", section));
                continue;
            };
            for (key, item) in table.iter() {
                set_option(&mut options, section, key, item).unwrap_or_else(|cause| add_error(table, key, cause));
            }
        }
    }
    errors.sort();
    errors.truncate(MAX_ERRORS);
    (options, errors)
}

/// Skips each line that is not TOML, so that one typo does not lose all the player's settings.
fn parse_leniently(text: &str, errors: &mut Vec<(usize, String)>) -> Option<Document<String>> {
    let mut lines: Vec<&str> = text.lines().collect();
    while errors.len() < MAX_ERRORS {
        let text = lines.join("\n");
        let error = match Document::parse(text.clone()) {
            Ok(document) => return Some(document),
            Err(error) => error,
        };
        let line = line_of(&text, error.span());
        let bad = lines.get_mut(line - 1).map(std::mem::take).filter(|bad| !bad.is_empty());
        if bad.is_none() && !errors.is_empty() {
            break;
        }
        errors.push((line, error.message().escape_debug().to_string()));
        // The keys under a bad heading would be taken for those of the section before.
        if bad.is_some_and(is_heading) {
            for line in lines[line..].iter_mut().take_while(|line| !is_heading(line)) {
                *line = "";
            }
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

fn set_option(options: &mut Options, section: &str, key: &str, item: &Item) -> Result<(), String> {
    let value = item.as_value().ok_or_else(|| unknown(section, key))?;
    let outcome = if let Some(setting) = SETTINGS.iter().find(|it| (it.section.key(), it.key) == (section, key)) {
        setting.set(options, value)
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
    match Button::by_name(name).or_else(|| Button::by_name(&format!("Key{name}"))) {
        Some(button) if Bindings::RESERVED.contains(&button) => Err(format!("{name} always opens the menu")),
        Some(button) => Ok(button),
        None => {
            let known: Vec<String> = Button::ALL.iter().map(|button| button.name()).collect();
            Err(format!("there is no button {}{}", quoted(name), did_you_mean(name, known.iter().map(String::as_str))))
        }
    }
}

/// The error for a setting that does not exist, with the one that was probably meant.
fn unknown(section: &str, key: &str) -> String {
    let typed = quoted(format!("{section}.{key}").trim_start_matches('.'));
    match closest_setting(section, key) {
        Some((section, key)) => format!("there is no setting {typed}; did you mean `{section}.{key}`?"),
        None => format!("there is no setting {typed}"),
    }
}

/// Compares the keys alone, since a shared section would make unrelated names look alike. The section only decides
/// between settings with the same key.
fn closest_setting(section: &str, key: &str) -> Option<(&'static str, &'static str)> {
    let known = values(&Options::default());
    let key = closest_match(key, known.iter().map(|entry| entry.1))?;
    let mut sections = known.iter().filter(|entry| entry.1 == key).map(|entry| entry.0);
    let section = closest_match(section, sections.clone()).or_else(|| sections.next())?;
    Some((section, key))
}

/// Text from the file, escaped and shortened for an error message.
fn quoted(text: &str) -> String {
    format!("`{}`", text.escape_debug().take(80).collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_misspelt_or_misplaced_key_gets_a_suggestion() {
        assert_eq!(closest_setting("picture", "field_of_veiw"), Some(("picture", "field_of_view")));
        assert_eq!(closest_setting("picture", "music"), Some(("sound", "music")));
        assert_eq!(closest_setting("", "music"), Some(("sound", "music")));
    }

    #[test]
    fn the_section_decides_between_equal_keys() {
        assert_eq!(closest_setting("gamepad", "invret"), Some(("gamepad", "invert")));
        assert_eq!(closest_setting("gamepda", "invert"), Some(("gamepad", "invert")));
        assert_eq!(closest_setting("mouse", "invret"), Some(("mouse", "invert")));
    }

    #[test]
    fn a_shared_section_alone_gets_no_suggestion() {
        assert_eq!(unknown("picture", "fov"), "there is no setting `picture.fov`");
    }

    #[test]
    fn a_misspelt_button_gets_a_suggestion() {
        assert_eq!(button("Spcae"), Err("there is no button `Spcae`; did you mean `Space`?".into()));
    }
}
