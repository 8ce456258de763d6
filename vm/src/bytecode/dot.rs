//! Bytecode as a Graphviz graph of its jumps.

use std::fmt;

use super::listing::Listing;

/// One node for each [block](Listing::blocks).
pub(crate) struct Dot<'a>(pub Listing<'a>);

impl fmt::Display for Dot<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listing = &self.0;
        let ops = &listing.code.ops;
        writeln!(f, "digraph condc {{\n  node [shape=box, fontname=monospace];")?;
        for block in listing.blocks() {
            let (node, last, mut label) = (block.start, block.end - 1, String::new());
            for pc in block {
                let (offset, operands) = (listing.offset(pc), listing.operands(pc));
                label += &line(format!("{offset}  {} {operands}", ops[pc].mnemonic()).trim_end());
                label.extend(listing.source(pc).map(|source| line(&format!("; {source}"))));
            }
            writeln!(f, "  n{node} [label=\"{label}\"];")?;
            for (name, target) in listing.targets(last) {
                let style = if name == "no" { ", style=dashed" } else { "" };
                writeln!(f, "  n{node} -> n{} [label=\"{name}\"{style}];", target.0)?;
            }
            if ops[last].falls_through() {
                writeln!(f, "  n{node} -> n{};", last + 1)?;
            }
        }
        f.write_str("}")
    }
}

/// One left-aligned line of a label. Graphviz reads entities such as `&lt;` even in quotes.
fn line(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;") + "\\l"
}
