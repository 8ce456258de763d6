//! Dividing by a constant, with a multiplication for the numbers that are usual.

/// A divisor other than zero. Division wraps, and truncates toward zero.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Divisor {
    divisor: i64,
    /// 2^64 over the divisor, rounded up. It is exact for dividends below `limit`.
    reciprocal: u64,
    limit: u64,
}

impl Divisor {
    pub fn new(divisor: i64) -> Option<Self> {
        let (reciprocal, limit) = match divisor {
            0 => return None,
            2.. => (u64::MAX / divisor as u64 + 1, u64::MAX / divisor as u64),
            _ => (0, 0),
        };
        Some(Self { divisor, reciprocal, limit })
    }

    #[inline(always)]
    pub fn quotient(self, dividend: i64) -> i64 {
        if dividend.unsigned_abs() >= self.limit {
            return dividend.wrapping_div(self.divisor);
        }
        let product = u128::from(dividend.unsigned_abs()) * u128::from(self.reciprocal);
        let sign = dividend >> 63;
        ((product >> 64) as i64 ^ sign) - sign
    }

    #[inline(always)]
    pub fn remainder(self, dividend: i64) -> i64 {
        dividend.wrapping_sub(self.quotient(dividend).wrapping_mul(self.divisor))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_divides_as_the_processor_does() {
        for divisor in [i64::MIN, -7, -1, 1, 2, 3, 7, 10, 1 << 31, (1 << 32) + 1, i64::MAX] {
            let by = Divisor::new(divisor).unwrap();
            let edges = [0, divisor, by.limit as i64, i64::MAX].into_iter();
            for near in edges.flat_map(|edge| (-40..40).map(move |step| edge.wrapping_add(step))) {
                for dividend in [near, near.wrapping_neg()] {
                    assert_eq!(by.quotient(dividend), dividend.wrapping_div(divisor));
                    assert_eq!(by.remainder(dividend), dividend.wrapping_rem(divisor));
                }
            }
        }
    }
}
