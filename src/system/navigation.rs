//! CD, PUSHD and POPD, which move the host's own working directory.

use std::io;

use condc_vm::{Command, Stream};

use super::SystemHost;
use super::directory::about;

const CD_FAILED: i32 = 1;
const PUSHD_FAILED: i32 = 2;
const NOTHING_PUSHED: i32 = -1;

impl SystemHost {
    /// Gives the exit code, if the command is one of these.
    pub(super) fn navigate(&mut self, command: &Command<'_>) -> Option<io::Result<i32>> {
        let name = command.name();
        let (keyword, glued) =
            name.split_at(name.iter().take_while(|it| it.is_ascii_alphabetic()).count());
        if !matches!(glued, [] | [b'.', b'.', ..] | [b'\\', ..]) {
            return None;
        }
        let glued = Some(glued).filter(|it| !it.is_empty());
        let words: Vec<_> = glued.into_iter().chain(command.arguments()).collect();
        match &*keyword.to_ascii_lowercase() {
            b"cd" | b"chdir" => Some(self.change_directory(&words)),
            b"pushd" => Some(self.push_directories(&words)),
            b"popd" => Some(self.pop_directory()),
            _ => None,
        }
    }

    /// Blanks in the target need no quotes. Without a target, prints where the script is.
    fn change_directory(&mut self, words: &[&[u8]]) -> io::Result<i32> {
        let target = match words {
            [switch, rest @ ..] if switch.eq_ignore_ascii_case(b"/d") && !rest.is_empty() => rest,
            all => all,
        };
        let target = target.join(&b' ');
        if target.is_empty() {
            return self.print_directories(&[self.directory.absolute(b".")?]);
        }
        Ok(if self.enter(&target)? { 0 } else { CD_FAILED })
    }

    /// Enters each in turn. Without any, prints those that were left, the latest first.
    fn push_directories(&mut self, targets: &[&[u8]]) -> io::Result<i32> {
        if targets.is_empty() {
            return self.print_directories(&self.left_directories.clone());
        }
        for target in targets {
            let left = self.directory.absolute(b".")?;
            if !self.enter(target)? {
                return Ok(PUSHD_FAILED);
            }
            self.left_directories.push(left);
        }
        Ok(0)
    }

    fn pop_directory(&mut self) -> io::Result<i32> {
        let Some(target) = self.left_directories.pop() else { return Ok(NOTHING_PUSHED) };
        Ok(if self.enter(&target)? { 0 } else { PUSHD_FAILED })
    }

    /// Says whether it worked, and if not complains.
    fn enter(&mut self, target: &[u8]) -> io::Result<bool> {
        let path = self.locate(target)?;
        let Err(error) = self.directory.change(&path) else { return Ok(true) };
        let complaint = format!("cannot change to the directory {}\n", about(target, &error));
        self.streams.print(Stream::Errors, complaint.as_bytes()).map(|()| false)
    }

    fn print_directories(&mut self, paths: &[Vec<u8>]) -> io::Result<i32> {
        let lines: Vec<_> = paths.iter().rev().flat_map(|path| [&path[..], b"\n"]).collect();
        self.streams.print(Stream::Output, &lines.concat()).map(|()| 0)
    }
}
