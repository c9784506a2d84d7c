// The sky, and the light that comes from it.

// The level's title, and its sky, sun and shadows.
fn setting(title, weather) {
    let light = choose("a kind of weather", weather, #{
        dusk: #{ sun: [255, 212, 160], sky: [120, 190, 255], shadow: [110, 185, 255] },
        storm: #{ sun: [200, 235, 255], sky: [110, 220, 220], shadow: [110, 210, 225] },
        fire: #{ sun: [255, 160, 90], sky: [255, 150, 120], shadow: [170, 160, 255] },
    });
    world(#{
        message: title, _sunlight: 230, _sunlight_color: light.sun, _sunlight_mangle: [40, -48, 0],
        _sunlight_penumbra: 2, _sunlight2: 260, _sunlight2_color: light.sky, _minlight: 64,
        _minlight_color: light.shadow, _anglescale: 0.6, _glowscale: 2, _wateralpha: 0.62,
    });
    // Marks are the kit's only state between calls, so the weather is stored as a mark over the whole world.
    mark(`sky_${weather}`, post(120000, -60000, 60000));
}

private fn weather_sky() { ["sky_storm", "sky_fire"].find(|sky| !marked(sky, post(8, 0, 8)).is_empty()) ?? "sky_dusk" }
