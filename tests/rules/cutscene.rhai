// A cutscene of a tracking shot and a cut, with two pages.
carve(box([-512, -512, 0], [512, 512, 256]));
entity("info_player_start", [-448, 0, 24]);

// A pad by the south wall that uses `target` once a second.
fn pad(x, target) {
    entity("trigger_multiple", box([x - 16, -512, 0], [x + 16, -480, 32]), #{ target: target, wait: 1 });
}


entity("trigger_camera", box([-300, -32, 0], [-268, 32, 32]), #{ target: "near", focal_point: "door", script: 1 });
entity("info_movie_camera", [0, 0, 100], #{ targetname: "near", target: "far" });
entity("info_movie_camera", [0, 200, 100], #{ targetname: "far", target: "high", speed: 100 });
entity("info_movie_camera", [0, 0, 200], #{ targetname: "high", speed: 99999, mangle: [45, 180, 0], fov: 60 });
entity("info_focal_point", [200, 100, 100], #{ targetname: "door" });
entity("info_script", [0, 0, 64], #{ script_num: 1, next_script: 2, script_delay: 3, message: "First" });
entity("info_script", [0, 0, 64], #{ script_num: 2, script_delay: 1, message: "Second", target: "after" });
entity("trigger_relay", [0, 0, 64], #{ targetname: "after", message: "Opened" });
entity("trigger_camera_point", [0, 0, 64], #{ targetname: "look", target: "high" });
pad(0, "look");
