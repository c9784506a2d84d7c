//! Reading the rule tables: layers, mistakes, and the files that the built-in rows name.

use halfspace_sim::{RuleText, Rules};

use crate::fixtures::modded;

#[test]
fn a_later_row_changes_only_its_keys_and_a_new_one_may_copy_another() {
    let text = "weapon.shotgun.interval = 2\n[weapon.sawn]\nammo = ''\nlike = 'shotgun'\n[item.mine]\nlike = 'cells'\nclasses = 'item_health'";
    let rules = modded(text).unwrap();
    let [shotgun, sawn] = ["shotgun", "sawn"].map(|name| rules.weapons.find(name).unwrap());
    assert_eq!((shotgun.slot(), rules[shotgun].interval, rules[shotgun].rounds), (2, 2.0, 8));
    assert_eq!((sawn.slot(), rules[sawn].interval, rules[sawn].ammo), (7, 2.0, None));
    assert_eq!(rules.row_for_class("weapon_supershotgun", 0), rules.row_for_class("weapon_shotgun", 0));
    assert_eq!(rules.row_for_class("item_health", 0), rules.row_for_class("item_mine", 0));
    assert_eq!(Rules::parse(rules.texts()).unwrap(), rules);
}

#[test]
fn a_mistake_is_named_with_its_file_and_line() {
    for (text, line, cause) in [
        ("[weapon.beam", 2, "`]`"),
        ("[wepon.beam]", 2, "there is no table `wepon`; did you mean `weapon`?"),
        ("[weapon]\ninterval = 1", 3, "expected a heading such as `[weapon.NAME]`"),
        ("[weapon.beam]\n\nintervall = 1", 4, "no key `intervall`; did you mean `interval`?"),
        ("[weapon.beam]\ninterval = 0", 3, "`interval` must be a number from 0.01 to 60"),
        ("[weapon.beam]\ninterval = nan", 3, "must be a number"),
        ("[weapon.beam]\ninterval = 1\ninterval = 2", 4, "duplicate"),
        ("[attack.beam]\ndamage = 1.5", 3, "must be a whole number"),
        ("[attack.beam]\ndamage = 99999999999999999999999", 3, ""),
        ("[attack.beam]\nlight = 'red'", 3, "must be a colour"),
        ("[attack.beam]\neffect = 'boom'", 3, "one of `\"sparks\"`"),
        ("[weapon.beam]\nammo = 'cell'", 3, "there is no `[ammo.cell]`; did you mean `cells`?"),
        ("[weapon.beam]\ntitle = \"\\u001b[2J\"", 3, "must be one line"),
        ("[weapon.beam]\n\"\\u001b[2J\" = 1", 3, "no key ` [2J`"),
        ("[weapon.new]\ntitle = 'New'", 2, "`[weapon.new]` needs `model`"),
        ("[weapon.new]\nlike = 'new'", 3, "must name an earlier weapon"),
        ("[weapon.'a b']", 2, "a row's name"),
        ("[item.health]\nrounds = 5", 3, "no `ammo`"),
        ("[power.a]\n[power.b]\n[power.c]\n[power.d]\n[power.e]", 6, "at most 8 rows"),
        ("[weapon.wrench]\nstarts = false\n[weapon.shotgun]\nstarts = false", 5, "no weapon that players start with"),
        (&format!("a = {}", "[".repeat(100_000)), 2, ""),
        (&"#".repeat(1 << 20), 1, "longer than"),
    ] {
        let error = modded(&format!("# A mod\n{text}")).unwrap_err().to_string();
        assert!(error.starts_with(&format!("mod.toml:{line}: ")), "{error}");
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_huge_value_that_every_row_copies_is_refused_and_its_file_is_named_safely() {
    let copies: String = (0..200).map(|row| format!("[attack.b{row}]\nlike = 'a'\n")).collect();
    let text = format!("[attack.a]\nsounds = [{}]\n{copies}", "0,".repeat(50_000));
    let error = Rules::parse(&[RuleText { file: "\u{1b}[2J".into(), text }]).unwrap_err();
    assert_eq!(error.to_string(), " [2J:2: `sounds` has more than 64 entries");
}

#[test]
fn every_file_that_a_built_in_row_names_is_built_in() {
    let rules = Rules::built_in();
    let mut models = Vec::new();
    let mut sounds = Vec::new();
    let mut icons = Vec::new();
    let mut sprites = Vec::new();
    for (_, row) in rules.weapons.iter() {
        models.push(&row.held);
        sounds.extend([&row.start_sound, &row.loop_sound, &row.stop_sound].into_iter().flatten());
    }
    for (_, row) in rules.attacks.iter() {
        sounds.extend([&row.sounds, &row.wall_sounds, &row.hit_sounds].into_iter().flatten());
        sprites.extend(&row.flash);
    }
    for (_, row) in rules.projectiles.iter() {
        models.push(&row.model);
        sounds.extend([&row.loop_sound, &row.bounce_sound].into_iter().flatten());
    }
    models.extend(
        rules.items.iter().map(|(_, row)| &row.model).chain(rules.props.iter().flat_map(|(_, row)| &row.model)),
    );
    sounds.extend(
        rules.items.iter().flat_map(|(_, row)| &row.sound).chain(rules.props.iter().flat_map(|(_, row)| &row.sound)),
    );
    sounds.extend(rules.powers.iter().flat_map(|(_, row)| &row.shot_sound));
    icons.extend(rules.ammo.iter().map(|(_, row)| &row.icon).chain(rules.powers.iter().map(|(_, row)| &row.icon)));

    for (names, folder, ending) in
        [(models, "models", "glb"), (sounds, "sounds", "wav"), (icons, "interface", "png"), (sprites, "sprites", "png")]
    {
        for path in names.iter().map(|name| format!("{folder}/{name}.{ending}")) {
            assert!(halfspace_assets::file(&path).is_some(), "{path}");
        }
    }
}

#[test]
fn spawnflags_choose_among_rows() {
    let rules = Rules::built_in();
    for (class, flags, own) in [
        ("item_health", 1 + 256, "item_health_small"),
        ("item_health", 2, "item_health_large"),
        ("item_spikes", 1, "item_rivets_large"),
        ("item_weapon", 2 + 8, "item_rockets_large"),
        ("item_sigil", 8, "item_sigil_4"),
        ("trap_spikeshooter", 2, "trap_spikeshooter_dart"),
    ] {
        assert_eq!(rules.row_for_class(class, flags).unwrap(), rules.row_for_class(own, 0).unwrap(), "{class}:{flags}");
    }
}
