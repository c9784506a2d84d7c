// Players, machines, items and the triggers that stage them. Each stands on the floor at `at`.

// The spawnflags that leave something out of every skill but those listed.
private fn skill_flags(skills) {
    let flags = 256 + 512 + 1024;
    for skill in words_of(skills) { flags &= 4095 - choose("a skill", skill, #{ easy: 256, normal: 512, hard: 1024 }); }
    flags
}

private fn flag_key(flags) { if flags != 0 { flags } }

// The skills of an entry in a list of machines or items, which may follow its `fields`.
private fn skills_of(entry, fields) {
    if type_of(entry) != "array" || entry.len() - fields.len() !in 0..2 {
        throw `expected ${fields} and perhaps skills for each in the list, but found ${entry}`;
    }
    entry.get(fields.len()) ?? "easy normal hard"
}

// Where the player starts. It needs 64 clear units to each side, where the others start in a co-operative game.
fn start(at, heading) {
    facing(at, heading, || {
        entity("info_player_start", [0, 0, 24], #{ angle: 0 });
        for y in [-44, 44] { entity("info_player_coop", [0, y, 24], #{ angle: 0 }); }
    });
}

fn deathmatch_start(at, heading) {
    entity("info_player_deathmatch", plus(at, [0, 0, 24]), #{ angle: yaw_of(heading) });
}

// `kind` is its class, with or without `monster_`. One that `arrives` is not there until its name is used.
fn machine(kind, at, heading) { machine(kind, at, heading, #{}) }
fn machine(kind, at, heading, given) {
    let o = options(given, #{ skills: "easy normal hard", deaf: false, arrives: false, name: (), target: () });
    if o.arrives && o.name == () { throw "a machine that `arrives` needs a `name` to call it"; }
    let class = if kind.starts_with("monster_") { kind } else { `monster_${kind}` };
    let flags = skill_flags(o.skills) + if o.deaf { 1 } else { 0 } + if o.arrives { 64 } else { 0 };
    entity(class, plus(at, [0, 0, 24]), #{
        angle: yaw_of(heading), spawnflags: flag_key(flags), targetname: o.name, target: o.target,
    });
}

fn machines(list) {
    for each in list {
        let skills = skills_of(each, ["kind", "at", "heading"]);
        machine(each[0], each[1], each[2], #{ skills: skills });
    }
}

private fn item_class(kind) {
    if kind.starts_with("item_") || kind.starts_with("weapon_") { return kind; }
    let is_weapon = kind in ["wrench", "shotgun", "riveter", "mortar", "launcher", "beam"];
    if is_weapon { `weapon_${kind}` } else { `item_${kind}` }
}

// `kind` is its class, with or without `item_` or `weapon_`.
fn item(kind, at) { item(kind, at, #{}) }
fn item(kind, at, given) {
    let o = options(given, #{ skills: "easy normal hard", target: (), message: () });
    let class = item_class(kind);
    // Boxes have their origin at a corner, whichever way the frame is turned.
    let is_box = class in [
        "item_health", "item_health_small", "item_health_large", "item_shells", "item_shells_large", "item_rivets",
        "item_rivets_large", "item_rockets", "item_rockets_large", "item_cells", "item_cells_large", "item_grenades",
    ];
    let keys = #{ spawnflags: flag_key(skill_flags(o.skills)), target: o.target, message: o.message };
    place(at, -bearing(), || {
        entity(class, if is_box { [-16, -16, 2] } else { [0, 0, 2] }, keys);
    });
}

fn items(list) {
    for each in list {
        let skills = skills_of(each, ["kind", "at"]);
        item(each[0], each[1], #{ skills: skills });
    }
}

// An item on a lit pad, for items that must not be missed.
fn prize(kind, at) { prize(kind, at, #{}) }
fn prize(kind, at, given) {
    let lamp = if item_class(kind) == "item_key_silver" { "cold" } else { "warm" };
    place(at, 0, || {
        detail(taper([40, 32], 0, 8, 8).paint("paint_yellow").fit("top", "lift"));
        item(kind, [0, 0, 8], given);
        glow([0, 0, 56], lamp, 260, 170);
    });
}

private fn volume(from, to) { box(from, to).paint("trigger") }

// Uses `target` the first time that a player enters the box.
fn trigger(from, to, target) { entity("trigger_once", volume(from, to), #{ target: target }); }

// Shows `text` the first time that a player enters the box.
fn hint(from, to, text) { entity("trigger_once", volume(from, to), #{ message: text }); }

fn secret(from, to) { entity("trigger_secret", volume(from, to)); }

// Machines that arrive when `name` is used. Each is [kind, at, heading], and perhaps its skills.
// When the last is destroyed, `then` is used.
fn wave(name, list) { wave(name, list, ()) }
fn wave(name, list, then) {
    let tally = if then != () { unique("tally") };
    let counts = #{ easy: 0, normal: 0, hard: 0 };
    for each in list {
        let skills = skills_of(each, ["kind", "at", "heading"]);
        machine(each[0], each[1], each[2], #{ skills: skills, arrives: true, name: name, target: tally });
        for skill in words_of(skills) { counts[skill] += 1; }
    }
    if then == () { return; }
    for skill in counts.keys() {
        if counts[skill] == 0 { throw `the wave has no machine on ${skill}, so it could never end`; }
        let keys = #{ targetname: tally, target: then, count: counts[skill], spawnflags: skill_flags(skill) + 1 };
        entity("trigger_counter", plus(list[0][1], [0, 0, 32]), keys);
    }
}

// A wave that arrives when a player enters the box.
fn ambush(from, to, list) { ambush(from, to, list, ()) }
fn ambush(from, to, list, then) {
    let name = unique("ambush");
    trigger(from, to, name);
    wave(name, list, then);
}

// A looping ambient sound, built in or from a mod.
fn ambience(at, sound) { entity("ambient_sound", at, #{ sound: `ambience/${sound}_loop` }); }
