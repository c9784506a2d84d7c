#![no_main]
halfspace_fuzz::target!("wad");
