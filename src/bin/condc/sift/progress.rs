//! The progress bar. It needs no escape sequence, so it suits every terminal.

use std::cell::Cell;
use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use condc::driver::failure::is_stdin;
use same_file::Handle;

/// A shorter run shows no bar.
const DELAY: Duration = Duration::from_millis(500);
const INTERVAL: Duration = Duration::from_millis(100);
const WIDTH: usize = 24;

pub struct Progress {
    done: Arc<AtomicU64>,
    /// Unknown if an input is a pipe.
    total: Option<u64>,
    /// When to draw next: never, if no terminal would show it.
    due: Cell<Option<Instant>>,
    /// The length of what is on the screen.
    drawn: Cell<usize>,
    shares_screen: bool,
}

impl Progress {
    pub fn new(paths: &[PathBuf]) -> Self {
        let size = |path: &PathBuf| {
            let stdin = || Handle::stdin()?.as_file().metadata();
            let metadata = if is_stdin(path) { stdin() } else { path.metadata() };
            metadata.ok().filter(|it| it.is_file()).map(|it| it.len())
        };
        let is_typed = paths.iter().any(|path| is_stdin(path)) && io::stdin().is_terminal();
        Self {
            done: Arc::default(),
            total: paths.iter().map(size).sum(),
            due: Cell::new(
                (io::stderr().is_terminal() && !is_typed).then(|| Instant::now() + DELAY),
            ),
            drawn: Cell::new(0),
            shares_screen: io::stdout().is_terminal(),
        }
    }

    /// The bytes read so far.
    pub fn counter(&self) -> Arc<AtomicU64> {
        Arc::clone(&self.done)
    }

    pub fn show(&self) {
        if self.due.get().is_some_and(|due| due <= Instant::now()) {
            self.due.set(Some(Instant::now() + INTERVAL));
            let bar = bar(self.done.load(Ordering::Relaxed), self.total);
            self.drawn.set(self.drawn.get().max(bar.len()));
            // The run is sound without its bar.
            let _ = io::stderr().write_all(format!("\r{bar}").as_bytes());
        }
    }

    pub fn hide(&self) {
        if let drawn @ 1.. = self.drawn.take() {
            let _ = io::stderr().write_all(format!("\r{:drawn$}\r", "").as_bytes());
        }
    }

    /// Hides the bar if rows would be printed over it.
    pub fn make_way(&self) {
        if self.shares_screen {
            self.hide();
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.hide();
    }
}

fn bar(done: u64, total: Option<u64>) -> String {
    let megabytes = |bytes| bytes as f64 / 1e6;
    let Some(total) = total.filter(|&total| total > 0) else {
        return format!("{:.1} MB read", megabytes(done));
    };
    let share = (done as f64 / total as f64).min(1.0);
    let filled = "#".repeat((share * WIDTH as f64) as usize);
    format!("[{filled:WIDTH$}] {:3.0}% of {:.1} MB", share * 100.0, megabytes(total))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bar_shows_a_share_or_else_an_amount() {
        assert_eq!(
            bar(25_000_000, Some(100_000_000)),
            "[######                  ]  25% of 100.0 MB"
        );
        assert_eq!(bar(9, Some(3)), "[########################] 100% of 0.0 MB");
        assert_eq!(bar(2_500_000, None), "2.5 MB read");
    }
}
