// A conveyor, bobbing and falling platforms, a laser, rising water and zones of gravity.
carve(box([-512, -512, 0], [512, 512, 256]));
entity("info_player_start", [-448, 0, 24]);

// A pad by the south wall that uses `target` once a second.
fn pad(x, target) {
    entity("trigger_multiple", box([x - 16, -512, 0], [x + 16, -480, 32]), #{ target: target, wait: 1 });
}


entity("func_conveyor", box([-200, -64, 0], [200, 64, 16]), #{ angle: 0, speed: 60, targetname: "belt" });
pad(0, "belt");
entity("func_bob", box([-400, 300, 64], [-300, 400, 80]), #{ height: 32, count: 1 });
entity("misc_bob", box([-400, -400, 0], [-300, -300, 64]), #{ angle: 90 });
entity("func_fall", box([-200, 300, 128], [-100, 400, 144]), #{ wait: 0.5, message: "Creak" });
entity("func_laser", box([300, -300, 24], [302, -200, 26]), #{ dmg: 5, targetname: "beam", message2: "Beam off" });
pad(100, "beam");
entity("func_water", box([0, 200, -96], [200, 400, 4]).paint("*water"), #{ speed: 100, targetname: "flood" });
pad(200, "flood");
entity("trigger_gravity", box([300, 200, 0], [500, 400, 256]), #{ gravity: 400, targetname: "light" });
pad(300, "light");
entity("trigger_setgravity", box([400, 0, 0], [432, 32, 32]), #{ gravity: 201 });
