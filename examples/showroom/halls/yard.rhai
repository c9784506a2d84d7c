// Sky, fog, particles, sound and cutscenes.
import "kit" as kit;

fn hall() {
    kit::room([0, 0, 0], [1152, 960, 512], "yard");
    kit::exit([1152, 480, 0], "east", "intake");
    kit::furnace([576, 840, 0], "south", #{ flue: 340 });
    kit::particles([576, 840, 350], "smoke", #{ radius: 12 });
    kit::particles([576, 740, 40], "embers", #{ radius: 32 });
    kit::tank([576, 140, 0], 72, 200);
    kit::particles([576, 220, 150], "steam", #{ name: "alarm" });
    entity("misc_sparks", [288, 24, 160], #{ wait: 1 });
    entity("play_sound", [576, 140, 260], #{ noise: "world/button_steam" });
    // A machine with its own size and health.
    entity("monster_crawler", [960, 800, 48], #{ angle: 225, scale: 2, health: 150, spawnflags: 1 });
    cutscenes();
    alarm();
    fog();
}

private fn cutscenes() {
    kit::trigger([32, 400, 0], [96, 560, 64], "arrival");
    kit::cutscene("arrival", [
        [[128, 300, 200], [360, 480, 120], [576, 840, 160], 4, "The furnace never stops."],
        [[800, 480, 64], [900, 480, 64], [1152, 480, 96], 2, "The way out is to the east."],
    ]);
    entity("trigger_camera", box([96, 800, 0], [160, 864, 64]).paint("trigger"), #{ target: "above" });
    entity("info_movie_camera", [200, 480, 360], #{ targetname: "above", mangle: [30, 0, 0], wait: 3 });
    kit::ornament(kit::disc(32, 0, 1, 8).paint("iron").fit("top", "lift").move([128, 832, 0]));
}

// One lever, and all that a use can set off.
private fn alarm() {
    kit::button([864, 0, 48], "north", "alarm", #{ wait: 3, lever: true });
    let at = [864, 200, 96];
    entity("play_sound_triggered", at, #{ targetname: "alarm", noise: "world/alarm_loop", spawnflags: 1 });
    kit::dynamic_light(at, #{ lamp: "red", flicker: 5, name: "alarm", off: true });
    entity("trigger_shake", at, #{ targetname: "alarm", count: 800, wait: 2 });
    entity("misc_particlespray", at, #{ targetname: "alarm", effect: "sparks", movedir: [0, 0, 12], duration: 2 });
    entity("func_particlefield", box([760, 256, 0], [968, 264, 128]).paint("trigger"), #{ targetname: "alarm" });
    entity("misc_particle_stream", [576, 140, 250], #{ targetname: "alarm", target: "chimney", dmg: 208 });
    entity("info_null", [576, 800, 330], #{ targetname: "chimney" });
    entity("trigger_cdtrack", at, #{ targetname: "alarm", music: "overseer" });
    entity("target_textstory", at, #{ targetname: "alarm", message: "Pressure alarm", wait: 2, spawnflags: 2 });
    entity("target_fogblend", at, #{ targetname: "alarm", fog_density: -1, fog_density2: 0.06, fog_color2: [0.5, 0.15, 0.1] });
}

private fn fog() {
    entity("trigger_changemusic", box([128, 32, 0], [160, 928, 128]).paint("trigger"), #{ music: "crucible" });
    kit::fog([0, 400, 0], [16, 560, 128], 0, [0, 0, 0]);
    entity("trigger_fogblend", box([200, 384, 0], [1100, 576, 128]).paint("trigger"), #{
        angle: 0, fog_density: -1, fog_color: [0.55, 0.45, 0.4], fog_density2: 0.08, fog_color2: [0.55, 0.45, 0.4],
    });
}
