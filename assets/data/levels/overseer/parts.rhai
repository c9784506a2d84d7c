// Definitions that several parts of the Overseer share.

export const VIOLET = #{ round: "lamp_cold", long: "strip_cold", colour: [185, 140, 255] };

// Moves a shape once, up or down, when `name` is used.
fn shift(shape, name, distance, speed) {
    entity("func_door", shape, #{
        targetname: name, angle: if distance > 0 { -1 } else { -2 }, speed: speed, wait: -1, spawnflags: 4,
        lip: shape.high[2] - shape.low[2] - abs(distance), _minlight: 140,
    });
}
