//! Connects a target of `halfspace_tests::fuzz` to libFuzzer.

/// Makes the program that fuzzes the target of this name.
#[macro_export]
macro_rules! target {
    ($name:literal) => {
        use halfspace_tests::fuzz::Target;

        libfuzzer_sys::fuzz_target!(init: Target::named($name).write_seeds(), |input: &[u8]| {
            (Target::named($name).run)(input);
        });
        libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, capacity: usize, seed: u32| {
            $crate::mutate(data, size, capacity, seed as usize)
        });
    };
}

/// The custom mutator. In a binary format an insertion or deletion shifts all that follows, and the input is rejected.
/// So three in four mutations of a binary input stay within a few bytes and keep its length.
pub fn mutate(data: &mut [u8], size: usize, capacity: usize, seed: usize) -> usize {
    if seed.is_multiple_of(4) || !data[..size].contains(&0) || size > capacity {
        return libfuzzer_sys::fuzzer_mutate(data, size, capacity);
    }
    let start = seed / 16 % size;
    let length = [1, 2, 5, 10][seed / 4 % 4].min(size - start);
    libfuzzer_sys::fuzzer_mutate(&mut data[start..start + length], length, length);
    size
}
