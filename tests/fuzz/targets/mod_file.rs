#![no_main]
use halfspace_tests::fuzz::Target;

libfuzzer_sys::fuzz_target!(init: Target::named("mod_file").sow(), |input: &[u8]| {
    (Target::named("mod_file").run)(input);
});
