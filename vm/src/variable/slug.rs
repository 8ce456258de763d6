//! How the name of a column or key becomes one that every dialect can spell.

/// The name in lower case, with each run of other characters than letters and digits as one `_`, and
/// none at the ends.
///
/// ```
/// assert_eq!(condc_vm::slug("Au (g/t)"), "au_g_t");
/// assert_eq!(condc_vm::slug("res.status"), "res_status");
/// ```
pub fn slug(name: &str) -> String {
    let words = name.split(|it: char| !it.is_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("_").to_lowercase()
}
