//! Prints a generated map of about as many brushes as its argument says, to measure how the compiler scales.

use halfspace_tests::map_generator::{BRUSHES_PER_ROOM, generate_map};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let brushes: usize = std::env::args().nth(1).ok_or("usage: large_map BRUSHES")?.parse()?;
    let side = (brushes as f64 / BRUSHES_PER_ROOM as f64).sqrt().ceil();
    print!("{}", generate_map(side as usize, 1).text());
    Ok(())
}
