//! Clips' names. Where a row names no clip for a role, one is found by the words that asset packs use.

use halfspace_engine::asset::Model;
use halfspace_engine::text::did_you_mean;
use halfspace_sim::rules::ClipRole;

/// A message lists a model's clips if it has no more than this many.
const MAX_LISTED_CLIPS: usize = 12;

/// Says that `model` has no clip called `name`, and what it has instead. The model's name goes before it.
pub fn missing_clip_message(model: &Model, name: &str) -> String {
    let names: Vec<String> = model.animation_names().map(|name| format!("`{name}`")).collect();
    let suggestion = did_you_mean(name, model.animation_names());
    let advice = match names.len() {
        _ if !suggestion.is_empty() => suggestion,
        0 => ", nor any other".into(),
        1..=MAX_LISTED_CLIPS => format!("; it has {}", names.join(", ")),
        count => format!("; `halfspace shot` draws the {count} that it has"),
    };
    format!("has no clip `{name}`{advice}")
}

/// How the words for each role begin, the likeliest first.
fn stems(role: ClipRole) -> &'static [&'static str] {
    match role {
        ClipRole::Idle => &["idle"],
        ClipRole::Move => &["move", "walk", "run", "fly", "swim"],
        ClipRole::Warn => &["warn"],
        ClipRole::Strike => &["strike", "attack", "shoot", "punch", "bite"],
        ClipRole::Flinch => &["flinch", "hit", "hurt", "pain", "damage"],
        ClipRole::Die => &["die", "death", "dying", "dead"],
        ClipRole::Fire => &["fire", "shoot", "attack"],
        ClipRole::Raise => &["raise", "draw", "equip"],
        ClipRole::Lower => &["lower", "holster", "unequip"],
        ClipRole::Crouch => &["crouch"],
        ClipRole::Creep => &["creep", "sneak"],
        ClipRole::Jump => &["jump"],
    }
}

/// The clip that has the role's own name. Or else one that starts with one of its words, or else one that has one.
pub(super) fn find<'a, Id>(role: ClipRole, clips: impl Iterator<Item = (Id, &'a str)>) -> Option<Id> {
    let rank = |name: &str| {
        let words = words(name);
        let places = stems(role).iter().enumerate().filter_map(|(stem_index, stem)| {
            Some((words.iter().position(|word| word.starts_with(stem))? > 0, stem_index))
        });
        Some((name != role.name(), places.min()?, words.len() > 1))
    };
    clips.filter_map(|(id, name)| Some((rank(name)?, id))).min_by_key(|&(rank, _)| rank).map(|(_, id)| id)
}

/// The words of a clip's name in lower case, without the `Armature|` that Blender puts before it.
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut is_after_lower_case = false;
    for letter in name.rsplit('|').next().unwrap_or(name).chars() {
        if is_after_lower_case && letter.is_uppercase() {
            spaced.push(' ');
        }
        is_after_lower_case = letter.is_lowercase();
        spaced.extend(letter.to_lowercase());
    }
    spaced.split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty()).map(String::from).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found<'a>(role: ClipRole, names: &[&'a str]) -> Option<&'a str> {
        find(role, names.iter().map(|&name| (name, name)))
    }

    #[test]
    fn the_roles_own_name_wins_and_then_the_plainest() {
        assert_eq!(found(ClipRole::Move, &["Move", "Walk", "move"]), Some("move"));
        assert_eq!(found(ClipRole::Move, &["Run", "WalkBack", "Rig|Walk"]), Some("Rig|Walk"));
        assert_eq!(found(ClipRole::Idle, &["Sword_Idle", "Idle_2", "Idle_Gun"]), Some("Idle_2"));
        assert_eq!(found(ClipRole::Strike, &["Cheer", "swordAttack", "Block_Attack"]), Some("swordAttack"));
    }

    #[test]
    fn a_stem_inside_a_word_is_no_match() {
        assert_eq!(found(ClipRole::Die, &["Soldier", ""]), None);
        assert_eq!(found(ClipRole::Flinch, &["White"]), None);
    }
}
