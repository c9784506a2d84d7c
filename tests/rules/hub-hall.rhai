// The hall of a hub: a crate that breaks, a key, a door that waits for the cellar's flag, and the way down.
world(#{ hub: "works" });
carve(box([-512, -512, 0], [512, 512, 256]));
entity("info_player_start", [-448, 0, 24]);
entity("info_player_start", [300, 300, 24], #{ entry: "stairs" });
entity("func_breakable", box([-348, -32, 0], [-316, 32, 64]));
entity("item_key_custom", [0, 0, 16], #{ keyname: "cellar key" });
entity("trigger_multiple", box([0, 200, 0], [32, 232, 32]), #{ target: "ask", wait: 5 });
entity("trigger_filter", [0, 0, 64], #{ targetname: "ask", flag: "pump", message: "The pump runs" });
entity("trigger_changelevel", box([400, 0, 0], [432, 32, 32]), #{ map: "hub-cellar" });
