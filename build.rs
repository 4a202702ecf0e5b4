//! Gives the Windows program its icon, version information, manifest and stack size.

use std::{env, io};

use winresource::WindowsResource;

/// The main thread gets as much stack as on Linux and macOS.
const STACK_BYTES: usize = 8 << 20;
const ICON: &str = "assets/windows/plumbline.ico";
const MANIFEST: &str = "assets/windows/plumbline.manifest";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed={ICON}");
    println!("cargo::rerun-if-changed={MANIFEST}");
    if env::var_os("CARGO_CFG_WINDOWS").is_none() {
        return Ok(());
    }
    if env::var("CARGO_CFG_TARGET_ENV").is_ok_and(|linker| linker == "msvc") {
        println!("cargo::rustc-link-arg-bins=/STACK:{STACK_BYTES}");
    } else {
        println!("cargo::rustc-link-arg-bins=-Wl,--stack,{STACK_BYTES}");
    }
    WindowsResource::new()
        .set_icon(ICON)
        .set_manifest_file(MANIFEST)
        .set("ProductName", "Plumbline")
        // The task manager and "Open with" show the description as the program's name.
        .set("FileDescription", "Plumbline")
        .set("OriginalFilename", "plumbline.exe")
        .set(
            "LegalCopyright",
            "The Plumbline developers, MIT or Apache-2.0",
        )
        .compile_for("plumbline")
}
