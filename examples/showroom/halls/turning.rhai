// Rotation and attachment.
import "kit" as kit;

fn hall() {
    kit::room([0, 0, 0], [1152, 960, 672], "foundry");
    kit::start([96, 480, 0], "east");
    carousel();
    ladle();
    kit::fan([480, 960, 330], "south", #{ name: "fans" });
    kit::fan([672, 960, 330], "south", #{ name: "fans", speed: -240 });
    kit::button([96, 960, 48], "south", "fans", #{ wait: 1, message: "The fans stop and start" });

    // The canal is too wide to jump.
    kit::pool([768, 32, -96], [1024, 928, 0], "water");
    kit::drawbridge([768, 480, 2], "east", 256, "bridge");
    kit::trigger([576, 32, 0], [608, 928, 128], "bridge");
    let spoke = box([-5, -28, 16], [5, 28, 128]).band("girder_rust");
    let hoop = kit::roller(104, 28, 36, 12) - kit::roller(88, 27, 37, 12);
    let wheel = kit::radial(spoke, 12, "y") + kit::and_mirror(hoop.paint("paint_teal"), "y");
    let axle = kit::roller(18, -40, 40, 8).paint("rust").fit("north south", "studs");
    kit::rotor((wheel + axle).turn(90).move([896, 760, 56]), [896, 760, 56], "x", 24);
    for x in [848, 944] { detail(box([x - 8, 736, -96], [x + 8, 784, 72]).band("girder_yellow")); }
    as_progs_dump_spells_it();
}

// A rotor on a turntable, and a drum beside it.
private fn carousel() {
    place([384, 480, 0], 0, || {
        kit::turntable([0, 0, 0], 128, #{ name: "table" });
        entity("func_wall", kit::disc(8, 12, 112, 8).paint("pipe_teal").move([0, 88, 0]), #{ parent: "table", _minlight: 110 });
        let vanes = kit::radial(box([0, -2, 112], [44, 2, 136]).band("trim_hazard"), 4, "z");
        kit::rotor(vanes.move([0, 88, 0]), [0, 88, 0], "z", -120, #{ parent: "table" });
    });
}

private fn ladle() {
    place([384, 800, 0], 0, || {
        let bowl = kit::taper([36, 56], 72, 168, 10) - kit::taper([28, 48], 80, 169, 10);
        let slag = kit::disc(44, 140, 144, 10).paint("slag_crust");
        let trunnions = cylinder([-80, 0, 128], [80, 0, 128], 10, 8).paint("steel") - kit::disc(50, 0, 200, 10);
        kit::hinge(bowl.paint("plate_rust") + slag + trunnions, [0, 0, 128], "x", 70, "ladle", #{ wait: 2 });
        detail(kit::and_mirror(box([68, -16, 0], [92, 16, 144]).band("girder_yellow"), "x"));
    });
    kit::button([288, 960, 48], "south", "ladle", #{ wait: 6, lever: true });
}

// A beam, a gate and a hoist, each a point entity that turns the brushes that it targets.
private fn as_progs_dump_spells_it() {
    detail(kit::taper([32, 16], 0, 96, 8).paint("paint_yellow").move([192, 160, 0]));
    entity("func_rotate_entity", [192, 160, 104], #{ target: "beam", rotate: [0, 45, 0], spawnflags: 2 });
    entity("rotate_object", box([112, 152, 96], [272, 168, 120]).band("girder_teal"), #{ targetname: "beam", target: "hub" });
    entity("info_rotate", [192, 160, 104], #{ targetname: "hub" });

    detail(kit::disc(10, 0, 112, 8).paint("pipe_red").move([432, 96, 0]));
    entity("func_rotate_door", [432, 96, 0], #{ target: "leaf", angles: [0, 90, 0], targetname: "gate" });
    let leaf = box([440, 92, 8], [536, 100, 104]);
    entity("rotate_object", leaf.paint("iron").fit("north south", "door_hatch"), #{ targetname: "leaf" });
    entity("func_movewall", leaf.paint("trigger"), #{ targetname: "leaf" });
    kit::button([672, 0, 48], "north", "gate", #{ wait: 2 });

    entity("func_rotate_train", [896, 120, 224], #{ target: "load", path: "south" });
    let load = box([864, 88, 160], [928, 152, 224]).fit("crate") + kit::disc(3, 224, 280, 4).paint("steel").move([896, 120, 0]);
    entity("rotate_object", load, #{ targetname: "load" });
    kit::girder([896, 0, 290], [896, 360, 290]);
    entity("path_rotate", [896, 120, 224], #{ targetname: "south", target: "north", spawnflags: 1, rotate: [0, 40, 0], speed: 40 });
    entity("path_rotate", [896, 300, 224], #{ targetname: "north", target: "south", spawnflags: 8, wait: 1 });
}
