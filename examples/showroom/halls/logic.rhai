// Logic with state. Each button says what it does.
import "kit" as kit;

// Somewhere in the open, for entities whose place does not matter.
const ANYWHERE = [480, 480, 200];

private fn logic(class, keys) { entity(class, global::ANYWHERE, keys); }

fn hall() {
    kit::room([0, 0, 0], [960, 960, 288], "control");
    kit::console([0, 192, 0], "east", 128);
    kit::notice([24, 128, 0], [96, 256, 64], "The yard is locked.\\n\\nThe north wall's buttons work the power and the tally. The key is behind the glass.");
    power();
    goods();
    // Splits, which show when the racing timer is on.
    entity("trigger_split", box([16, 384, 0], [32, 576, 144]).paint("trigger"), #{ message: "Third hall" });
    logic("target_split", #{ targetname: "paid", message: "Armour" });

    carve(box([400, -160, 0], [560, -32, 144]).paint(#{ all: "plate_teal", floor: "grate" }));
    kit::window([480, 0, 12], "south", #{ pane: "breakable", height: 96 });
    kit::ceiling_lamp([480, -96, 144]);
    kit::named_key([480, -96, 0], "yard key");

    // Each pad sends a player to a place that goes to and fro.
    entity("trigger_teleport", box([736, 128, 0], [800, 192, 64]).paint("trigger"), #{ target: "wanderer" });
    kit::ornament(kit::disc(32, 0, 4, 8).paint("*teleport").move([768, 160, 0]));
    entity("misc_teleporttrain", [200, 400, 32], #{ targetname: "wanderer", target: "here" });
    entity("path_corner", [200, 400, 32], #{ targetname: "here", target: "there" });
    entity("path_corner", [200, 560, 32], #{ targetname: "there", target: "here" });
}

// A flag, a filter on it, and a tally that can be reset.
private fn power() {
    kit::button([96, 960, 48], "south", "power", #{ wait: 1, lever: true });
    logic("target_setflag", #{ targetname: "power", flag: "power", target: "ask" });
    logic("trigger_filter", #{ targetname: "ask", flag: "power", message: "The power is on" });
    logic("trigger_filter", #{ targetname: "ask", flag: "power", message: "The power is off", spawnflags: 1 });
    logic("target_setstate", #{ targetname: "power", target: "tally", spawnflags: 1 });

    kit::button([288, 960, 48], "south", "tally", #{ wait: 0.5 });
    logic("trigger_counter", #{ targetname: "tally", count: 3, target: "clock" });
    kit::button([480, 960, 48], "south", "reset", #{ wait: 1, message: "The tally is reset" });
    logic("target_setcount", #{ targetname: "reset", target: "tally", count: 3 });

    logic("func_counter", #{ targetname: "clock", target: "beat", count: 3 });
    logic("func_oncount", #{ targetname: "beat", count: 3, target: "nest", message: "Here they come" });
    logic("func_monster_spawner", #{ targetname: "nest", target: "hatch", spawnclassname: "monster_crawler", count: 3, wait: 2, spawnflags: 1 });
    entity("info_monster_spawnpoint", [768, 768, 24], #{ targetname: "hatch", angle: 225 });
    kit::ornament(kit::disc(40, 0, 1, 8).paint("iron").fit("top", "lift").move([768, 768, 0]));
}

private fn goods() {
    kit::button([96, 0, 48], "north", "gift", #{ wait: 1, message: "A riveter and a brass tag" });
    logic("target_give", #{ targetname: "gift", item: "weapon_riveter", keyname: "brass tag" });
    kit::button([288, 0, 48], "north", "toll", #{ wait: 1, message: "The riveter is taken back" });
    logic("target_take", #{ targetname: "toll", item: "weapon_riveter" });

    kit::console([960, 192, 0], "west", 128);
    entity("trigger_usekey", box([880, 128, 0], [928, 256, 64]).paint("trigger"), #{ keyname: "brass tag", target: "paid" });
    logic("target_give", #{ targetname: "paid", item: "item_armor1", message: "The tag buys armour" });
    kit::console([960, 768, 0], "west", 128);
    entity("trigger_take_weapon", box([880, 704, 0], [928, 832, 64]).paint("trigger"), #{ message: "The desk keeps your shotgun" });
}
