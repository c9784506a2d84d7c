// A level for Halfspace. Play it with --watch, and each save of this file shows at once.
//
// A point is [east, north, up], and the player is 56 high. docs/blueprints.md, in Halfspace's source, has the rest.

import "kit" as kit;

kit::setting("@NAME@", "dusk");     // the title, and the sky: "dusk", "storm" or "fire"
world(#{ par: 45 });

// The hall. A room is two opposite corners and a style: try "foundry" or "control".
kit::room([0, 0, 0], [960, 576, 576], "cistern");
kit::start([96, 288, 0], "east");
kit::prize("shotgun", [224, 288, 0]);

// A pool with a bridge over it, and two spouts that fill it.
kit::pool([352, 64, -96], [672, 512, 0], "water");
kit::catwalk([352, 288, 0], [672, 288, 0], 112);
kit::outfall([480, 576, 168], "south", -12);
kit::outfall([480, 0, 168], "north", -12);

// The way out is locked. It leads to the level that is named here.
kit::exit([960, 288, 0], "east", "intake", #{ door: "silver" });

// The pump room is 32 beyond the hall's north wall, which is the depth of a doorway.
kit::doorway([864, 576, 0], "north", #{ door: "plain", sign: "sign_pumps" });
kit::room([384, 608, 0], [1152, 1184, 320], "pumps");
kit::pump([560, 1040, 0], "east");
kit::pipe([[592, 1040, 112], [592, 1040, 208], [592, 1184, 208]], 16, #{ texture: "pipe_red" });
kit::crates([1040, 720, 0], "west");
kit::item("shells", [760, 720, 0]);
kit::item("health", [480, 720, 0]);
kit::machine("gunner", [560, 860, 0], "east");

// The key is up a few steps. Taking it brings a rusher into the hall.
kit::platform([768, 1024, 0], [1152, 1184, 64]);
kit::stairs([864, 912, 0], [864, 1024, 64], 128);
kit::prize("key_silver", [1024, 1096, 64], #{ target: "alarm" });
kit::wave("alarm", [["rusher", [800, 128, 0], "north"]]);

// Shapes of your own mix with the kit's. This round window has a ring for a frame: one cylinder less another.
let pane = cylinder([952, 288, 456], [960, 288, 456], 64, 12).paint("iron").fit("west", "window");
let ring = cylinder([944, 288, 456], [960, 288, 456], 80, 12) - cylinder([940, 288, 456], [964, 288, 456], 64, 12);
detail(pane + ring.band("trim_stone"));
