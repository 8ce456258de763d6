//! Saved bytecode: every version opens, and no damaged or forged file does harm.

use condc::{Compiler, Dialect, ErrorKind, Limits, Program, Stage, SystemHost, Type, Value, Vm};
use condc_vm::bytecode::{Op, Target};
use condc_vm::saved::VERSION;

use crate::support::Recorder;

/// Each is kept under `tests/saved/` for every version that can hold it, with what it must give: a condition on the
/// rows of `outcome`, and a script as its output.
#[rustfmt::skip]
fn samples() -> Vec<(&'static str, Program, &'static str)> {
    let condition = |dialect, source| condc::compile(dialect, source).unwrap();
    let script = |dialect, source| Compiler::new(dialect).file_name("sample").compile_script(source).unwrap();
    let golf = Compiler::new(Dialect::Golf).by_the_manual(true).variable("s", Type::Text);
    let declared = Compiler::new(Dialect::Tcc).variables(["a"]).variable("n", Type::Id).missing_is_false(true);
    vec![
        ("tcc", condition(Dialect::Tcc, r#"%a ge 1 .and. %a lt 9 .or. "%a" == "X" .or. "%a" == "y" .xor. %@len[%a] == 2"#), "1 1 1 0"),
        ("stx", condition(Dialect::Stx, "'$#a' =RSI '^[x-z]' || $#a*2 == 24"), "0 1 1 0"),
        ("datamine", condition(Dialect::Datamine, "$a#<>x, $a#>6"), "0 1 0 1"),
        ("golf", golf.compile(r#"s contain "x512""#).unwrap(), "1 1 1 0"),
        ("dos9-script", script(Dialect::Dos9, "for %%i in (1 2) do call :f %%i\ngoto :eof\n:f\nset /a n=%1*3\necho %n%"), "3\n6\n"),
        ("tcc-script", script(Dialect::Tcc, "do i = 1 to 2\ngosub s%i\nenddo\nquit\n:s1\necho %0\n:s2\necho %i\nreturn"), "sample\n1\n2\n"),
        ("declared", declared.compile("%n lt 2 .and. %a gt 2").unwrap(), "0 1 0 0"),
    ]
}

fn outcome(program: &Program) -> Result<String, condc::Error> {
    let (mut vm, mut host) = (Vm::new(program), Recorder::default());
    if program.is_script() {
        return vm.run(&[], &mut host).map(|_| host.output);
    }
    let answer = |text| vm.eval(&[Value::from(text); 8]).map(|truth| u8::from(truth).to_string());
    Ok(["5", "12", "x", "abc"].map(answer).into_iter().collect::<Result<Vec<_>, _>>()?.join(" "))
}

fn kept(version: u32, name: &str) -> std::path::PathBuf {
    format!("{}/tests/saved/v{version}/{name}.cbc", env!("CARGO_MANIFEST_DIR")).into()
}

fn with_right_checksum(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.truncate(bytes.len() - 4);
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

#[test]
fn files_of_every_version_open_and_answer_as_they_did() {
    for (name, program, expected) in samples() {
        if std::env::var_os("UPDATE_EXPECT").is_some() && !kept(VERSION, name).exists() {
            std::fs::create_dir_all(kept(VERSION, name).parent().unwrap()).unwrap();
            std::fs::write(kept(VERSION, name), program.to_bytes()).unwrap();
        }
        for version in if name == "declared" { 2 } else { 1 }..=VERSION {
            let bytes = std::fs::read(kept(version, name)).unwrap();
            // The second is all that `condc-vm` has.
            for loaded in [condc::load(&bytes).unwrap(), Program::from_bytes(&bytes).unwrap()] {
                assert_eq!(loaded.source(), program.source());
                assert_eq!(loaded.variables(), program.variables());
                assert_eq!(
                    Program::from_bytes(&loaded.to_bytes()).unwrap().to_string(),
                    loaded.to_string()
                );
                assert_eq!(outcome(&loaded).unwrap(), expected, "{name}, version {version}");
            }
        }
    }
}

#[test]
fn no_instruction_or_function_of_any_version_has_moved_or_gone() {
    let instructions = Op::MANUAL.iter().map(|it| format!("{} {}", it.0, it.1.join(" ")));
    let functions = condc_vm::functions::all().map(|function| function.to_string());
    let now: Vec<String> = instructions.chain(functions).collect();
    let path = |version| kept(version, "instructions").with_extension("txt");
    if std::env::var_os("UPDATE_EXPECT").is_some() {
        std::fs::create_dir_all(path(VERSION).parent().unwrap()).unwrap();
        std::fs::write(path(VERSION), now.join("\n") + "\n").unwrap();
    }
    for version in 1..=VERSION {
        for (index, line) in std::fs::read_to_string(path(version)).unwrap().lines().enumerate() {
            // A function is saved by its name, and an instruction by its index.
            let is_function = line.contains('.');
            let is_kept =
                if is_function { now.iter().any(|it| it == line) } else { now[index] == line };
            assert!(is_kept, "version {version} has `{line}`");
        }
    }
}

#[test]
fn no_variant_of_a_saved_enum_has_moved_or_gone() {
    use condc_vm::{bytecode, compare, fold, number, pattern};
    macro_rules! starts_with {
        ($($type:ty => $variants:literal;)*) => {$(
            // Its refusal of an unknown variant lists the known ones in order.
            let refusal = serde_json::from_str::<$type>(r#""?""#).unwrap_err().to_string();
            let now: Vec<_> = refusal.split('`').skip(3).step_by(2).collect();
            assert!(now.starts_with(&$variants.split(' ').collect::<Vec<_>>()), "{refusal}");
        )*};
    }
    starts_with! {
        ErrorKind => "Syntax Type Pattern Evaluation Limit Host ClosedOutput Input Bytecode";
        Stage => "Producer Consumer";
        Type => "Int Float Bool Text Id";
        bytecode::Constant => "Unset Int Float Bool Text";
        bytecode::IfUnset => "Empty Zero Fail AskHost";
        bytecode::Kind => "Condition Script";
        bytecode::Passing => "Dropped Arguments Into";
        bytecode::Predicate => "True Set NonEmpty Compare Between OneOf Matches MultipleOf";
        bytecode::Role => "Global Local Argument Status Internal Temporary";
        bytecode::Tidy => "None Trim Unquote Squeeze";
        compare::Relation => "Less Equal LessEqual Greater NotEqual GreaterEqual";
        fold::Fold => "None AsciiLower Lower Upper Simple";
        number::Numbers => "Never Grouped Plain Hex Octal Typed";
        pattern::Syntax => "Substring Wildcard FileWildcard Tre Oniguruma";
    }
}

#[test]
fn saving_is_deterministic_and_loading_loses_nothing() {
    for ((_, program, _), (_, again, _)) in samples().into_iter().zip(samples()) {
        let loaded = Program::from_bytes(&program.to_bytes()).unwrap();
        assert_eq!(again.to_bytes(), program.to_bytes());
        assert_eq!(loaded.to_bytes(), program.to_bytes());
        assert_eq!(
            (loaded.to_string(), loaded.variables()),
            (program.to_string(), program.variables())
        );
    }
}

#[test]
fn a_file_keeps_the_options_that_it_was_compiled_with() {
    for (_, program, _) in samples() {
        let compiler = Compiler::of(&condc::load(&program.to_bytes()).unwrap()).unwrap();
        let compile =
            if program.is_script() { Compiler::compile_script } else { Compiler::compile };
        assert_eq!(compile(&compiler, program.source()).unwrap().to_bytes(), program.to_bytes());
    }
}

#[test]
fn a_later_version_is_refused() {
    let mut bytes = samples()[0].1.to_bytes();
    bytes[8..12].copy_from_slice(&(VERSION + 1).to_le_bytes());
    let error = condc::load(&with_right_checksum(bytes)).unwrap_err();
    assert!(error.help().unwrap().contains("newer condc"));
}

#[test]
fn any_cut_or_flipped_bit_is_an_error() {
    let bytes = samples()[0].1.to_bytes();
    for at in 0..bytes.len() {
        let mut flipped = bytes.clone();
        flipped[at] ^= 1 << (at % 8);
        for damaged in [&flipped, &bytes[..at], &[&bytes[..], &bytes[..=at]].concat()] {
            assert_eq!(condc::load(damaged).unwrap_err().kind(), ErrorKind::Bytecode);
        }
    }
}

#[test]
fn a_forged_file_is_refused_or_runs_safely() {
    let mut limits = Limits::default();
    (limits.steps, limits.value_bytes) = (Some(100), 1 << 16);
    let (mut refused, mut ran) = (0, 0);
    for (_, program, _) in samples() {
        let bytes = program.to_bytes();
        for at in 8..bytes.len() - 4 {
            for byte in [0, 0xff, bytes[at].wrapping_add(1), bytes[at].wrapping_sub(1)] {
                let mut forged = bytes.clone();
                forged[at] = byte;
                match condc::load_with(&with_right_checksum(forged), limits) {
                    Ok(program) => {
                        ran += usize::from(
                            outcome(&program).is_ok() && !program.to_string().is_empty(),
                        )
                    }
                    Err(_) => refused += 1,
                }
            }
        }
    }
    assert!(refused > 1000 && ran > 1000, "{refused} refused, {ran} ran");
}

/// Each stage goes on to the same forks as its parent, so the work would double with each one.
#[test]
fn forged_pipes_cannot_make_a_condition_endless() {
    let honest = condc::compile(Dialect::Dos9, "1==1").unwrap();
    let fork = |pc: u32| {
        let next = Target(2 * pc + 1);
        [Op::Fork { stage: Stage::Producer, resume: next, closed: next }, Op::Unwind { keep: 0 }]
    };
    let mut code = honest.bytecode().clone();
    code.ops = (0..60).flat_map(fork).chain([Op::Answer { truth: true }]).collect();
    code.places.resize(code.ops.len(), Default::default());
    let source = condc_vm::source::Source::new(None, String::new()).into();
    let forged =
        Program::link(code, source, Default::default(), Limits::default(), &Default::default());
    let outcome = Vm::new(&forged.unwrap()).eval_with(&[], &mut SystemHost::new(Dialect::Dos9));
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Limit);
}
