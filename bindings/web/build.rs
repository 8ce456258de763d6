//! The linker's options for the WebAssembly module.

/// What the command gives its own thread. Deep patterns are compiled on this stack too.
const STACK_BYTES: usize = 8 << 20;

/// Past this the module stops and the page says so, where otherwise the browser might end the tab.
const MOST_MEMORY_BYTES: usize = 512 << 20;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family == "wasm") {
        println!("cargo::rustc-link-arg=-zstack-size={STACK_BYTES}");
        println!("cargo::rustc-link-arg=--max-memory={MOST_MEMORY_BYTES}");
        // Otherwise each address and index is padded to five bytes.
        println!("cargo::rustc-link-arg=--compress-relocations");
        println!("cargo::rustc-link-arg=--strip-debug");
    }
}
