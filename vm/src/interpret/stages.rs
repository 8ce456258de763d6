//! How the stage of a pipe runs: on a thread, or in WebAssembly, which has none, in its turn.

use std::io;

#[cfg(target_family = "wasm")]
pub(super) use self::in_turn::Running;
#[cfg(not(target_family = "wasm"))]
pub(super) use self::on_a_thread::Running;
use crate::error::Fault;
use crate::host::Stage;

/// The exit status of a stage.
type Ending = Result<i32, Fault>;

#[cfg(not(target_family = "wasm"))]
mod on_a_thread {
    use std::thread::{Builder, JoinHandle};

    use super::{Ending, Stage, io};

    pub struct Running(JoinHandle<Ending>);

    impl Running {
        pub fn start(_: Stage, run: impl FnOnce() -> Ending + Send + 'static) -> io::Result<Self> {
            Builder::new().name("condc stage".to_owned()).spawn(run).map(Self)
        }

        pub fn wait(self) -> Ending {
            // Only a host's own code can panic there, and its owner should hear of that.
            self.0.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        }
    }
}

/// As in MS-DOS, the producer ends before the consumer starts. So the host's pipe must hold all that
/// is written to it.
#[cfg(target_family = "wasm")]
mod in_turn {
    use std::sync::{Mutex, PoisonError};

    use super::{Ending, Stage, io};

    pub enum Running {
        Ended(Ending),
        /// The lock only keeps a `Vm` `Sync`.
        Waiting(Mutex<Box<dyn FnOnce() -> Ending + Send>>),
    }

    impl Running {
        pub fn start(
            stage: Stage,
            run: impl FnOnce() -> Ending + Send + 'static,
        ) -> io::Result<Self> {
            Ok(match stage {
                Stage::Producer => Self::Ended(run()),
                Stage::Consumer => Self::Waiting(Mutex::new(Box::new(run))),
            })
        }

        pub fn wait(self) -> Ending {
            match self {
                Self::Ended(ending) => ending,
                Self::Waiting(run) => run.into_inner().unwrap_or_else(PoisonError::into_inner)(),
            }
        }
    }
}
