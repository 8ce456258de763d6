//! What a rule needs of a row, in the terms that the index can look up.

use super::cells::Cells;

pub enum Need {
    Sign(Sign),
    /// With no parts, any row meets it.
    All(Vec<Need>),
    Any(Vec<Need>),
}

pub const ANY_ROW: Need = Need::All(Vec::new());

/// Something that a row may show.
pub struct Sign {
    pub kind: SignKind,
    /// The last step that it stands for.
    pub step: u32,
}

pub enum SignKind {
    /// An axis, how many cells it has, and those in which the value must lie.
    Cells {
        axis: u32,
        count: u32,
        cells: Cells,
    },
    Literal(u32),
}

impl Need {
    /// All of the parts, or else any of them. Those on one axis become one sign.
    pub fn join(is_all: bool, parts: impl IntoIterator<Item = Need>) -> Self {
        let (mut kept, mut on_axes) = (Vec::new(), Vec::new());
        let mut pending: Vec<Need> = parts.into_iter().collect();
        while let Some(part) = pending.pop() {
            match part {
                Need::All(parts) if is_all => pending.extend(parts),
                Need::Any(parts) if !is_all => pending.extend(parts),
                Need::All(parts) if parts.is_empty() => return ANY_ROW,
                Need::Sign(Sign { kind: SignKind::Cells { axis, count, cells }, step }) => {
                    on_axes.push((
                        axis,
                        count,
                        step,
                        if is_all { cells.complement(count) } else { cells },
                    ));
                }
                other => kept.push(other),
            }
        }
        on_axes.sort_unstable_by_key(|it| (it.0, it.2));
        for group in on_axes.chunk_by(|a, b| a.0 == b.0) {
            let (axis, count, step, _) = group[group.len() - 1];
            let union = Cells::union(group.iter().flat_map(|it| it.3.runs()));
            let cells = if is_all { union.complement(count) } else { union };
            kept.push(Need::Sign(Sign { kind: SignKind::Cells { axis, count, cells }, step }));
        }
        match kept.len() {
            1 => kept.remove(0),
            _ if is_all => Need::All(kept),
            _ => Need::Any(kept),
        }
    }

    /// The parts that must all be met.
    pub fn conjuncts(&self) -> &[Need] {
        if let Need::All(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    /// Signs of which a row that meets the need shows one, and the sum of their chances. A sign
    /// without a chance cannot serve.
    pub fn triggers(&self, chance: &impl Fn(&Sign) -> Option<f64>) -> Option<(Vec<&Sign>, f64)> {
        match self {
            Need::Sign(sign) => Some((vec![sign], chance(sign)?)),
            Need::All(parts) => {
                parts.iter().filter_map(|it| it.triggers(chance)).min_by(|a, b| a.1.total_cmp(&b.1))
            }
            Need::Any(parts) => {
                parts.iter().try_fold((Vec::new(), 0.0), |(mut signs, sum), part| {
                    let (more, chance) = part.triggers(chance)?;
                    signs.extend(more);
                    Some((signs, sum + chance))
                })
            }
        }
    }
}
