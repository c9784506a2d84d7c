#![no_main]
use halfspace_tests::fuzz::Target;

libfuzzer_sys::fuzz_target!(init: Target::named("packets").sow(), |input: &[u8]| {
    (Target::named("packets").run)(input);
});
