//! The entity classes as an FGD file, the format that level editors read.

use halfspace_engine::level::ModelPlacement;
use halfspace_sim::{ClassInfo, ClassShape, KeyInfo, KeyKind};

use super::preview_models::UNFITTED_SUFFIX;

/// The colour of a class's box, by the prefix of its name.
const COLOURS: [(&str, &str); 6] = [
    ("monster", "255 68 52"),
    ("weapon", "255 144 40"),
    ("item", "88 216 204"),
    ("light", "255 240 160"),
    ("info_player", "80 230 90"),
    ("trigger", "200 120 255"),
];

pub(super) fn write(classes: &[ClassInfo]) -> String {
    let heading = "// Written by `halfspace editor-setup`, from the tables that the game reads.\n".to_owned();
    classes.iter().map(class_definition).fold(heading, |text, class| text + class.as_str())
}

fn class_definition(class: &ClassInfo) -> String {
    let mut text = match class.shape {
        ClassShape::Brush => "\n@SolidClass".to_owned(),
        ClassShape::Point(bounds) => {
            let [min, max] = [bounds.min, bounds.max].map(|corner| format!("{} {} {}", corner.x, corner.y, corner.z));
            format!("\n@PointClass size({min}, {max})")
        }
    };
    let colour = COLOURS.iter().find(|(prefix, _)| class.name.starts_with(prefix));
    text.extend(colour.map(|(_, colour)| format!(" color({colour})")));
    text.extend(class.model.iter().map(|path| format!(" model({{ \"path\": {} }})", quoted(path))));
    if class.name == ModelPlacement::CLASS {
        text += &format!(r#" model({{ "path": "models/" + model + "{UNFITTED_SUFFIX}", "scale": scale }})"#);
    }
    let alias_note = class.alias_of.as_ref().map(|own| format!(" Another name for {own}.")).unwrap_or_default();
    text += &format!(" = {} : {}\n[\n", class.name, quoted(&format!("{}{alias_note}", class.help)));
    text.extend(class.keys.iter().filter_map(key_definition));
    text.extend(class.script_keys.iter().map(|key| definition(&key.name, "string", &key.help, &key.default)));
    if !class.flags.is_empty() {
        text += "\tspawnflags(flags) =\n\t[\n";
        text.extend(class.flags.iter().map(|(flag, help)| format!("\t\t{flag} : {} : 0\n", quoted(help))));
        text += "\t]\n";
    }
    text + "]\n"
}

fn key_definition(key: &KeyInfo) -> Option<String> {
    let kind = match key.kind {
        KeyKind::Number => "float",
        KeyKind::Vector | KeyKind::Text => "string",
        KeyKind::Colour => "color1",
        KeyKind::Name => "target_source",
        KeyKind::Target => "target_destination",
        KeyKind::Unused => return None,
    };
    Some(definition(key.name, kind, key.help, key.default))
}

fn definition(name: &str, kind: &str, help: &str, default: &str) -> String {
    let default = if default.is_empty() { String::new() } else { format!(" : {}", quoted(default)) };
    format!("\t{name}({kind}) : {}{default}\n", quoted(help))
}

/// Editors do not agree on escapes, so nothing that would need one is written.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace(['"', '`'], "'").replace(|letter: char| letter == '\\' || letter.is_control(), " "))
}
