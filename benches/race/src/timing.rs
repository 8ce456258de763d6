//! Timing on a noisy machine: the contenders take turns, and each one's best pass counts.

use std::time::{Duration, Instant};

/// Does all the work once, and gives a count on which all contenders must agree.
pub type Pass<'a> = Box<dyn FnMut() -> usize + 'a>;

pub struct Contender<'a> {
    pub name: &'a str,
    pub pass: Pass<'a>,
}

const TURNS: usize = 7;
const SHORTEST_TURN: Duration = Duration::from_millis(4);

/// The nanoseconds of each contender's best pass.
pub fn race(work: &str, mut contenders: Vec<&mut Contender>) -> Vec<f64> {
    let mut best = vec![Duration::MAX; contenders.len()];
    let mut agreed = None;
    for _ in 0..TURNS {
        for (contender, best) in contenders.iter_mut().zip(&mut best) {
            let turn = Instant::now();
            while turn.elapsed() < SHORTEST_TURN {
                let start = Instant::now();
                let count = (contender.pass)();
                *best = start.elapsed().min(*best);
                assert_eq!(
                    count,
                    *agreed.get_or_insert(count),
                    "{} differs on {work}",
                    contender.name
                );
            }
        }
    }
    best.into_iter().map(|time| time.as_nanos() as f64).collect()
}

/// For contenders that do different work, and so count differently.
pub fn race_apart<const N: usize>(passes: [Pass; N]) -> [f64; N] {
    let mut contenders = passes.map(|mut pass| {
        let pass = Box::new(move || usize::from(std::hint::black_box(pass()) > 0));
        Contender { name: "a contender", pass }
    });
    race("its work", contenders.iter_mut().collect()).try_into().unwrap()
}
