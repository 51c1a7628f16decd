//! An element's tags, and the measures written in them.

use std::borrow::Cow;

/// A key and its value.
pub(crate) type Tag<'a> = (Cow<'a, str>, Cow<'a, str>);

/// An element's tags. They are few, so a scan beats a map.
#[derive(Clone, Copy)]
pub(super) struct Tags<'a>(pub &'a [Tag<'a>]);

impl<'a> Tags<'a> {
    pub fn get(self, key: &str) -> Option<&'a str> {
        self.find(|candidate| candidate == key)
    }

    /// The value of the key made of these parts with colons between.
    pub fn get_joined(self, parts: &[&str]) -> Option<&'a str> {
        self.find(|key| key.starts_with(parts[0]) && key.split(':').eq(parts.iter().copied()))
    }

    fn find(self, is_key: impl Fn(&str) -> bool) -> Option<&'a str> {
        self.0.iter().find(|tag| is_key(&tag.0)).map(|tag| tag.1.trim()).filter(|value| !value.is_empty())
    }

    /// What a driver reads on the sign: the name, or else the road's number.
    pub fn name(self) -> Option<&'a str> {
        self.get("name").or_else(|| self.get("ref"))
    }
}

/// The values of a tag that lists several.
pub(super) fn values(list: &str) -> impl Iterator<Item = &str> {
    list.split(';').map(str::trim)
}

/// The number that opens a text, and what follows it. A comma is a decimal mark, unless three digits follow.
fn quantity(text: &str) -> Option<(f64, &str)> {
    let end = text.find(|character: char| !matches!(character, '0'..='9' | '.' | ',')).unwrap_or(text.len());
    let (digits, unit) = text.split_at(end);
    let is_grouped = digits.split_once(',').is_some_and(|(_, after)| after.len() == 3);
    let number: f64 = digits.replace(',', if is_grouped { "" } else { "." }).parse().ok()?;
    number.is_finite().then_some((number, unit.trim()))
}

pub(super) fn metres(text: &str) -> Option<f64> {
    let (number, unit) = quantity(text)?;
    match unit {
        "" | "m" | "metre" | "metres" | "meter" | "meters" => Some(number),
        "cm" => Some(number / 100.0),
        _ => {
            let rest = ["'", "′", "’", "feet", "ft"].iter().find_map(|feet| unit.strip_prefix(feet))?.trim();
            let (inches, unit) = if rest.is_empty() { (0.0, "") } else { quantity(rest)? };
            matches!(unit, "" | "\"" | "″" | "”" | "''" | "in").then_some((number * 12.0 + inches) * 0.0254)
        }
    }
}

pub(super) fn tonnes(text: &str) -> Option<f64> {
    let (number, unit) = quantity(text)?;
    match unit {
        "" | "t" | "T" => Some(number),
        "kg" => Some(number / 1000.0),
        "st" => Some(number * 0.907_184_74),
        "lt" => Some(number * 1.016_046_908_8),
        "lbs" | "lb" => Some(number * 0.000_453_592_37),
        _ => None,
    }
}

/// `None` for `none`, `signals` and a country's default such as `RU:urban`, where the road's class says more.
pub(super) fn kilometres_an_hour(text: &str) -> Option<f64> {
    const WALKING_PACE: f64 = 6.0;
    if text == "walk" || text.ends_with(":walk") {
        return Some(WALKING_PACE);
    }
    // As in `DE:zone30` and `DE:zone:30`.
    let text = text.split_once(":zone").map_or(text, |(_, speed)| speed.trim_start_matches(':'));
    let (number, unit) = quantity(text).filter(|&(number, _)| number > 0.0)?;
    match unit {
        "" | "km/h" | "kmh" | "kph" | "kmph" => Some(number),
        "mph" => Some(number * 1.609_344),
        "knots" => Some(number * 1.852),
        _ => None,
    }
}
