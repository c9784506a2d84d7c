// Enabling, counts, flags, filters, named keys, goods, a spawner and a checkpoint.
carve(box([-512, -512, 0], [512, 512, 256]));
entity("info_player_start", [-448, 0, 24]);

// A pad by the south wall that uses `target` once a second.
fn pad(x, target) {
    entity("trigger_multiple", box([x - 16, -512, 0], [x + 16, -480, 32]), #{ target: target, wait: 1 });
}


entity("func_door", box([300, 200, 0], [316, 328, 112]), #{ angle: -1 });
entity("func_button", box([0, 200, 24], [8, 232, 56]), #{ angle: 0, message: "Pressed", targetname: "guarded" });
entity("target_setstate", [0, 0, 64], #{ targetname: "arm", target: "guarded", spawnflags: 1 });
pad(-400, "arm");

entity("trigger_counter", [0, 0, 64], #{ targetname: "tally", count: 2, message: "Counted", spawnflags: 1 });
entity("target_setcount", [0, 0, 64], #{ targetname: "reset", target: "tally", count: 3 });
pad(-320, "tally");
pad(-240, "reset");

entity("target_setflag", [0, 0, 64], #{ targetname: "lever", flag: "power" });
entity("trigger_filter", [0, 0, 64], #{ targetname: "ask", flag: "power", message: "Powered" });
entity("trigger_filter", [0, 0, 64], #{ targetname: "ask", flag: "power", message: "Dead", spawnflags: 1 });
entity("trigger_filter", [0, 0, 64], #{ targetname: "ask", item: "weapon_riveter", message: "Armed" });
entity("trigger_filter", [0, 0, 64], #{ targetname: "ask", include: "tally", style: 11, weapon: 1, count: 2, message: "Nearly" });
pad(-160, "lever");
pad(-80, "ask");

entity("target_give", [0, 0, 64], #{ targetname: "gift", item: "weapon_riveter item_key2", keyname: "brass tag" });
entity("target_take", [0, 0, 64], #{ targetname: "toll", item: "weapon_riveter, item_key2", keyname: "brass tag" });
entity("trigger_take_weapon", box([400, 0, 0], [432, 32, 32]));
pad(0, "gift");
pad(80, "toll");

entity("item_key_custom", [-300, 400, 16], #{ keyname: "valve wheel" });
entity("item_key_custom", [-200, 400, 16], #{ keyname: "valve wheel" });
entity("func_door", box([-300, 200, 0], [-284, 264, 112]), #{ angle: -1, keyname: "valve wheel" });
entity("trigger_usekey", box([-100, 400, 0], [-68, 432, 32]), #{ keyname: "valve wheel", target: "turned" });
entity("trigger_relay", [0, 0, 64], #{ targetname: "turned", message: "Turned" });

entity("func_monster_spawner", [0, 0, 64], #{ targetname: "nest", target: "hatch", spawnclassname: "monster_crawler", count: 3, wait: 1 });
entity("info_monster_spawnpoint", [400, 400, 24], #{ targetname: "hatch" });
pad(160, "nest");
entity("target_autosave", [0, 0, 64], #{ targetname: "save" });
pad(240, "save");
