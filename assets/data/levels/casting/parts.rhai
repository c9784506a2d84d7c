// Definitions that several parts of the Casting Hall share.

import "kit" as kit;

export const DECK = 320;    // the height of the stations, and of all that lies beyond them

// A full pot, 96 high, that stands on the origin.
fn pot(radius) {
    let rim = kit::disc(radius + 4, 80, 96, 8).band("girder_rust")
        - kit::disc(radius - 8, 88, 97, 8).paint("casing_hot");
    kit::taper([radius * 0.7, radius], 0, 56, 8).paint("plate_steel") + kit::disc(radius, 56, 80, 8).paint("grate_hot")
        + rim + kit::disc(radius - 8, 88, 92, 8).paint("iron").paint("top", "*lava")
}
