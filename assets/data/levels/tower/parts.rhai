// Definitions that the Control Tower's parts share.

import "kit" as kit;

export const GREEN = #{ round: "lamp_cold", long: "strip_cold", colour: [110, 255, 140] };

fn office(changes) {
    kit::style("control", #{ roof: "girders", lamp: global::GREEN, brightness: 0.95, spacing: 224 } + changes)
}

// Calls `work(side)` for each side of an octagon, with that side to the east. Side 0 is east and side 2 is north.
fn each_face(work) { for side in 0..8 { place([0, 0, 0], side * 45, || work.call(side)); } }

// A cramped service space that counts as a secret.
fn hideout(from, to) {
    carve(arch(from, to, "x", 40, 4).paint(#{ all: "cables", floor: "tread", east: "conduits", west: "conduits" }));
    kit::ceiling_lamp([(from[0] + to[0]) / 2, (from[1] + to[1]) / 2, to[2] - 4], #{ reach: 260 });
    kit::secret(from, to);
}

// A tube of glowing electrolyte between two iron caps.
fn cell(at, radius, height) {
    place(at, 0, || {
        detail(kit::taper([radius + 14, radius + 4], 0, 32, 8).paint("plate_steel"));
        detail(kit::taper([radius + 4, radius + 14], height - 28, height, 8).paint("plate_steel"));
        entity("func_detail_illusionary", kit::disc(radius, 32, height - 28, 8).paint("*slime"), #{ _shadow: -1 });
        for yaw in [45, 135, 225, 315] {
            kit::ornament(box([radius, -3, 32], [radius + 4, 3, height - 28]).paint("iron").turn(yaw));
        }
        kit::clip(kit::disc(radius + 14, 0, height, 8));
        kit::glow([0, 0, height / 2], global::GREEN, 260, radius + 220);
    });
}

// A row of cabinets along x, with screens over dials on both sides.
fn rack(at, length) {
    place(at, 0, || {
        let half = length / 2;
        detail(box([-half, -24, 0], [half, 24, 64]).paint("plate_teal").tile("north south", "gauges"));
        detail(box([-half, -24, 64], [half, 24, 128]).paint("plate_teal").tile("north south", "+0screen"));
        detail(box([-half - 4, -28, 128], [half + 4, 28, 144]).band("trim_steel"));
    });
}

// A mast that once carried the foundry's power.
fn pylon(at) {
    place(at, 0, || {
        detail(kit::taper([72, 56], 0, 120, 8).paint("concrete_wet"));
        detail(kit::taper([36, 10], 120, 620, 4).paint("{truss"));
        for z in [480, 560] { kit::girder([z - 600, 0, z], [600 - z, 0, z], #{ width: 12, depth: 14 }); }
        detail(kit::disc(12, 620, 644, 8).fit("lamp_red"));
    });
}
