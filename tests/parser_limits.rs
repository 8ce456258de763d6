//! pest's own refusals are limits. Its call limit holds for the process, hence a binary of its own.

use std::num::NonZeroUsize;

use condc::{Compiler, Dialect, ErrorKind};

const SOURCES: [(Dialect, &str); 10] = [
    (Dialect::Tcc, "%@eval[%a+1] GT 2 .OR. (%b == x .AND. EXIST f)"),
    (Dialect::Tcc, "if %a == 1 (set v=%@if[%b == 1,x,y]) else echo b\n:done [p]\nrem x"),
    (Dialect::Stx, "$a == 1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1"),
    (Dialect::Stx, "IF $a == $(num 1+2) v := num $a*2 /* x */"),
    (Dialect::Datamine, "{$a#*2}>1, $b#='x'"),
    (Dialect::Datamine, "!IF $a#=1, LET $b#=2"),
    (Dialect::Dos9, "[ %a:~1,2% EQU 1 and !b! == x ]"),
    (Dialect::Dos9, "if %a%==1 (set /a v=%b%+1) else echo !v!"),
    (Dialect::Golf, r#"a + 1 equal 2 and b contain "x""#),
    (Dialect::Golf, "if-true a equal 1\n@x <<p-num a>>\nend-if"),
];

#[test]
fn a_call_limit_gives_the_same_program_or_a_limit_error() {
    for (dialect, source) in SOURCES {
        let listing = |limit| {
            pest::set_call_limit(NonZeroUsize::new(limit));
            Compiler::new(dialect).compile_pasted(source).map(|program| program.to_string())
        };
        let unlimited = listing(0).unwrap();
        assert!(listing(1).is_err());
        for limit in (1..6000).step_by(13) {
            match listing(limit) {
                Ok(limited) => assert_eq!(limited, unlimited, "{source} within {limit}"),
                Err(error) => assert_eq!(error.kind(), ErrorKind::Limit, "{source}: {error}"),
            }
        }
    }
}
