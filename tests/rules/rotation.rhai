// A turntable with a post on it, a hinged door, a drawbridge and a paddle.
carve(box([-512, -512, 0], [512, 512, 256]));
entity("info_player_start", [-448, 0, 24]);

// A pad by the south wall that uses `target` once a second.
fn pad(x, target) {
    entity("trigger_multiple", box([x - 16, -512, 0], [x + 16, -480, 32]), #{ target: target, wait: 1 });
}


entity("func_rotating", cylinder([0, 0, 0], [0, 0, 16], 128, 16), #{ rotate: [0, 60, 0], targetname: "table" });
entity("func_wall", box([-112, -8, 16], [-96, 8, 80]), #{ parent: "table" });
pad(0, "table");
entity("func_door_rotating", box([300, 200, 0], [308, 328, 112]), #{ origin: [304, 200, 0], rotate: [0, -90, 0], wait: 1 });
entity("func_door_rotating", box([-400, 300, 0], [-272, 364, 8]), #{
    origin: [-400, 332, 0], rotate: [-80, 0, 0], speed: 20, wait: -1, targetname: "bridge",
});
entity("trigger_once", box([-320, 300, 8], [-280, 364, 40]), #{ target: "bridge" });
// The paddle sweeps into the east wall.
entity("func_rotating", box([456, -400, 0], [464, -200, 96]), #{ origin: [460, -300, 0], rotate: [0, -45, 0], dmg: 5 });
