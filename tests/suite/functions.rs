//! Closures as functions, and the errors of a host.

use std::error::Error as _;
use std::io;

use condc::{Dialect, Error, Functions, Host, SystemHost, Vm};

fn eval(condition: &str, host: &mut dyn Host) -> Result<bool, Error> {
    Vm::new(&condc::compile(Dialect::Tcc, condition)?).eval_with(&[21.into()], host)
}

#[test]
fn a_closure_is_a_function() {
    let mut calls = 0;
    let mut functions = Functions::new()
        .with("Double", |[n]| n.to_int().map(|n| n * 2))
        .with("glue", |[a, b]| format!("{a}-{b}"))
        .with("odd", |[n]| n.to_int().is_some_and(|n| n % 2 == 1))
        .with_fallible("arity", |values| {
            calls += 1;
            Ok(values.len())
        });
    let condition = "%@double[%n] == 42 .and. x%@double[x] == x .and. %@glue[%n,b] == 21-b \
                     .and. %@odd[%n] == 1 .and. %@arity[a,b,c] == 3";
    assert!(eval(condition, &mut functions).unwrap());
    assert_eq!(
        eval("%@glue[%n] == 1", &mut functions).unwrap_err().message(),
        "cannot call the function `glue`: it takes 2 values, and not 1"
    );
    assert!(eval("%@tripel[%n] == 1", &mut functions).unwrap_err().message().contains("`tripel`"));
    drop(functions);
    assert_eq!(calls, 1);
}

#[test]
fn another_host_answers_the_rest() {
    let mut system = SystemHost::new(Dialect::Tcc);
    let mut inner = Functions::over(&mut system).with("here", |[_]| ".");
    let mut outer = Functions::over(&mut inner).with("same", |[it]| it.to_string());
    assert!(eval("isdir %@same[%@here[%n]]", &mut outer).unwrap());
}

#[test]
fn a_hosts_error_is_the_source() {
    let refusal = || io::Error::new(io::ErrorKind::TimedOut, "too slow");
    let mut functions = Functions::new().with_fallible("ask", |_| Err::<bool, _>(refusal()));
    let error = eval("%@ask[%n] == 1", &mut functions).unwrap_err();
    let source = error.source().and_then(|it| it.downcast_ref::<io::Error>());
    assert_eq!(source.map(io::Error::kind), Some(io::ErrorKind::TimedOut));
    assert!(eval("%@eval[%n/0] == 1", &mut functions).unwrap_err().source().is_none());
    fn crosses_threads_and_panics(_: impl Send + Sync + std::panic::UnwindSafe + 'static) {}
    crosses_threads_and_panics(error);
}
