//! Random conditions and statements that call functions, compute and join, in the spellings that the
//! linker rewrites and in their near misses.

use condc::Dialect;

use super::generate::Palette;

/// Templates, in which `«x»` stands for: `T` a text, `F` a formula, `V` a variable's name, `L` a
/// literal, `N` a small integer, `O` a comparison, `A` an arithmetic operator, and `S` and `G` one
/// text and one formula that are the same throughout a condition.
struct Grammar {
    tests: &'static [&'static str],
    /// The first of each is plain.
    texts: &'static [&'static str],
    formulas: &'static [&'static str],
    comparisons: &'static [&'static str],
    arithmetic: &'static [&'static str],
    connectives: &'static [&'static str],
}

#[rustfmt::skip]
const TCC: Grammar = Grammar {
    tests: &[
        r#""«S»" «O» "«L»""#, r#""«S»" == "«L»""#, "«S» «O» «L»", r#""«T»" «O» "«T»""#, "«T» «O» «T»", "«S» «O» «N»",
        "%@eval[«G»] «O» «L»", "%@eval[«G»] «O» «N»", "%@eval[«F»] «O» %@eval[«F»]", "%@eval[«F»] «O» %«V»", r#""%@eval[«G»]" «O» "«N»""#,
        r#""%@left[«N»,«T»]" «O» "«L»""#, r#""%@right[«N»,«T»]" == "«L»""#, "%@left[1,%«V»] == «L»", "%@index[«T»,«L»] «O» «N»",
        "%@index[%«V»,«L»] «O» 0", "%@index[%«V»,«L»] «O» -1", "%@count[a,«T»] «O» «N»", r#"%@regex["^«L»",«T»] «O» 1"#, "%@wild[«T»,*«L»*] «O» «N»",
        r#"%@regexindex["«L»",«T»] «O» «N»"#, r#""%@rereplace[(.)\1,\1,«T»]" «O» "«L»""#, r#"%@regexsub[1,(\d+),«T»] «O» «N»"#,
        r#""%«V»-%«V»" «O» "«L»-«L»""#, r#""%@replace[«L»,,%a]" «O» "%a""#, r#""%@replace[a,«L»,%a]" == "%a""#, r#""«T»" =~ "«L»$""#, r#""%@len[«T»]" «O» "«N»""#,
    ],
    texts: &[
        "%«V»", "%@upper[«T»]", "%@lower[«T»]", "%@trim[«T»]", "%@left[«N»,«T»]", "%@right[«N»,«T»]", "%@instr[«N»,«N»,«T»]", "%@instr[«N»,,«T»]",
        "%@substr[«T»,«N»,«N»]", "%@len[«T»]", "%@index[«T»,«L»]", "%@index[«T»,«L»,«N»]", "%@word[«N»,«T»]", "%@words[«T»]", r#"%@field[",",«N»,«T»]"#,
        "%@fields[«T»]", "%@replace[«L»,«L»,«T»]", "%@strip[a.,«T»]", "%@count[b,«T»]", "%@unquote[«T»]", "%@unquotes[«T»]", "%@ext[«T»]", "%@name[«T»]",
        "%@filename[«T»]", "%@path[«T»]", "%@numeric[«T»]", "%@isdigit[«T»]", "%@int[«T»]", "%@abs[«T»]", "%@inc[«T»]", "%@max[«T»,«N»]", "%@min[%«V»,«T»]",
        "%@eval[«F»]", "%@if[%«V» «O» «L»,«T»,«L»]", "%«V»:~«N»,«N»%", "%«V»:«L»=x%", "%[«V»]«T»", "%[«V»]-«T»", "%@ascii[«T»]",
    ],
    formulas: &["%[«V»]", "«F» «A» «F»", "«F» «A» «N»", "«F» «A» «F»", "(«F» «A» «F»)", "-«F»", "«N»", "0.1", "%@len[%«V»]", "abs(«F»)"],
    comparisons: &["==", "==", "!=", "lt", "le", "gt", "ge", "eqc"],
    arithmetic: &["+", "+", "-", "*", "*", "/", "/", "%%", "\\"],
    connectives: &[" .and. ", " .or. ", " .or. ", " .xor. "],
};

#[rustfmt::skip]
const STX: Grammar = Grammar {
    tests: &["«G» «O» «L»", "«G» «O» «N»", "«F» «O» «F»", "'«S»' «O» '«L»'", "'«T»' «O» '«T»'", "'«T»' =SI '*«L»'", "'$#«V»-$#«V»' «O» '«L»-«L»'", "«T» «O» «N»"],
    texts: &["$#«V»", "$#«V»«T»", "x«T»", "$(int «F»)", "$(num «F»)", "$(eval «F»)"],
    formulas: &["$#«V»", "«F»«A»«F»", "«F»«A»«F»", "«F»«A»«N»", "(«F»«A»«F»)", "-«F»", "«N»", "0.1", "abs(«F»)", "sqrt(«F»)", "int(«F»)", "round(«F»)", "floor(«F»)", "ln(«F»)"],
    comparisons: &["==", "!=", "<", "<=", ">", ">="],
    arithmetic: &["+", "+", "-", "-", "*", "*", "/", "/", "%", "^"],
    connectives: &[" && ", " || "],
};

#[rustfmt::skip]
const DATAMINE: Grammar = Grammar {
    tests: &["{«G»}«O»«L»", "{«G»}«O»«N»", "{«F»}«O»{«F»}", "{«F»}«O»$«V»#", "$«V»#«O»{«F»}", "«S»«O»«L»", "«T»«O»«T»", "{«F»}", "$«V»#_$«V»#«O»«L»_«L»"],
    texts: &["$«V»#", "$«V»#«T»", "'$«V»#'", "x«T»", "{«F»}"],
    formulas: &["$«V»#", "«F»«A»«F»", "«F»«A»«F»", "«F»«A»«N»", "(«F»«A»«F»)", "(-«F»)", "«N»", "0.1"],
    comparisons: &["=", "<>", "<>", "<", "<=", ">", ">="],
    arithmetic: &["+", "-", "*", "/"],
    connectives: &[", "],
};

#[rustfmt::skip]
const DOS9: Grammar = Grammar {
    tests: &[
        r#""«S»" «O» "«L»""#, "«S» «O» «L»", r#""«T»" «O» "«T»""#, "«T» «O» «T»", r#""%a:«L»=%" «O» "%a%""#, r#""%a%" «O» "%a:a=«L»%""#,
        r#""%«V»:~0,«N»%" «O» "«L»""#, r#""%«V»:~«N»%" «O» "«L»""#, r#""%«V»%-%«V»%" «O» "«L»-«L»""#,
    ],
    texts: &["%«V»%", "%«V»:~«N»%", "%«V»:~«N»,«N»%", "%«V»:«L»=«L»%", "%«V»:«L»%", "%«V»%«T»", "!«V»!_«T»"],
    formulas: &["«V»", "«F»«A»«F»", "«F»«A»«N»", "(«F»«A»«F»)", "!«V»!", "«N»"],
    comparisons: &["==", "==", "equ", "neq", "lss", "geq", "fequ"],
    arithmetic: &["+", "-", "*", "/", "%%"],
    connectives: &[" and ", " or "],
};

#[rustfmt::skip]
const GOLF: Grammar = Grammar {
    tests: &[
        "«G» «O» «N»", "«F» «O» «F»", "«F» every «N»", r#"«S» «O» "«L»""#, r#"«S» «O» "«L»" case-insensitive"#, "«T» «O» «T»", "«T» «O» «T» length «F»",
        r#"«T» contain "«L»""#, r#"s«V»+"-"+s«V» «O» "«L»-«L»""#, r#"s«V» «O» "«L»" length «N»"#,
    ],
    texts: &["s«V»", "s«V»+«T»", r#"«T»+"«L»""#],
    formulas: &["i«V»", "«F» «A» «F»", "«F» «A» «F»", "«F» «A» «N»", "(«F» «A» «F»)", "(-«F»)", "«N»", "s«V»[«N»]"],
    comparisons: &["equal", "equal", "not-equal", "lesser-than", "lesser-equal", "greater-than", "greater-equal"],
    arithmetic: &["+", "-", "*", "/", "%"],
    connectives: &[" and ", " or "],
};

pub struct Writer<'a> {
    palette: &'a mut Palette,
    grammar: &'static Grammar,
    same_text: String,
    same_formula: String,
}

impl<'a> Writer<'a> {
    pub fn new(palette: &'a mut Palette, dialect: Dialect) -> Self {
        let grammar = match dialect {
            Dialect::Tcc => &TCC,
            Dialect::Stx => &STX,
            Dialect::Datamine => &DATAMINE,
            Dialect::Dos9 => &DOS9,
            _ => &GOLF,
        };
        let mut this =
            Self { palette, grammar, same_text: String::new(), same_formula: String::new() };
        (this.same_text, this.same_formula) = (this.fill("«T»"), this.fill("«F»"));
        this
    }

    /// One test for `«C»`.
    pub fn fill(&mut self, template: &str) -> String {
        self.fill_at(template, 0)
    }

    fn fill_at(&mut self, template: &str, depth: u32) -> String {
        let Some((before, rest)) = template.split_once('«') else { return template.to_owned() };
        let (name, after) = rest.split_once('»').unwrap();
        let mut nested = |choices: &[&'static str]| {
            let is_plain = self.palette.rng.u32(..8) < 3 * depth;
            let choice = if is_plain { choices[0] } else { self.palette.pick(choices) };
            (choice, depth + 1)
        };
        let (filling, inner_depth) = match name {
            "T" => nested(self.grammar.texts),
            "F" => nested(self.grammar.formulas),
            "C" => (self.palette.pick(self.grammar.tests), 0),
            "S" => (&*self.same_text, 0),
            "G" => (&*self.same_formula, 0),
            "V" => (self.palette.pick(&["a", "a", "b", "c"]), 0),
            "L" => (self.palette.literal(), 0),
            "N" => {
                (self.palette.pick(&["0", "1", "1", "2", "2", "3", "4", "7", "100", "-1", "-2"]), 0)
            }
            "O" => (self.palette.pick(self.grammar.comparisons), 0),
            _ => (self.palette.pick(self.grammar.arithmetic), 0),
        };
        let filling = filling.to_owned();
        [before, &self.fill_at(&filling, inner_depth), &self.fill_at(after, depth)].concat()
    }
}

/// Some do not compile.
pub fn condition(palette: &mut Palette, dialect: Dialect) -> String {
    let (count, prefix) = (palette.pick(&[1, 1, 2, 2, 3, 4]), palette.pick(&["", "/i", "not"]));
    let mut writer = Writer::new(palette, dialect);
    let Grammar { connectives, tests, .. } = writer.grammar;
    // Tests of one shape are those that merge.
    let (connective, usual) = (writer.palette.pick(connectives), writer.palette.pick(tests));
    let tests = (0..count).map(|_| if writer.palette.rng.bool() { usual } else { "«C»" });
    let template = tests.collect::<Vec<_>>().join(connective);
    match (dialect, writer.fill(&template)) {
        (Dialect::Dos9, chain) => format!("{prefix} [ {chain} ]"),
        (_, chain) => chain,
    }
}
