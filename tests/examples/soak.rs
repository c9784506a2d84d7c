//! Soaks movement over compiled levels: `cargo run --profile bench -p halfspace-tests --example soak -- FOLDER [TICKS] [SEED]`.
//!
//! The ticks, ten million unless given, are shared among the folder's `.level` files. Any fault exits with 1.
#![expect(clippy::disallowed_methods, reason = "it uses files")]

use std::error::Error;
use std::process::ExitCode;

use halfspace_tests::movement_soak::soak;

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let folder = arguments.next().ok_or("usage: soak FOLDER [TICKS] [SEED]")?;
    let mut number = |default| arguments.next().map_or(Ok(default), |text| text.parse::<u64>());
    let ticks = number(10_000_000)?;
    let seed = number(0)?;

    let mut paths = std::fs::read_dir(&folder)?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "level"));
    paths.sort();
    if paths.is_empty() {
        return Err(format!("{folder} holds no .level file").into());
    }

    let each = ticks.div_ceil(paths.len() as u64);
    let mut status = ExitCode::SUCCESS;
    for path in &paths {
        let faults = soak(&halfspace_tests::levels::open(path.as_ref())?, seed, each);
        println!("{}: {each} ticks, {} faults", path.display(), faults.len());
        for fault in faults {
            println!("  {fault}");
            status = ExitCode::FAILURE;
        }
    }
    Ok(status)
}
