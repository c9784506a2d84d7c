#![no_main]
use halfspace_tests::fuzz::Target;

libfuzzer_sys::fuzz_target!(init: Target::named("script").sow(), |input: &[u8]| {
    (Target::named("script").run)(input);
});
