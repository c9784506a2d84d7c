// The platformer's level: a flooded dock, crossed from west to east by a turntable, a pier and a ferry.

import "kit" as kit;

kit::setting("Fetch", "dusk");
world(#{ _sunlight: 170, _sunlight2: 130, _sunlight_mangle: [52, -30, 0] });
kit::room([-900, -448, 0], [1340, 448, 288], "cistern", #{
    roof: "plain", roof_lamp: "none", spacing: 280,
    wall: "brick", front: "block", floor: "concrete_floor", border: "tile_floor",
});
carve(box([-900, -448, 288], [1340, 448, 800]).paint("sky_dusk"));
kit::pool([-520, -448, -160], [720, 448, 0], "water", #{ freeboard: 40, kerb: "none" });
entity("info_player_start", [-700, 0, 0], #{ angle: 0 });

// The turntable, the pier and the ferry.
kit::smooth(kit::taper([56, 88], -160, -2, 12).paint("plate_teal").move([-320, 0, 0]));
kit::turntable([-320, 0, 0], 120, #{ speed: 40 });
detail(box([-112, -104, -160], [32, 104, 16]).paint("block_wet")
    + box([-120, -112, 16], [40, 112, 40]).band("sides", "trim_stone").paint("top", "tile_floor"));
let ferry = box([100, -72, -4], [260, 72, 16]).band("sides", "trim_hazard").paint("top bottom", "tread");
kit::train(ferry + box([112, -60, -56], [248, 60, -4]).paint("corrugated_red"), [[0, 0, 0], [400, 0, 0]]);

for side in [-1, 1] {
    let inward = if side < 0 { "north" } else { "south" };
    kit::lamp_post([-40, side * 92, 40], 104);
    for x in [-548, 748] {
        kit::rail([x, side * 120, 0], [x, side * 420, 0]);
        kit::lamp_post([x, side * 112, 0], 112);
    }
    for x in [-200, 360] { kit::outfall([x, side * 448, 120], inward, -40); }
    for x in [-320, 100, 520] { kit::floor_lamp([x, side * 240, -160], #{ lamp: "cold", strength: 340, reach: 380 }); }
    kit::pillar([480, side * 200, -160], 420, "cistern", #{ lamp: "warm" });
    kit::tank([1200, side * 300, 0], 84, 330);
    kit::crates([900, side * 200, 0], inward);
    entity("info_guard", [1040, side * 170, 0]);
}
kit::girder([480, -448, 276], [480, 448, 276], #{ width: 40, texture: "girder_yellow" });
kit::furnace([1250, 0, 0], "west", #{ flue: 420 });

// The game's own classes. The crystals are in the order of the way across.
for at in [[-320, 0, 44], [-40, 0, 72], [400, 0, 48], [900, 0, 32]] { entity("item_crystal", at); }
detail(kit::taper([64, 56], 0, 6, 12).paint("paint_yellow").fit("top", "lift").move([1080, 0, 0]));
entity("trigger_goal", box([1048, -32, 0], [1112, 32, 64]).paint("trigger"));
