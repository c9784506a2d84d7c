// A trigger that switches one lamp on and another off, and opens a door whose shadow is switched.
import "kit" as kit;

carve(box([0, 0, 0], [512, 256, 128]));
entity("info_player_start", [64, 128, 24]);
entity("trigger_multiple", box([0, 0, 0], [64, 64, 64]).paint("trigger"), #{ target: "it", wait: 0.5 });
entity("misc_dynamic_light", [200, 128, 64], #{ targetname: "it" });
kit::dynamic_light([300, 128, 64], #{ name: "it", off: true });
entity("func_door", box([400, 0, 0], [416, 256, 128]), #{ targetname: "it", angle: -1, wait: 1, _switchableshadow: 1 });
