//! Bytecode as a Graphviz graph of its jumps.

use std::fmt;

use super::listing::Listing;

/// One node for each run of instructions without a jump into or out of it.
pub(crate) struct Dot<'a>(pub Listing<'a>);

impl fmt::Display for Dot<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listing = &self.0;
        let ops = &listing.code.ops;
        let mut starts_node = vec![false; ops.len() + 1];
        starts_node[ops.len()] = true;
        listing.code.labels.all().iter().for_each(|label| starts_node[label.target.index()] = true);
        for (pc, op) in ops.iter().enumerate() {
            let targets = listing.targets(pc);
            starts_node[pc + 1] |= !targets.is_empty() || !op.falls_through();
            targets.iter().for_each(|(_, target)| starts_node[target.index()] = true);
        }

        writeln!(f, "digraph condc {{\n  node [shape=box, fontname=monospace];")?;
        let (mut node, mut label) = (0, String::new());
        for (pc, op) in ops.iter().enumerate() {
            let instruction =
                format!("{}  {} {}", listing.offset(pc), op.mnemonic(), listing.operands(pc));
            label += &line(instruction.trim_end());
            label.extend(listing.source(pc).map(|source| line(&format!("; {source}"))));
            if !starts_node[pc + 1] {
                continue;
            }
            writeln!(f, "  n{node} [label=\"{}\"];", std::mem::take(&mut label))?;
            for (name, target) in listing.targets(pc) {
                let style = if name == "no" { ", style=dashed" } else { "" };
                writeln!(f, "  n{node} -> n{} [label=\"{name}\"{style}];", target.0)?;
            }
            if op.falls_through() {
                writeln!(f, "  n{node} -> n{};", pc + 1)?;
            }
            node = pc + 1;
        }
        f.write_str("}")
    }
}

/// One left-aligned line of a label. Graphviz reads entities such as `&lt;` even in quotes.
fn line(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;") + "\\l"
}
