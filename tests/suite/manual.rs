//! The command lines in the README and the manual, run by a shell as a reader would run them.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use crate::process::{Done, Sandbox};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn files(folder: &str) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(Path::new(ROOT).join(folder)).unwrap().map(|it| it.unwrap().path())
}

fn pages() -> impl Iterator<Item = PathBuf> {
    let manual = files("docs").filter(|it| it.extension().is_some_and(|it| it == "md"));
    manual.chain([Path::new(ROOT).join("README.md")])
}

/// The content of each block of this language.
fn blocks<'a>(page: &'a str, language: &str) -> impl Iterator<Item = &'a str> {
    let fenced = page.split("```").skip(1).step_by(2);
    fenced.filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

/// Both streams come out as one, as on a terminal.
fn shell(line: &str, work: &Sandbox) -> Done {
    let own = Path::new(env!("CARGO_BIN_EXE_condc")).parent().unwrap();
    let path = format!("{}:{}", own.display(), env::var("PATH").unwrap());
    let mut command = Command::new("sh");
    command.args(["-c", &format!("exec 2>&1; {line}")]).current_dir(work.path());
    Done::of(command.stdin(Stdio::null()).env_clear().env("PATH", path))
}

#[test]
fn each_command_runs_and_prints_what_is_shown() {
    let work = files("samples").fold(Sandbox::new(), |work, path| {
        let name = format!("samples/{}", path.file_name().unwrap().display());
        work.with(&name, fs::read(path).unwrap())
    });
    let (mut shown_runs, mut lines) = (0, 0);
    for path in pages() {
        let page = fs::read_to_string(&path).unwrap().replace("cargo run --release -- ", "condc ");
        for line in blocks(&page, "sh").flat_map(str::lines) {
            if line.starts_with("condc ") || line.contains("| condc ") {
                let done = shell(line, &work);
                assert!(done.status == Some(0), "{}: {line}: {done:?}", path.display());
                assert!(blocks(&page, "csv").all(|shown| shown == done.output), "{done:?}");
                lines += 1;
            }
        }
        for run in blocks(&page, "console") {
            let (line, shown) = run.strip_prefix("$ ").unwrap().split_once('\n').unwrap();
            assert_eq!(shell(line, &work).output, shown, "{}: {line}", path.display());
            shown_runs += 1;
        }
    }
    assert!(shown_runs >= 6 && lines >= 8, "only {shown_runs} runs and {lines} lines were found");
}

#[test]
fn each_link_leads_somewhere() {
    // The crate's package leaves the bindings out.
    let is_packaged =
        |it: &str| !it.contains("bindings/") || Path::new(ROOT).join("bindings").exists();
    for path in pages() {
        let page = fs::read_to_string(&path).unwrap();
        let prose: String = page.split('`').step_by(2).collect();
        let targets = prose.split("](").skip(1).filter_map(|it| Some(it.split_once(')')?.0));
        for target in targets.filter(|it| !it.contains("://") && is_packaged(it)) {
            let (file, heading) = target.split_once('#').unwrap_or((target, ""));
            let file = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let has_heading = || {
                let text = fs::read_to_string(&file).unwrap().replace('\'', "");
                text.lines()
                    .any(|it| it.starts_with('#') && condc::slug(it) == condc::slug(heading))
            };
            assert!(file.exists() && (heading.is_empty() || has_heading()), "{path:?}: {target}");
        }
    }
}
