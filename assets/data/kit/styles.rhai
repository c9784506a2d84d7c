// Room styles (texture sets), and the colours of their lamps.

private fn styles() {
    #{
        cistern: #{
            floor: "tile_floor", border: "concrete_floor", wall: "block_wet", front: "brick_wet", ceiling: "brick_wet",
            pier: "block", trim: "trim_stone", girder: "trim_stone", pipe: "pipe_teal",
            panels: ["concrete_wet", "outfall"], bays: "arched", upper: "window", roof: "vault",
            lamp: "warm", roof_lamp: "cold",
        },
        pumps: #{
            floor: "concrete_floor", border: "tread", wall: "tile_teal", front: "tile_white", ceiling: "concrete_ribs",
            pier: "concrete_panel", trim: "trim_steel", girder: "girder_yellow", pipe: "pipe_red",
            panels: ["machine", "casing"], bays: "square", upper: "+0fan", roof: "girders",
            lamp: "cold", roof_lamp: "warm",
        },
        foundry: #{
            floor: "floor_plate", border: "firebrick", wall: "brick", front: "firebrick", ceiling: "corrugated",
            pier: "concrete_panel", trim: "trim_stone", girder: "girder_rust", pipe: "pipe_rust",
            panels: ["casing_hot", "bulkhead"], bays: "arched", upper: "window", roof: "trusses",
            lamp: "fire", roof_lamp: "warm",
        },
        steel: #{
            floor: "floor_hex", border: "grate", wall: "corrugated", front: "plate_teal", ceiling: "plate_steel",
            pier: "plate_steel", trim: "girder_teal", girder: "girder_teal", pipe: "pipe_rust",
            panels: ["conduits", "casing"], bays: "square", upper: "vent", roof: "girders",
            lamp: "warm", roof_lamp: "cold", brightness: 1.1,
        },
        control: #{
            floor: "floor_hex", border: "tile_teal", wall: "tile_teal", front: "tile_white", ceiling: "concrete_ribs",
            pier: "concrete_panel", trim: "trim_steel", girder: "girder_teal", pipe: "pipe_teal",
            panels: ["panel_bone", "panel_teal"], bays: "square", upper: "window", roof: "skylight",
            lamp: "warm", roof_lamp: "white", brightness: 0.7,
        },
        boiler: #{
            floor: "tread", border: "floor_plate", wall: "plate_rust", front: "corrugated_red", ceiling: "rust",
            pier: "plate_steel", trim: "girder_rust", girder: "girder_rust", pipe: "pipe_teal",
            panels: ["machine", "casing_hot"], bays: "square", upper: "+0fan", roof: "girders",
            lamp: "red", roof_lamp: "white", brightness: 1.2,
        },
        yard: #{
            floor: "cinder", border: "concrete_floor", wall: "corrugated_red", front: "concrete", ceiling: "concrete",
            pier: "concrete_panel", trim: "trim_stone", girder: "girder_yellow", pipe: "pipe_rust",
            panels: ["shutter", "concrete_painted"], bays: "square", upper: "window", roof: "sky",
            lamp: "warm", roof_lamp: "warm",
        },
    }
}

// Looks up a style by name, or returns a style that is given directly.
fn style(name) {
    if type_of(name) != "map" {
        return #{ sky: weather_sky(), spacing: 192, storey: 224, brightness: 1.0 } + choose("a style", name, styles());
    }
    if style("steel").keys().some(|key| key !in name) {
        throw "a style of your own starts from a built-in one, as in kit::style(\"steel\", #{ wall: \"brick\" })";
    }
    name
}

fn style(name, changes) { options(changes, style(name)) }

// A kind of lamp, by name or given directly: its round texture, its long texture and its colour.
private fn lamp_kind(name) {
    if type_of(name) == "map" { return options(name, lamp_kind("warm")); }
    choose("a kind of lamp", name, #{
        warm: #{ round: "lamp_warm", long: "strip_warm", colour: [255, 206, 140] },
        cold: #{ round: "lamp_cold", long: "strip_cold", colour: [130, 225, 255] },
        white: #{ round: "lamp_panel", long: "strip_warm", colour: [255, 246, 228] },
        fire: #{ round: "lamp_warm", long: "strip_warm", colour: [255, 150, 70] },
        red: #{ round: "lamp_red", long: "lamp_red", colour: [255, 96, 72] },
        green: #{ round: "+abutton", long: "+abutton", colour: [140, 255, 120] },
    })
}
