// One boiler room, in which to meet the mod's weapon and its machine.
import "kit" as kit;

kit::setting("The Stokehold", "fire");
world(#{ par: 30 });
kit::room([0, 0, 0], [960, 576, 384], "foundry");
kit::furnace([480, 480, 0], "south", #{ flue: 384 });
kit::furnace([480, 96, 0], "north", #{ flue: 384 });
kit::ambience([480, 288, 64], "furnace");

kit::start([96, 288, 0], "east");
kit::prize("weapon_harpoon", [224, 288, 0], #{ message: "A harpoon goes through all that stand in line" });
kit::item("health", [96, 480, 0]);

// Two of them stand in line with the pad. All three are deaf, and wait until they see somebody.
kit::machine("stoker", [720, 288, 0], "east", #{ deaf: true });
kit::machine("stoker", [840, 288, 0], "east", #{ deaf: true });
kit::machine("stoker", [800, 460, 0], "north", #{ deaf: true });

kit::exit([960, 288, 0], "east", "intake");
