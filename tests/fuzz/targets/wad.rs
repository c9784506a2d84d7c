#![no_main]
use halfspace_tests::fuzz::Target;

libfuzzer_sys::fuzz_target!(init: Target::named("wad").sow(), |input: &[u8]| {
    (Target::named("wad").run)(input);
});
