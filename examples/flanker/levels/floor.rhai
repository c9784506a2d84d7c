import "kit" as kit;

kit::setting("The Shop Floor", "dusk");
kit::room([0, 0, 0], [1152, 1152, 384], "steel");
kit::start([576, 576, 0], "east");
kit::machine("flanker", [1000, 600, 0], "west");
kit::exit([1152, 288, 0], "east", "intake");
