// A line to cross, and a pad that takes a split from afar.
carve(box([0, 0, 0], [512, 128, 128]));
entity("info_player_start", [32, 64, 24]);
entity("trigger_split", box([128, 0, 0], [136, 128, 128]), #{ message: "Line" });
entity("trigger_multiple", box([400, 0, 0], [432, 128, 32]), #{ target: "far" });
entity("target_split", [256, 64, 64], #{ targetname: "far", message: "Pad" });
