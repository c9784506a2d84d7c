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
world(#{ _sunlight: 290, _sunlight_mangle: [62, -32, 0], _sunlight_color: [255, 180, 110] });
// That shade is a second sun, which is much quicker to compile than light from the whole sky.
world(#{ _sunlight2: 0, _sun2: 165, _sun2_mangle: [120, -72, 0], _sun2_color: [110, 185, 255], _minlight: 90 });
// Every emissive surface has an explicit light, so the compiler need not bake surface lights.
world(#{ _glowscale: 0 });
world(#{ par: 140, music: "undertow", _wateralpha: 0.42 });

forebay::make();
cistern::make();
pumps::make();
boilers::make();
