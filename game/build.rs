//! Embeds the icon and the version in the Windows program.
#![expect(clippy::disallowed_methods, reason = "it uses the environment")]

fn main() {
    println!("cargo::rerun-if-changed=icon.ico");
    if std::env::var_os("CARGO_CFG_WINDOWS").is_none() {
        return;
    }
    let mut resources = winresource::WindowsResource::new();
    resources.set_icon("icon.ico").set("ProductName", "Halfspace").set("FileDescription", "Halfspace");
    if let Err(cause) = resources.compile() {
        println!("cargo::warning=the program will have no icon, as the resource compiler failed: {cause}");
    }
}
