// Openings through walls. Each starts at a point of one room's wall and goes `depth` along its heading.

// An opening with a frame and a lamp on each side, and perhaps a door.
fn doorway(at, heading) { doorway(at, heading, #{}) }
fn doorway(at, heading, given) {
    let o = options(given, #{
        width: 128, height: 128, depth: 32, door: "none", name: (), stays: (), message: (), target: (),
        frame: (), lamp: (), sign: (), back_sign: (), key: (), shadow: (),
    });
    let kind = choose("a kind of door", o.door, #{
        none: #{ frame: "girder_rust", lamp: "warm" },
        plain: #{ frame: "girder_teal", lamp: "warm", texture: "door", flags: 0 },
        silver: #{ frame: "trim_steel", lamp: "cold", texture: "door_silver", flags: 16 },
        gold: #{ frame: "girder_yellow", lamp: "warm", texture: "door_gold", flags: 8 },
        shutter: #{ frame: "trim_hazard", lamp: "red", texture: "shutter", flags: 0 },
        bars: #{ frame: "trim_hazard", lamp: "red", texture: "{grate", flags: 0 },
        hinged: #{ frame: "girder_rust", lamp: "warm", texture: "door", flags: 0 },
    });
    for key in ["name", "stays", "message", "target", "key", "shadow"] {
        if o.door == "none" && o[key] != () { throw "`" + key + "` does nothing without a `door`"; }
    }
    o.frame = o.frame ?? kind.frame;
    o.lamp = o.lamp ?? kind.lamp;
    facing(at, heading, || {
        carve(slab(0, o.depth, o.width, 0, o.height).paint(#{ floor: "tread", walls: "iron", ceiling: "iron" }));
        place([0, 0, 0], 180, || door_frame(o, o.sign));
        place([o.depth, 0, 0], 0, || door_frame(o, o.back_sign));
        if o.door != "none" { hang_door(o, kind); }
    });
}

private fn door_frame(o, sign) {
    let head = if sign == () { 24 } else { 40 };
    let outline = slab(0, 16, o.width + 48, 0, o.height + head);
    mark("clear", outline);
    let jamb = box([0, o.width / 2.0, 0], [16, o.width / 2.0 + 24, o.height]).band(o.frame);
    let knee = wedge([2, o.width / 2.0 - 20, -20], [14, o.width / 2.0, 0], "north").mirror("z");
    let side = jamb + knee.move([0, 0, o.height - 20]).paint("iron");
    detail(side + side.mirror("y") + slab(0, 16, o.width + 48, o.height, o.height + head).band(o.frame));
    if sign != () { sign([16, 0, o.height + 20], 0, sign); }
    if o.lamp == "none" { return; }
    let shine = #{ lamp: o.lamp, strength: 220, reach: 220 };
    if sign == () {
        strip_lamp([16, 0, o.height + 12], 0, shine);
    } else {
        for side in [-1, 1] {
            wall_lamp([16, side * (o.width / 2.0 + 12), o.height - 24], 0, shine + #{ strength: 170 });
        }
    }
}

// Two leaves that part or swing, or one that rises. A door with a name or a key stays open unless it is told otherwise.
private fn hang_door(o, kind) {
    let middle = o.depth / 2.0;
    let stays = o.stays ?? (o.name != () || o.key != () || kind.flags != 0);
    let keys = #{ speed: 220, lip: 4, wait: if stays { -1 } else { 3 }, spawnflags: kind.flags, targetname: o.name };
    if o.shadow == true { keys._switchableshadow = 1; }
    let first = keys + #{ message: o.message, target: o.target, keyname: o.key };
    let whole = slab(middle - 6, middle + 6, o.width, 0, o.height);
    if o.door in ["shutter", "bars"] {
        let leaf = whole.band("trim_hazard").paint("east west", kind.texture);
        entity("func_door", leaf, first + #{ angle: -1, speed: 140 });
        return;
    }
    whole = whole.paint("iron").fit("east west", kind.texture);
    let half = slab(-1, o.depth + 1, o.width, -1, o.height + 1).paint("iron");
    if o.door == "hinged" {
        for side in [1, -1] {
            let hinge = [middle, side * (o.width / 2.0 - 6), 0];
            let swing = #{ origin: hinge, rotate: [0, side * 90, 0], speed: 140, lip: () };
            let leaf = whole & half.move([0, side * o.width / 2.0, 0]);
            entity("func_door_rotating", leaf, if side == 1 { first } else { keys } + swing);
        }
        return;
    }
    entity("func_door", whole & half.move([0, o.width / 2.0, 0]), first + #{ angle: 90 });
    entity("func_door", whole & half.move([0, -o.width / 2.0, 0]), keys + #{ angle: 270 });
}

// A panel like those of the room's bays, which slides up when it is shot, or when it is used if it has a name.
fn secret_door(at, heading, texture) { secret_door(at, heading, texture, #{}) }
fn secret_door(at, heading, texture, given) {
    let o = options(given, #{ width: 96, height: 96, depth: 32, name: () });
    facing(at, heading, || {
        carve(slab(0, o.depth, o.width, 0, o.height).paint(#{ floor: "tread", walls: "iron", ceiling: "iron" }));
        let keys = #{ angle: -1, wait: -1, lip: 4, speed: 90, targetname: o.name, health: if o.name == () { 1 } };
        entity("func_door", slab(1, 9, o.width, 0, o.height).paint("iron").fit("east west", texture), keys);
    });
}

// A framed window, whose sill is at `at`. Its pane is "glass", "breakable", "bars" or "none".
fn window(at, heading) { window(at, heading, #{}) }
fn window(at, heading, given) {
    let o = options(given, #{ width: 128, height: 80, depth: 32, pane: "glass", frame: "trim_steel", tint: () });
    let texture = choose("a pane", o.pane, #{ glass: "glass", breakable: "glass", bars: "{fence", none: () });
    if o.tint != () && o.pane != "glass" { throw "only a `pane` of glass can have a `tint`"; }
    facing(at, heading, || {
        let opening = slab(0, o.depth, o.width, 0, o.height);
        carve(opening.paint("iron"));
        let outline = slab(-14, 0, o.width + 24, -12, o.height + 12)
            + slab(o.depth, o.depth + 14, o.width + 24, -12, o.height + 12);
        mark("clear", outline);
        detail((outline - slab(-15, o.depth + 15, o.width, 0, o.height)).band(o.frame));
        if texture == () { return; }
        let middle = o.depth / 2.0;
        let pane = slab(middle - 1, middle + 1, o.width, 0, o.height).paint(texture);
        if o.pane == "breakable" { return breakable(pane, #{ health: 5 }); }
        if o.tint == () { detail(pane); } else { detail(pane, #{ _light_alpha: o.tint }); }
        clip(slab(-16, o.depth + 16, o.width, 0, o.height));
        let lights = parts(o.width, 80);
        for index in 1..lights {
            let y = division(o.width, lights, index) - o.width / 2.0;
            detail(slab(middle - 4, middle + 4, 6, 0, o.height).move([0, y, 0]).band(o.frame));
        }
    });
}

// A doorway onto a cabin that ends the level. The cabin needs 160 units of rock beyond the doorway.
fn exit(at, heading, next) { exit(at, heading, next, #{}) }
fn exit(at, heading, next, given) {
    let o = #{ door: "plain", sign: "sign_exit", lamp: "green", depth: 32 } + given;
    doorway(at, heading, o);
    facing(at, heading, || {
        let back = o.depth + 144;
        carve(slab(o.depth, back, 192, 0, 176).paint(#{ floor: "grate", walls: "plate_teal", ceiling: "plate_steel" }));
        detail(slab(back - 8, back, 128, 0, 128).paint("iron").fit("west", "bulkhead")
            + slab(o.depth + 24, back - 16, 104, 0, 4).paint("iron").fit("top", "lift"));
        strip_lamp([back, 0, 144], 180, #{ lamp: "cold" });
        entity("trigger_changelevel", slab(o.depth + 56, back - 16, 160, 0, 112).paint("trigger"), #{ map: next });
    });
}
