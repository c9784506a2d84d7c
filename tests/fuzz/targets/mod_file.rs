#![no_main]
halfspace_fuzz::target!("mod_file");
