//! Hands a request to the module that answers it.

use serde::Serialize;

use crate::request::{Request, Task};
use crate::session::Session;
use crate::{compile, filter, run};

/// Gives `{"Ok": reply}`, or `{"Err": text}` if the request is malformed.
pub fn reply_to(request: &[u8], table: Vec<u8>) -> Vec<u8> {
    let request: Request = match serde_json::from_slice(request) {
        Ok(request) => request,
        Err(error) => return json::<()>(Err(format!("the request is malformed: {error}"))),
    };
    // Only `compile` says what is wrong with the options or the source. The others then give null.
    let session = Session::new(&request);
    match &request.task {
        Task::Compile => json(Ok(compile::compile(session))),
        Task::Run => json(Ok(session.ok().and_then(run::run))),
        Task::Filter { name } => {
            json(Ok(session.ok().and_then(|it| filter::filter(it, name, table))))
        }
    }
}

fn json<T: Serialize>(reply: Result<T, String>) -> Vec<u8> {
    serde_json::to_vec(&reply).expect("a reply holds no map, so JSON can hold it")
}
