//! Rebuilds the crate when a file is added to or removed from `data/`, which embedding alone does not notice.

fn main() {
    println!("cargo::rerun-if-changed=data");
}
