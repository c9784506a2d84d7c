// Four halls in a row, from west to east, with every class that the game has beyond Quake's.
import "kit" as kit;
import "halls/turning" as turning;
import "halls/works" as works;
import "halls/logic" as logic;
import "halls/yard" as yard;

kit::setting("The Showroom", "dusk");
world(#{ sky: "dusk", music: "undertow" });

place([0, 0, 0], 0, || turning::hall());
kit::doorway([1152, 480, 0], "east", #{ door: "hinged" });
place([1184, 0, 0], 0, || works::hall());
kit::doorway([2336, 480, 0], "east");
place([2368, 0, 0], 0, || logic::hall());
kit::doorway([3328, 480, 0], "east", #{ door: "plain", key: "yard key" });
place([3360, 0, 0], 0, || yard::hall());
