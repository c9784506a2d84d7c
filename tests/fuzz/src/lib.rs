//! Joins a target of `halfspace_tests::fuzz` to libFuzzer.

/// Makes the program that fuzzes the target of this name.
#[macro_export]
macro_rules! target {
    ($name:literal) => {
        use halfspace_tests::fuzz::Target;

        libfuzzer_sys::fuzz_target!(init: Target::named($name).sow(), |input: &[u8]| {
            (Target::named($name).run)(input);
        });
        libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, room: usize, seed: u32| {
            $crate::mutate(data, size, room, seed as usize)
        });
    };
}

/// In a binary format a change of length spoils all that follows, and the input is refused. So three in four changes
/// to an input that is not text are made within a few of its bytes, and move no others.
pub fn mutate(data: &mut [u8], size: usize, room: usize, seed: usize) -> usize {
    if seed.is_multiple_of(4) || !data[..size].contains(&0) || size > room {
        return libfuzzer_sys::fuzzer_mutate(data, size, room);
    }
    let start = seed / 16 % size;
    let length = [1, 2, 5, 10][seed / 4 % 4].min(size - start);
    libfuzzer_sys::fuzzer_mutate(&mut data[start..start + length], length, length);
    size
}
