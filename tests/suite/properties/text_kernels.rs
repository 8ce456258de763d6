//! The kernels that look at many texts at once, on texts over so few letters that near misses abound.

use condc::{Column, Compiler, Dialect, Kernels, Mask, Value, Vm};
use fastrand::Rng;

use super::generate::pick;

#[rustfmt::skip]
const CONDITIONS: &[(Dialect, &str)] = &[
    (Dialect::Stx, "'$s' =RSR '^a+b[ab]'"), (Dialect::Stx, "'$s' =RSI '^(a|ab)*b$'"), (Dialect::Stx, "'$s' =RSR 'ab+a.'"),
    (Dialect::Stx, "'$s' =RSR '^.[^b]*$'"), (Dialect::Stx, "'$s' =RSR 'b[ab]$'"), (Dialect::Stx, "'$s' =RNR '^a+b'"),
    (Dialect::Stx, "'$s' =RSR '^(..)*$'"), (Dialect::Stx, "'$s' =SR '?a*b?'"),
    (Dialect::Stx, "'$s' =RSR '^aaab+a'"), (Dialect::Stx, "'$s' =RSR '^a{9}b+a'"),
    (Dialect::Tcc, r#"%s =~ ^^a+b"#), (Dialect::Tcc, r#"%s =~ \bab+\b"#),
    (Dialect::Tcc, r#""%s" =~ "^aab""#), (Dialect::Tcc, r#""%s" =~ "ba$""#),
    (Dialect::Tcc, r#"%s =~ "(?<!a)ab(?!b)""#), (Dialect::Tcc, r#"%s =~ "(a+)ba\1""#),
    (Dialect::Stx, "'$s' =RSR 'ab(aab){#1}$'"),
    (Dialect::Golf, r#"s contain "b""#), (Dialect::Golf, r#"s contain "abba""#), (Dialect::Golf, r#"s contain "aaaaabaaa""#),
    (Dialect::Golf, r#"s contain "aaaabaaaaaaa""#), (Dialect::Stx, "'$s' =SI '*Abab*'"),
    (Dialect::Golf, r#"s lesser-than "ab""#), (Dialect::Golf, r#"s greater-equal "aaaaaaab""#), (Dialect::Golf, r#"s lesser-equal """#),
    (Dialect::Golf, r#"s not-equal "aaaaaaaaaaaaaaaaa""#), (Dialect::Dos9, "%s% gtr aaaaaab"),
];

fn text(rng: &mut Rng, lengths: std::ops::RangeInclusive<usize>) -> Vec<u8> {
    let letter = |rng: &mut Rng| -> &[u8] {
        match rng.u8(..40) {
            0 => pick(rng, &[&b"A"[..], b"B", b" ", b"\n", b"\0", b"\xff", "é".as_bytes()]),
            1..8 => b"b",
            _ => b"a",
        }
    };
    (0..rng.usize(lengths)).flat_map(|_| letter(rng).to_vec()).collect()
}

#[test]
fn text_kernels_agree_with_the_interpreter() {
    let mut rng = Rng::with_seed(1);
    let tables = [0..=3, 0..=9, 0..=20, 13..=30, 0..=100, 0..=300].map(|lengths| {
        let texts: Vec<_> = (0..330).map(|_| text(&mut rng, lengths.clone())).collect();
        let ends = texts.iter().scan(0, |end, text| {
            *end += text.len() as i32;
            Some(*end)
        });
        ([0].into_iter().chain(ends).collect::<Vec<_>>(), texts.concat(), texts)
    });
    for &(dialect, source) in CONDITIONS {
        let [optimized, plain] =
            [true, false].map(|it| Compiler::new(dialect).optimize(it).compile(source).unwrap());
        let (mut reference, mut matches) = (Vm::new(&plain), 0);
        for (offsets, bytes, texts) in &tables {
            let holds = |&row: &usize| reference.eval(&[Value::Text(&texts[row])]).unwrap();
            let expected: Vec<_> = (0..texts.len()).filter(holds).collect();
            matches += expected.len();
            let mut vm = Vm::new(&optimized);
            let holds = |&row: &usize| vm.eval(&[Value::Text(&texts[row])]).unwrap();
            assert_eq!(
                (0..texts.len()).filter(holds).collect::<Vec<_>>(),
                expected,
                "rows: {source}"
            );
            #[cfg(feature = "arrow")]
            {
                let views = arrow_array::BinaryViewArray::from_iter_values(texts);
                let views = std::sync::Arc::new(views) as _;
                let batch = arrow_array::RecordBatch::try_from_iter([("s", views)]).unwrap();
                let holds = vm.eval_arrow(&batch).unwrap();
                assert_eq!(
                    Vec::from_iter(holds.values().set_indices()),
                    expected,
                    "views: {source}"
                );
            }
            let slices: Vec<_> = texts.iter().map(Vec::as_slice).collect();
            for column in [Column::utf8(offsets, bytes).unwrap(), Column::from(&slices)] {
                for (name, kernels) in Kernels::available() {
                    let mut mask = Mask::new();
                    Vm::new(&optimized).kernels(kernels).eval_batch(&[column], &mut mask).unwrap();
                    assert_eq!(mask.ones().collect::<Vec<_>>(), expected, "{name}: {source}");
                }
            }
        }
        assert!((1..330 * tables.len()).contains(&matches), "{source} tells no rows apart");
    }
}
