//! @EVAL and SET /A. The long results are those of Python's `decimal` and `mpmath`.

use condc::{Compiler, Dialect::Tcc, Vm};

use super::assert_expands;
use crate::support::{Recorder, run};

#[test]
fn operators_and_whole_numbers() {
    assert_expands(
        "%@eval[!!n] %@eval[!0.0] %@eval[~0] %@eval[~0xFFFFFFFFFFFFFFFF] %@eval[-~n] => 1 1 -1 0 6
        %@eval[~(2**64)] => !a number of 64 bits
        %@eval[abs(-2)**3] %@eval[2**floor (3.5)] %@eval[floor(10/3*3)] => 8 8 10
        %@eval[gcd(12 -18)] %@eval[gcd(n (n+10))] %@eval[gcd(2*n 20 - n)] => 6 5 5
        %@eval[gcd(0 0)] %@eval[lcm(0 %n)] %@eval[lcm(-4 gcd(12 18))] => 0 0 12
        %@eval[rol(129 1 8)] %@eval[ror(1 1 64)] %@eval[rol(6 -1 4)] => 3 9223372036854775808 3
        %@eval[fact(0)] %@eval[fact(25)] => 1 15511210043330985984000000
        %@eval[255=X] %@eval[-5=b] %@eval[0=B] => 0xFF -101 0
        %@eval[gcd(12,18)] => !takes 2 numbers
        %@eval[abs(1 2)] => !an operator is missing
        %@eval[sqrt(4)] => !unknown function `sqrt`
        %@eval[gcd(1.5 3)] => !a whole number
        %@eval[fact(-1)] => !from 0 on
        %@eval[rol(1 1 65)] => !from 1 to 64",
    );
}

#[test]
fn every_digit_is_right() {
    assert_expands(
        "%@eval[2**0.5=40] => 1.4142135623730950488016887242096980785697
        %@eval[10**30.5] => 3162277660168379331998893544432.7185337196
        %@eval[exp(100)] => 26881171418161354484126255515800135873611118.7737419224
        %@eval[log(2)=30] => 0.693147180559945309417232121458
        %@eval[4**0.5] %@eval[27**(1/3)] %@eval[floor(log10(1000))] %@eval[0**0.5] => 2 3 3 0
        %@eval[(-2)**-3] %@eval[(-1)**(10**30+1)] %@eval[0**0] => -0.125 -1 1
        %@eval[(1+10**-30)**(10**30)] => 2.7182818285
        %@eval[cos(0)] %@eval[tan(pi/4)] %@eval[asin(1)*2] %@eval[acos(1)] => 1 1 3.1415926536 0
        %@eval[sinh(1)] %@eval[cosh(-1)] %@eval[tanh(-1e99)] => 1.1752011936 1.5430806348 -1
        %@eval[sin(0)] %@eval[log(1)] %@eval[exp(-1e9)] %@eval[atan(1e9999)] => 0 0 0 1.5707963268
        %@right[9,%@eval[-(1/7)*2+1=10000]] %@len[%@eval[1/3=%@eval[n*999]]] => 142857143 4997
        %@right[10,%@eval[2**0.5=2000]] => 6024636008
        %@right[9,%@eval[log(3)=700]] %@right[9,%@eval[acos(-0.3)=700]] => 233797737 936488363
        %@eval[1=10001] => !is no precision
        %@eval[(-8)**0.5] => !no finite real number
        %@eval[0**-1] => !division by zero
        %@eval[log(0)] => !needs a number above 0
        %@eval[asin(1.1)] => !from -1 to 1",
    );
}

#[test]
fn linked_code_rounds_as_the_big_numbers_do() {
    let functions = "exp log log10 sin cos tan asin acos atan sinh cosh tanh floor ceil".split(' ');
    let others = ["x**0.5", "x**-1.25", "1.07**x", "floor(x/3*3)"].map(str::to_owned);
    let mut rng = fastrand::Rng::with_seed(1);
    for formula in functions.map(|it| format!("{it}(x)")).chain(others) {
        let linked = Compiler::new(Tcc).compile(&format!("%@eval[{formula}] eqc %y")).unwrap();
        let plain =
            Compiler::new(Tcc).optimize(false).compile_script(&format!("echos %@eval[{formula}]"));
        let plain = plain.unwrap();
        let drawn =
            (0..12).map(|at| format!("{:.*}", at % 7, rng.f64() * 3_f64.powi(at as i32 % 6) - 0.5));
        for x in drawn.chain(["0", "1", "-1", "1.5707963268", "2.25"].map(str::to_owned)) {
            let mut host = Recorder::new(&[("x", &x)]);
            let expected = Vm::new(&plain).run(&[], &mut host).ok().map(|_| true);
            let truth = Vm::new(&linked).eval(&[x.as_str().into(), host.output.as_str().into()]);
            assert_eq!(truth.ok(), expected, "{formula} of {x}");
        }
    }
}

#[test]
fn what_is_too_large_is_refused_before_it_is_computed() {
    assert_expands(
        "%@eval[fact(1e18)] => !more than 20000 digits
        %@eval[fact(6999)] => !more than 20000 digits
        %@eval[exp(1e19999)] => !more than 20000 digits
        %@eval[1.5**1e19999] => !more than 20000 digits
        %@eval[sin(1e19999)] => !an angle of at most 1000 digits
        %@eval[0.5**1e19999] => 0",
    );
}

#[test]
fn set_a_has_compound_assignments_and_shifts() {
    for (command, expected) in [
        ("n+=2*3", "11"),
        ("n -= 1+1", "3"),
        ("n*=2+1", "15"),
        ("n/=2", "2.5"),
        ("n\\=2", "2"),
        ("n%%=3", "2"),
        ("\"n&=6\"", "4"),
        ("\"n|=2\"", "7"),
        ("\"n^=1\"", "4"),
        ("n<<=2", "20"),
        ("n>>=1", "2"),
        ("n=1<<3", "8"),
        ("n=256 >> n", "8"),
        ("n=(2>>1)+1", "2"),
        ("%p+=1", "6"),
        ("n=new+1", "1"),
    ] {
        let output = run(Tcc, &format!("set /a {command}\necho %n"), &[("n", "5"), ("p", "n")]);
        assert_eq!(output, Ok(format!("{expected}\n")), "{command}");
    }
    for redirected in ["set /a n=1 >> log.txt", "set /a n=1 >>nul", "set n=1>>2"] {
        assert!(run(Tcc, redirected, &[]).unwrap_err().contains("Host::redirect"), "{redirected}");
    }
}
