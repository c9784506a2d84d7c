import "kit" as kit;

kit::setting("The Range", "dusk");
kit::room([0, 0, 0], [1536, 768, 384], "pumps");
kit::start([96, 384, 0], "east");
kit::prize("weapon_seeker", [256, 256, 0]);
kit::prize("weapon_freezer", [256, 384, 0]);
kit::prize("sprint", [256, 512, 0]);
kit::machine("gunner", [1280, 640, 0], "east", #{ deaf: true });
kit::exit([1536, 384, 0], "east", "intake");
