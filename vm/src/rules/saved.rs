//! A saved set. `docs/saved-format.md` describes the bytes.

use super::rule::StoredRule;
use crate::bytecode::saved::{RULES_MAGIC, damaged, seal, start, unseal};
use crate::error::{ErrorKind, Fault};

/// Whether the bytes start as a saved set does.
pub fn is_saved_set(bytes: &[u8]) -> bool {
    bytes.starts_with(RULES_MAGIC)
}

pub(super) fn write(rules: &[StoredRule]) -> Vec<u8> {
    // Only a full buffer or a sequence of unknown length can fail, and here is neither.
    seal(postcard::to_extend(rules, start(RULES_MAGIC)).unwrap_or_default())
}

/// One by one, so that a set past its limits is never unpacked whole.
pub(super) fn read(
    bytes: &[u8],
    mut take: impl FnMut(StoredRule) -> Result<(), Fault>,
) -> Result<(), Fault> {
    if !is_saved_set(bytes) {
        let fault = Fault::new(ErrorKind::Bytecode, "this is not a saved set of rules");
        return Err(fault.with_help("make one with `condc build --rules`"));
    }
    let misfit = || damaged("its fields do not fit together");
    let (count, mut rest) =
        postcard::take_from_bytes::<u64>(unseal(bytes)?).map_err(|_| misfit())?;
    for _ in 0..count {
        let rule;
        (rule, rest) = postcard::take_from_bytes(rest).map_err(|_| misfit())?;
        take(rule)?;
    }
    if rest.is_empty() { Ok(()) } else { Err(misfit()) }
}
