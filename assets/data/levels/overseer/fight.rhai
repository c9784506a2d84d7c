// The Overseer, and the movers and lights that change with its phases.

import "kit" as kit;
import "parts" as parts;

private fn relay(name, keys) { entity("trigger_relay", [0, 0, 300], keys + #{ targetname: name }); }

fn phases() {
    let bell = kit::ring(124, 128, 16, 208, 12).paint("glass") + kit::ring(120, 136, 0, 16, 12).band("trim_hazard")
        + kit::taper([136, 80], 208, 240, 12).paint("plate_teal");
    parts::shift(bell, "awake", 232, 110);
    entity("monster_boss", [0, 0, 24], #{
        angle: 270, targetname: "unsealed", target: "silence", target2: "second_phase", target3: "third_phase",
    });
    // The whole floor wakes it, however the player comes down.
    entity("trigger_once", kit::disc(760, 0, 96, 12).paint("trigger"), #{ target: "awake" });
    relay("awake", #{ target: "unsealed", delay: 1.8, message: "The Overseer wakes." });

    for quarter in 0..4 {
        place([0, 0, 0], quarter * 90 + 45, || {
            let shield = prism([[440, -72], [440, 72], [472, 88], [504, 72], [504, -72], [472, -88]], 0, 160)
                .paint("iron").tile("sides", "casing_hot").paint("top", "hazard");
            parts::shift(shield, "third_phase", -158, 60);
        });
        place([0, 0, 0], quarter * 90, || {
            let plinth = cylinder([540, 0, -38], [540, 0, 2], 64, 8).band("trim_hazard").fit("top", "lift");
            parts::shift(plinth, "second_phase", 30, 30);
            kit::item(["rockets", "cells", "rivets_large", "shells_large"][quarter], [700, 170, 0]);
            kit::item("health", [700, -170, 0]);
        });
    }

    relay("second_phase", #{ target: "violet", message: "The vaults are opening." });
    relay("second_phase", #{ target: "amber" });
    relay("third_phase", #{ target: "amber", message: "The shields are sinking." });
    relay("third_phase", #{ target: "red" });
    relay("silence", #{ target: "red", delay: 2 });
    relay("silence", #{ target: "violet", delay: 2, message: "The north door is open." });
    kit::wave("second_phase", [
        ["gunner", [600, 360, 0], "west", "normal hard"], ["gunner", [-600, -360, 0], "east", "hard"],
    ]);
    kit::wave("third_phase", [
        ["rusher", [690, 0, 0], "west", "normal hard"], ["rusher", [-690, 0, 0], "east", "hard"],
    ]);
}
