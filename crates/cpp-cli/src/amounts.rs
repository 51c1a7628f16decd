//! Loads and times as they are typed, kept exact until the network's scale is known.

use cpp_streets::Scale;

const PLACES: usize = 9;
const ONE: u128 = 10_u128.pow(PLACES as u32);

/// A number that is not negative, in billionths.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Amount(u128);

impl Amount {
    fn parse(text: &str) -> Option<Self> {
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let digits = || whole.bytes().chain(fraction.bytes());
        let is_number = digits().next().is_some() && digits().all(|byte| byte.is_ascii_digit());
        let fits = whole.len() <= 15 && fraction.len() <= PLACES;
        (is_number && fits).then(|| format!("{whole}{fraction:0<PLACES$}").parse().ok().map(Self)).flatten()
    }

    /// As a limit, which whole amounts keep exactly where they keep this. One past 64 bits limits nothing.
    pub fn rounded_down(self, scale: Scale) -> i64 {
        (self.0.saturating_mul(scale.factor() as u128) / ONE).try_into().unwrap_or(i64::MAX)
    }

    pub fn rounded_up(self, scale: Scale) -> i64 {
        self.0.saturating_mul(scale.factor() as u128).div_ceil(ONE).try_into().unwrap_or(i64::MAX)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Time {
    /// In the unit of the network's costs.
    Plain(Amount),
    Seconds(Amount),
}

pub fn capacity(text: &str) -> Result<Amount, &'static str> {
    Amount::parse(text)
        .filter(|amount| amount.0 > 0)
        .ok_or("give a number above 0 of up to 15 digits, in the unit of demands, such as 9.5")
}

pub fn time(text: &str) -> Result<Time, &'static str> {
    const FORM: &str = "give a time such as 8h, 7h30m or 90s, or a plain number in the unit of a table's costs";
    if let Some(amount) = Amount::parse(text) {
        return Ok(Time::Plain(amount));
    }
    let (mut rest, mut total) = (text, 0);
    for (unit, seconds) in [("h", 3600), ("min", 60), ("m", 60), ("s", 1)] {
        if let Some((number, after)) = rest.split_once(unit) {
            total += Amount::parse(number.trim()).ok_or(FORM)?.0 * seconds;
            rest = after;
        }
    }
    (rest.is_empty() && !text.is_empty()).then_some(Time::Seconds(Amount(total))).ok_or(FORM)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_are_read_exactly_or_refused() {
        for text in ["7h30m", "7.5h", "450min", "7h 29m 60s"] {
            assert_eq!(time(text), Ok(Time::Seconds(Amount(27_000 * ONE))), "{text}");
        }
        assert_eq!(time("0.29"), Ok(Time::Plain(Amount(290_000_000))));
        for text in ["", ".", "h", "7h30", "30m7h", "-1h", "1e3", "8 hours", "7:30"] {
            assert!(time(text).is_err(), "{text}");
        }
    }
}
