// The level after the range.
import "kit" as kit;

kit::setting("The Annex", "fire");
kit::room([0, 0, 0], [256, 256, 192], "cistern");
kit::start([128, 128, 0], "north");
