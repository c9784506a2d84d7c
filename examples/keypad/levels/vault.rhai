import "kit" as kit;

kit::setting("The Vault", "dusk");
kit::room([0, 0, 0], [576, 576, 256], "control");
kit::start([96, 288, 0], "east");
kit::console([0, 96, 0], "east", 128);
kit::notice([24, 32, 0], [96, 160, 64], "Vault: right, left, middle.");
kit::keep_clear([180, 540, 0], [396, 576, 96]);
for digit in 1..=3 {
    let face = box([-16, 556, 32], [16, 576, 64]).paint("iron").fit("south", "+0button").move([144 + digit * 72, 0, 0]);
    entity("func_button", face, #{ angle: 90, lip: 16, wait: 0.5, targetname: `key_${digit}`, target: "pad" });
}
entity("logic_keypad", [288, 540, 48], #{ targetname: "pad", code: "312", target: "vault", message: "The vault is open" });
kit::exit([576, 288, 0], "east", "intake", #{ name: "vault" });
