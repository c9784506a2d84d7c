// The gantry crane, and the bridge that hangs from it.

import "kit" as kit;

// The landmark. Here the origin is over the middle of the river, and the crane runs along x.
fn gantry() {
    place([1184, 1152, 0], 0, || {
        detail(box([-1184, -88, 372], [1120, 88, 384]).band("girder_teal").paint("top bottom", "floor_plate"));
        for y in [-87, 85] {
            let railing = box([-1168, y, 384], [1104, y + 2, 416]).paint("skip").band("north south", "{rail");
            kit::ornament(railing);
        }
        let side = kit::member([-960, 104, 360], [960, 104, 360], 32, 56).band("girder_yellow")
            + kit::member([-816, 104, 560], [816, 104, 560], 32, 40).band("girder_yellow");
        for bay in 0..12 {
            let x = bay * 160 - 960;
            let ends = if bay % 2 == 0 { [376, 552] } else { [552, 376] };
            let brace = kit::member([x, 104, ends[0]], [x + 160, 104, ends[1]], 12 + bay % 2 * 4, 18);
            side += brace.paint("paint_yellow");
            if bay % 2 == 1 { kit::girder([x, -88, 560], [x, 88, 560], #{ depth: 24 }); }
        }
        for x in [-768, 704] {
            side += kit::member([x, 112, 352], [x, 272, 40], 48, 56).band("girder_yellow");
            side += box([x - 36, 208, 0], [x + 36, 336, 56]).paint("hazard").paint("top", "tread");
            for lean in [-144, 144] {
                side += kit::member([x, 176, 224], [x + lean, 108, 344], 14, 14).paint("rust");
            }
            kit::girder([x, -176, 216], [x, 176, 216], #{ width: 32, texture: "girder_yellow" });
            kit::floodlight([x, -136, 400], [x * 0.7, -420, 0], #{ lamp: "cold", strength: 300 });
        }
        detail(side + side.mirror("y"));
        // The trusses are open to shots, but nobody may drop to the far bank.
        for y in [-92, 88] { kit::clip(box([-1184, y, 384], [1120, y + 4, 800])); }

        detail(box([-208, -136, 580], [208, 136, 612]).band("trim_hazard").paint("top bottom", "plate_steel"));
        detail(arch([-176, -112, 612], [176, 112, 740], "x", 40, 4).paint("corrugated_red"));
        detail(box([-128, -116, 632], [128, 116, 688]).paint("iron").tile("north south", "window"));
        for x in [-480, 0, 480] { kit::ceiling_lamp([x, 0, if x == 0 { 580 } else { 548 }], #{ lamp: "cold" }); }
        hanging_bridge();

        detail(box([-56, 64, 384], [56, 88, 488]).paint("plate_teal").fit("north", "machine"));
        kit::button([0, 64, 432], "south", "span", #{ lever: true, message: "The crane lowers the bridge" });
        kit::wave("span", [
            ["flyer", [-300, -420, 480], "north"], ["flyer", [420, 380, 500], "south"],
            ["flyer", [500, -400, 460], "north", "normal hard"], ["flyer", [-420, 400, 500], "south", "hard"],
        ]);
        kit::items([["health", [-120, 0, 384]], ["shells_large", [130, 0, 384]], ["rivets", [-560, 0, 384]]]);
    });
}

// A door that starts open: it is built, and so lit, where it comes to rest.
private fn hanging_bridge() {
    let parapet = box([-208, 80, -24], [208, 96, 32]).band("girder_teal");
    let deck = box([-208, -80, -16], [208, 80, 0]).paint("floor_plate").band("east west", "trim_hazard");
    entity("func_door", deck + parapet + parapet.mirror("y"), #{
        targetname: "span", angle: -1, lip: -128, speed: 48, wait: -1, spawnflags: 1, _minlight: 120,
    });
    for x in [-184, 184] {
        for y in [-100, 100] { kit::ornament(kit::disc(4, -24, 332, 4).move([x, y, 0]).paint("iron")); }
    }
    for x in [-232, 232] {
        for y in [-120, 120] { kit::lamp_post([x, y, 0], 88, #{ lamp: "red", strength: 160 }); }
    }
    kit::hint([-330, -96, 0], [-230, 96, 96], "The bridge is worked from the crane");
    // A second switch, so that a rocket jump over the river strands nobody.
    detail(box([256, 136, 0], [320, 168, 80]).paint("plate_teal"));
    kit::button([288, 136, 48], "south", "span");
}
