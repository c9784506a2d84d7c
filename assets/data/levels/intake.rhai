// The Intake: the first level, where the river enters the foundry. It teaches by doing.
//
// The gatehouse and its locked door face the start. The way to the key is one loop round the forebay: jump the broken
// causeway, crouch into the cistern, raise its gate, swim to the well, climb to the winch room, cross the bridge over
// the start, and come down through the pump hall. Behind the gatehouse lies the boiler house, and the exit.

import "kit" as kit;
import "intake/forebay" as forebay;
import "intake/cistern" as cistern;
import "intake/pumps" as pumps;
import "intake/boilers" as boilers;

kit::setting("The Intake", "dusk");
// The sun is low and behind the player's left shoulder, so it gilds the gatehouse and leaves the water in blue shade.
world(#{ par: 180, music: "undertow", _sunlight: 270, _sunlight_mangle: [58, -30, 0], _sunlight_color: [255, 190, 125] });

forebay::make();
cistern::make();
pumps::make();
boilers::make();
