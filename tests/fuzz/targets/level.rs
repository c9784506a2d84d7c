#![no_main]
use halfspace_tests::fuzz::Target;

libfuzzer_sys::fuzz_target!(init: Target::named("level").sow(), |input: &[u8]| {
    (Target::named("level").run)(input);
});
