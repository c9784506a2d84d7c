// Rotation as Hipnotic and progs_dump spell it.
carve(box([-512, -512, 0], [512, 512, 256]));
entity("info_player_start", [-448, 0, 24]);

// A pad by the south wall that uses `target` once a second.
fn pad(x, target) {
    entity("trigger_multiple", box([x - 16, -512, 0], [x + 16, -480, 32]), #{ target: target, wait: 1 });
}


entity("func_rotate_entity", [0, 0, 0], #{ target: "fan", rotate: [0, 90, 0], spawnflags: 1, speed: 1, targetname: "motor" });
entity("rotate_object", box([-96, -8, 0], [96, 8, 64]), #{ targetname: "fan", target: "hub" });
entity("info_rotate", [0, 0, 0], #{ targetname: "hub" });
pad(0, "motor");

entity("func_rotate_door", [300, 200, 0], #{ target: "leaf", angles: [0, 90, 0], speed: 1, targetname: "gate" });
entity("rotate_object", box([296, 200, 0], [304, 328, 112]), #{ targetname: "leaf" });
entity("func_movewall", box([296, 200, 0], [304, 216, 112]), #{ targetname: "leaf" });
pad(100, "gate");

entity("func_rotate_train", [-300, 300, 128], #{ target: "car", path: "first", targetname: "ride" });
entity("rotate_object", box([-332, 284, 112], [-268, 316, 144]), #{ targetname: "car" });
entity("path_rotate", [-300, 300, 128], #{ targetname: "first", target: "second", spawnflags: 1, rotate: [0, 45, 0] });
entity("path_rotate", [-100, 300, 128], #{ targetname: "second", target: "third", spawnflags: 8, wait: 1, event: "gate", message: "Leaving" });
entity("path_rotate", [0, 300, 128], #{ targetname: "third", target: "first", spawnflags: 6, angles: [0, 0, 90] });
pad(200, "ride");
