// An elevator of three floors, and two lifts that are used.
carve(box([-512, -512, 0], [512, 512, 512]));
entity("info_player_start", [-448, 0, 24]);

// A pad by the south wall that uses `target` once a second.
fn pad(x, target) {
    entity("trigger_multiple", box([x - 16, -512, 0], [x + 16, -480, 32]), #{ target: target, wait: 1 });
}


entity("func_new_plat", box([-64, -64, 0], [64, 64, 16]), #{ spawnflags: 4, cnt: 3, height: 128, speed: 400, targetname: "car" });
entity("func_elvtr_button", box([56, -16, 40], [64, 16, 72]), #{ angle: 0, target: "car", parent: "car" });
entity("func_elvtr_button", box([-64, -16, 40], [-56, 16, 72]), #{ angle: 180, target: "car", parent: "car", spawnflags: 1 });
entity("func_elvtr_button", box([-200, 0, 24], [-192, 32, 56]), #{ angle: 0, target: "car" });
entity("func_new_plat", box([200, 200, 100], [300, 300, 116]), #{ spawnflags: 2, height: -100, targetname: "toggled" });
pad(0, "toggled");
entity("func_new_plat", box([-300, 200, 100], [-200, 300, 116]), #{ spawnflags: 1, height: 100, health: 1, targetname: "dipping" });
pad(100, "dipping");
