// What rooms are made of, and the colours of their lamps.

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

// A style by its name, or as it is.
fn style(name) {
    if type_of(name) == "map" { return name; }
    #{ sky: "sky_dusk", spacing: 192, storey: 224, brightness: 1.0 } + choose("a style", name, styles())
}

fn style(name, changes) { options(changes, style(name)) }

// A kind of lamp by its name, or as it is: the texture of a round one and of a long one, and its colour.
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

// The level's title, and the light of its sky and its shadows.
fn setting(title, weather) {
    world(choose("a weather", weather, #{
        dusk: #{ _sunlight_color: [255, 212, 160], _sunlight2_color: [120, 190, 255], _minlight_color: [110, 185, 255] },
        storm: #{ _sunlight_color: [200, 235, 255], _sunlight2_color: [110, 220, 220], _minlight_color: [110, 210, 225] },
        fire: #{ _sunlight_color: [255, 160, 90], _sunlight2_color: [255, 150, 120], _minlight_color: [170, 160, 255] },
    }));
    world(#{
        message: title, _sunlight: 230, _sunlight_mangle: [40, -48, 0], _sunlight_penumbra: 2, _sunlight2: 260,
        _minlight: 64, _anglescale: 0.6, _glowscale: 2, _wateralpha: 0.62,
    });
}
