//! Soaks bodies among turning movers: `cargo run --profile bench -p halfspace-tests --example turning_soak -- [TICKS] [SEED]`.
//!
//! It runs two million ticks unless told otherwise. Any fault exits with 1.

use std::error::Error;
use std::process::ExitCode;

use halfspace_tests::turning_movers::soak;

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let mut number = |default| arguments.next().map_or(Ok(default), |text| text.parse::<u64>());
    let ticks = number(2_000_000)?;
    let report = soak(number(0)?, ticks);
    println!("{ticks} ticks, {} contacts with movers, {} faults", report.contacts, report.violations.len());
    for violation in &report.violations {
        println!("  {violation}");
    }
    Ok(if report.violations.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
