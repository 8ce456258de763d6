//! Prints `condc.h` as the library's source gives it.
//!
//! It is a package of its own, since cbindgen among the library's dependencies would have all of
//! those built twice.

use std::error::Error;
use std::path::{Path, PathBuf};

use cbindgen::{Builder, Config, Language, Style};

fn beside(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn generate(root: &str, config: Config) -> Result<String, Box<dyn Error>> {
    let mut text = Vec::new();
    Builder::new().with_config(config).with_src(beside(root)).generate()?.write(&mut text);
    Ok(String::from_utf8(text)?)
}

/// Other headers define them too, so they go under the guard that Arrow prescribes.
fn arrow_structs() -> Result<String, Box<dyn Error>> {
    let mut config = Config::default();
    (config.language, config.style) = (Language::C, Style::Tag);
    (config.no_includes, config.tab_width) = (true, 4);
    config.export.include = vec!["ArrowSchema".into(), "ArrowArray".into()];
    let structs = generate("../src/arrow/structs.rs", config)?;
    Ok(format!(
        "
#ifndef ARROW_C_DATA_INTERFACE
#define ARROW_C_DATA_INTERFACE

#define ARROW_FLAG_DICTIONARY_ORDERED 1
#define ARROW_FLAG_NULLABLE 2
#define ARROW_FLAG_MAP_KEYS_SORTED 4

{structs}
#endif  // ARROW_C_DATA_INTERFACE"
    ))
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut config = Config::from_file(beside("cbindgen.toml"))?;
    config.after_includes = Some(arrow_structs()?);
    print!("{}", generate("../src/lib.rs", config)?);
    Ok(())
}
