//! Sifts blocks on all cores, and hands over the results in order.
//!
//! Each worker reads a block of its own and, while it still holds the input, queues a ticket for the
//! result. So the queue keeps the order, and its length bounds the memory in use.

use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Mutex};
use std::thread::available_parallelism;

use condc::driver::failure::{Failure, Outcome};
use condc::driver::sift::{Job, Sieve, Sifted};
use condc::driver::table::{BLOCK_BYTES, Blocks, Broken, Labels, Layout};

use crate::host::HostOptions;
use crate::threads::thread;

/// More would only wait for the input.
const MOST_THREADS: usize = 16;

/// An error here is the input's, and lies after the previous block.
type Ticket = Receiver<Result<Sifted, Broken>>;

/// Stops at the first failure of `take`.
pub fn run(
    blocks: Blocks,
    (layout, labels): (Layout, Option<Labels>),
    job: &Arc<Job>,
    mut take: impl FnMut(Result<Sifted, Broken>) -> Outcome<()>,
) -> Outcome<()> {
    let threads = available_parallelism().map_or(1, usize::from).min(MOST_THREADS);
    let (queue, tickets) = sync_channel(2 * threads + 4);
    let shared = Arc::new((Mutex::new(blocks), layout, labels, Arc::clone(job)));
    let spawn = |queue: SyncSender<Ticket>| {
        let shared = Arc::clone(&shared);
        thread(job.limits).spawn(move || {
            let (blocks, layout, labels, job) = &*shared;
            // It reads files, and starts and writes nothing.
            let host = HostOptions::default().for_condition(job.variables());
            let host = Box::new(host.leaving_to_rows(job.column_variables()));
            work(blocks, &queue, Sieve::new(job, layout, labels.as_ref(), host));
        })
    };
    let workers: Result<Vec<_>, _> = std::iter::repeat_n(queue, threads).map(spawn).collect();
    let workers = workers.map_err(Failure::starting_thread)?;
    let lost = || Failure::new("a thread ended without its result");
    // A failure leaves the workers behind, since one may be waiting for a pipe that never ends.
    for ticket in tickets {
        take(ticket.recv().map_err(|_| lost())?)?;
    }
    workers.into_iter().try_for_each(|worker| worker.join().map_err(|_| lost()))
}

/// Ends with the input, or when nobody waits for results any more.
fn work(blocks: &Mutex<Blocks>, queue: &SyncSender<Ticket>, mut sieve: Sieve) -> Option<()> {
    let mut buffer = Vec::new();
    loop {
        let mut input = blocks.lock().ok()?;
        let block = input.next(&mut buffer).transpose()?;
        // The others wait until an outsize block is printed, so that there is only ever one.
        let is_outsize = block.as_ref().is_ok_and(|block| block.len() > 2 * BLOCK_BYTES);
        let (result, ticket) = sync_channel(usize::from(!is_outsize));
        queue.send(ticket).ok()?;
        let _held = is_outsize.then_some(input);
        result.send(block.map(|block| sieve.sift(block))).ok()?;
        if is_outsize {
            buffer = Vec::new();
        }
    }
}
