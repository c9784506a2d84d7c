// Two bases that face each other across a yard. Each flag stands in its base's doorway.
import "kit" as kit;

kit::setting("Two Bases", "dusk");
kit::room([-576, -384, 0], [576, 384, 448], "yard");
kit::crates([0, 224, 0], "east");
kit::crates([0, -224, 0], "west");
kit::prize("launcher", [0, 0, 0]);
for (team, index) in ["gold", "silver"] {
    place([0, 0, 0], index * 180, || {
        kit::room([608, -288, 0], [992, 288, 256], if team == "gold" { "foundry" } else { "steel" });
        kit::doorway([576, 0, 0], "east");
        kit::prize(`flag_${team}`, [672, 0, 0]);
        kit::items([["armour_light", [800, 0, 0]], ["riveter", [912, 0, 0]], ["health", [400, 280, 0]]]);
        for y in [-192, 192] { entity("info_player_deathmatch", [896, y, 24], #{ angle: 180, targetname: team }); }
    });
}
entity("info_player_start", [896, 0, 24], #{ angle: 180 });
