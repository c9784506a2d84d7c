// The exit is ahead of the player, and the machine is to the right, so it takes a quarter turn to hit it.
import "kit" as kit;

kit::setting("The Range", "fire");
kit::room([0, 0, 0], [512, 512, 256], "foundry");
kit::start([256, 384, 0], "east");
kit::machine("gunner", [256, 128, 0], "north");
kit::exit([512, 384, 0], "east", "annex");
