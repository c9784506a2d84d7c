// Sounds, music, particles, an earthquake, fog and text.
carve(box([-512, -512, 0], [512, 512, 256]));
entity("info_player_start", [-448, 0, 24]);

// A pad by the south wall that uses `target` once a second.
fn pad(x, target) {
    entity("trigger_multiple", box([x - 16, -512, 0], [x + 16, -480, 32]), #{ target: target, wait: 1 });
}


world(#{ fog: "0.02 0.5 0.5 0.5" });
entity("play_sound_triggered", [0, 0, 64], #{ targetname: "bell", noise: "world/secret" });
entity("play_sound_triggered", [0, 0, 64], #{ targetname: "siren", noise: "world/alarm_loop", spawnflags: 1 });
entity("misc_particles", [0, 0, 64], #{ targetname: "siren", effect: "steam", spawnflags: 1 });
entity("misc_sparks", [0, 0, 64], #{ targetname: "siren", spawnflags: 1 });
entity("misc_particlespray", [0, 0, 64], #{ targetname: "quake", duration: 2 });
entity("func_particlefield", box([0, 0, 0], [8, 64, 64]), #{ targetname: "quake" });
entity("trigger_shake", [0, 0, 64], #{ targetname: "quake", wait: 1 });
entity("play_sound", [0, 0, 64], #{ noise: "world/secret", delay: 10, wait: 11 });
pad(-400, "bell");
pad(-320, "siren");
pad(-240, "quake");

entity("trigger_changemusic", box([100, 0, 0], [132, 32, 32]), #{ music: "boss" });
entity("trigger_cdtrack", [0, 0, 64], #{ targetname: "hush" });
pad(-160, "hush");

entity("trigger_fog", box([200, 0, 0], [232, 32, 32]), #{ fog_density: 0.1, fog_color: [1, 0, 0], speed: 2 });
entity("trigger_fogblend", box([0, 200, 0], [400, 232, 32]), #{ angle: 0, fog_density: 0.2, fog_density2: 0.6 });
entity("target_fogblend", [0, 0, 64], #{ targetname: "mist", fog_density: -1, fog_density2: 0.3, speed: 0.5 });
pad(-80, "mist");

entity("trigger_textstory", box([300, 0, 0], [332, 32, 32]), #{ message: "A notice" });
entity("target_textstory", [0, 0, 64], #{ targetname: "letter", message: "A letter", wait: 2 });
pad(0, "letter");

entity("misc_particle_stream", [0, 0, 64], #{ targetname: "arc", target: "earth" });
entity("info_null", [0, 200, 64], #{ targetname: "earth" });
pad(80, "arc");
