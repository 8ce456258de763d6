//! A dialect's own way to say things, for the help of the warnings that all dialects share.

pub struct Spelling {
    /// What stands before and after a variable's name.
    pub sigils: [&'static str; 2],
    /// The same for a name of any characters, if the dialect can spell one.
    pub any_name: Option<[&'static str; 2]>,
    pub is_name_character: fn(char) -> bool,
    /// `None` where a bare word is never text, so that any foreign habit is an error.
    pub bare_text: Option<BareText>,
}

/// The spellings of a dialect that takes for text whatever it does not know.
pub struct BareText {
    pub quote: char,
    /// A comma ends an operand wherever it stands.
    pub commas_separate: bool,
    pub equal: &'static str,
    pub not_equal: &'static str,
    pub less_equal: &'static str,
    pub greater_equal: &'static str,
    /// What stands before and after a call's name, and after its arguments, if the host's functions
    /// can be called.
    pub call: Option<[&'static str; 3]>,
    /// The help for this formula.
    pub arithmetic: fn(&str) -> String,
    // The rest are whole helps.
    pub connectives: &'static str,
    pub negation: &'static str,
    pub grouping: &'static str,
    pub patterns: &'static str,
    pub branches: &'static str,
}
