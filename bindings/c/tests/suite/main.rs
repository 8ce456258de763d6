//! The tests of the installed library, as one binary.

mod cases;
mod header;
mod installation;
mod programs;

use std::sync::LazyLock;

use installation::Installation;

static INSTALLED: LazyLock<Installation> = LazyLock::new(|| Installation::new("dev"));
