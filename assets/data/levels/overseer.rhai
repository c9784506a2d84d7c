// The Overseer: the machine that runs the foundry, asleep under a glass bell beneath the core that feeds it.
//
// It is seen at once, from the gallery. A quiet way leads round and down through the memory hall, the armoury and the
// nave to the floor of the rotunda, where the bell lifts. The room changes with each phase:
//   1. Violet light, and four shields to hide behind.
//   2. Fire light. Four vaults open, and plinths rise to stand on.
//   3. Red light. The shields sink, so that it has room to charge, and the last two vaults open.

import "kit" as kit;
import "overseer/approach" as approach;
import "overseer/rotunda" as rotunda;
import "overseer/fight" as fight;

kit::setting("The Overseer", "storm");
world(#{
    par: 135, music: "overseer", _sunlight: 0, _sunlight2: 0, _minlight_color: [160, 160, 255],
    ending: "The Overseer falls, and one by one the furnaces go out. "
        + "For the first time in years, nothing gives an order. "
        + "You climb into the rain, and leave the foundry to the water.",
});

approach::gallery();
approach::memory_hall();
approach::armoury();
approach::nave();

rotunda::shell();
rotunda::core();

fight::phases();
