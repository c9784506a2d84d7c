// Checkpoints, named keys, text, cutscenes and atmosphere.

// Saves the game the first time that a player enters the box.
fn checkpoint(from, to) {
    let name = unique("checkpoint");
    trigger(from, to, name);
    entity("target_autosave", times(plus(from, to), 0.5), #{ targetname: name });
}

// The key of this name, which opens a doorway with that `key`.
fn named_key(at, name) { entity("item_key_custom", plus(at, [0, 0, 24]), #{ keyname: name }); }

// Shows a screen of text to a player who is in the box.
fn notice(from, to, text) { entity("trigger_textstory", volume(from, to), #{ message: text }); }

// A cutscene that starts when `name` is used. Each shot is [from, to, aim, seconds], and perhaps its subtitle.
fn cutscene(name, shots) {
    let stem = unique("shot");
    // Pages are numbered across the level, so each cutscene has a thousand of its own.
    let first_page = 1000 * parse_int(stem.split("_")[-1]) + 1;
    for (shot, index) in shots {
        if type_of(shot) != "array" || shot.len() !in 4..6 {
            throw `expected [from, to, aim, seconds] and perhaps a subtitle for each shot, but found ${shot}`;
        }
        let own = `${stem}_${index}`;
        let is_last = index == shots.len() - 1;
        let run = length(minus(shot[1], shot[0]));
        entity("info_focal_point", shot[2], #{ targetname: `${own}_aim` });
        entity("info_movie_camera", shot[0], #{
            targetname: own, target: `${own}_end`, focal_point: `${own}_aim`, speed: 1000000,
            wait: if run == 0 { shot[3] },
        });
        entity("info_movie_camera", shot[1], #{
            targetname: `${own}_end`, target: if !is_last { `${stem}_${index + 1}` }, focal_point: `${own}_aim`,
            speed: if run > 0 { run / shot[3] },
        });
        entity("info_script", shot[0], #{
            script_num: first_page + index, next_script: if !is_last { first_page + index + 1 },
            script_delay: shot[3], message: shot.get(4),
        });
    }
    entity("trigger_camera_point", shots[0][0], #{ targetname: name, target: `${stem}_0`, script: first_page });
}

// A steady source of particles. A `name` switches it.
fn particles(at, effect) { particles(at, effect, #{}) }
fn particles(at, effect, given) {
    let o = options(given, #{ rate: 20, radius: (), name: (), off: false });
    entity("misc_particles", at, #{
        effect: effect, rate: o.rate, radius: o.radius, targetname: o.name, spawnflags: if o.off { 1 },
    });
}

// Blends the fog of a player who enters the box. A density of 0 clears the air.
fn fog(from, to, density, colour) {
    entity("trigger_fog", volume(from, to), #{
        fog_density: if density == 0 { -1 } else { density }, fog_color: times(colour, 1.0 / 255), speed: 2,
    });
}
