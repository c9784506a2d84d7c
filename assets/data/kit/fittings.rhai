// Wall fittings: signs, mirrors and screens.

// One of the `sign_` textures, or any other with a `size`, with its middle at `at`.
fn sign(at, heading, texture) { sign(at, heading, texture, #{}) }
fn sign(at, heading, texture, given) {
    let sizes = #{ sign_exit: [64, 32], sign_danger: [48, 48], sign_arrow: [32, 32] };
    let o = options(given, #{ size: sizes.get(texture) ?? [128, 32], turn: 0, depth: 2 });
    let plate = slab(0, o.depth, o.size[0], -o.size[1] / 2.0, o.size[1] / 2.0)
        .paint("iron").fit("east", texture).turn(o.turn, "x");
    facing(at, heading, || {
        mark("clear", plate);
        ornament(plate);
    });
}

// A plate in a frame that stands as far out as a room's pilasters do. Returns the plate.
private fn framed(width, height, texture) {
    let outline = slab(0, 16, width + 16, -height / 2.0 - 8, height / 2.0 + 8);
    mark("clear", outline);
    detail((outline - slab(-1, 17, width, -height / 2.0, height / 2.0)).band("trim_steel"));
    slab(0, 12, width, -height / 2.0, height / 2.0).paint("iron").fit("east", texture)
}

fn mirror(at, heading, width, height) { facing(at, heading, || detail(framed(width, height, "mirror"))); }

// A screen, 128 by 96, that shows what a camera at `camera` sees when it looks at `aim`.
fn screen(at, heading, camera, aim) {
    let name = unique("camera");
    let way = minus(aim, camera);
    let yaw = atan(way[1], way[0]);
    let pitch = -atan(way[2], hypot(way[0], way[1]));
    facing(at, heading, || entity("func_wall", framed(128, 96, "camera"), #{ target: name }));
    entity("info_camera", camera, #{ targetname: name, mangle: [pitch, yaw, 0] });
    let housing = slab(-28, -4, 12, -6, 6).paint("paint_yellow").fit("east", "lamp_red");
    ornament(housing.turn(pitch, "y").turn(yaw).move(camera));
}
