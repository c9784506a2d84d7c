#![no_main]
use halfspace_tests::fuzz::Target;

libfuzzer_sys::fuzz_target!(init: Target::named("demo").sow(), |input: &[u8]| {
    (Target::named("demo").run)(input);
});
