//! What a condition may reach outside: the caller's functions, and the system.

use std::ffi::{c_char, c_void};
use std::io;

use condc::{Compiler, Host, Program, Stage, Value};

use crate::failure::Outcome;
use crate::system::{StrictSystem, unsupported};
use crate::value::condc_value;

/// What a condition may reach outside. Without one, or with all zeros, a test that needs anything
/// is a `CONDC_ERROR_HOST`. No host starts a program or writes a file.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct condc_host {
    /// Lets it read any file that the process can, the environment and the clock, and lets a
    /// built-in command such as ECHO use the standard streams. Leave it off for a source that you
    /// do not trust.
    pub uses_system: bool,
    /// Answers the functions of `condc_compiler_declare_function`, or is null. It gets the name
    /// in lower case and the arguments, which last for the call. It sets `result`, which starts
    /// unset, and returns true; or returns false, with a text in `result` if it can say why.
    ///
    /// A text is copied just after the return, so it must not be on the function's own stack. The
    /// function runs on the calling thread. It must not use the VM or the matcher that calls it,
    /// nor that call's error, and must not leave by `longjmp` or an exception.
    pub function: Option<
        unsafe extern "C" fn(
            context: *mut c_void,
            name: *const c_char,
            name_length: usize,
            arguments: *const condc_value,
            count: usize,
            result: *mut condc_value,
        ) -> bool,
    >,
    /// Passed to `function`. It must outlast the VM or the matcher.
    pub context: *mut c_void,
}

pub(crate) struct ForeignHost {
    given: condc_host,
    system: Option<StrictSystem>,
}

impl ForeignHost {
    /// `program` tells the dialect, and is asked only if the system is used.
    ///
    /// # Safety
    /// The function behaves as [`condc_host`] describes.
    pub unsafe fn new(
        given: Option<&condc_host>,
        program: impl FnOnce() -> Option<Program>,
    ) -> Outcome<Self> {
        let given = given.copied().unwrap_or_default();
        let compiler = given.uses_system.then(program).flatten().map(|it| Compiler::of(&it));
        Ok(Self { given, system: compiler.transpose()?.map(|it| StrictSystem::new(it.dialect())) })
    }

    fn system(&mut self) -> io::Result<&mut StrictSystem> {
        let refuse = || unsupported("this needs a `condc_host` with `uses_system`");
        self.system.as_mut().map_or_else(refuse, Ok)
    }
}

impl Host for ForeignHost {
    fn fallback(&mut self) -> Option<&mut dyn Host> {
        Some(self.system.as_mut()?)
    }

    /// By default a host has none set, and a computed name would silently be empty.
    fn variable(&mut self, name: &str) -> io::Result<Option<Vec<u8>>> {
        self.system()?.variable(name)
    }

    /// A stage runs on another thread, so it does not get the caller's function.
    fn fork(&mut self, stage: Stage) -> io::Result<Box<dyn Host + Send>> {
        self.system()?.fork(stage)
    }

    fn function(&mut self, name: &str, arguments: &[Value<'_>]) -> io::Result<Vec<u8>> {
        let condc_host { function: Some(function), context, .. } = self.given else {
            return unsupported("this needs a `condc_host` with a `function`");
        };
        let arguments: Vec<condc_value> = arguments.iter().map(|&it| it.into()).collect();
        let mut result = condc_value::from(Value::Unset);
        // SAFETY: the pointers are live for the call, and the maker of `self` vouched for the
        // function and for what it leaves in `result`.
        let (succeeded, value) = unsafe {
            let (name, length) = (name.as_ptr().cast(), name.len());
            let succeeded =
                function(context, name, length, arguments.as_ptr(), arguments.len(), &mut result);
            (succeeded, result.read().ok_or_else(|| result.refusal("result")))
        };
        match (succeeded, value.map_err(|it| io::Error::other(it.error.message()))?) {
            (true, value) => Ok(value.text().to_vec()),
            (false, Value::Text(why)) => Err(io::Error::other(String::from_utf8_lossy(why))),
            (false, _) => Err(io::Error::other("it failed")),
        }
    }
}
