import "kit" as kit;

kit::setting("Cell", "dusk");
kit::room([0, 0, 0], [256, 192, 192], "pumps", #{ bays: "none", roof: "plain" });
kit::start([64, 96, 0], "east");
kit::exit([256, 96, 0], "east", "sampler");
detail((cylinder([160, 32, 0], [160, 32, 48], 24, 6) - cylinder([160, 32, 16], [160, 32, 48], 16, 6)).paint("iron"));
