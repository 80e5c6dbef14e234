//! The values that `--sweep` gives a name.

pub const MOST_PICTURES: usize = 1024;
/// The values in a range of fractions that has no count.
const PLAIN_COUNT: usize = 5;

#[derive(Clone)]
pub struct Sweep {
    /// As written, with any `$`.
    pub name: String,
    pub values: Vec<String>,
}

pub fn parse(text: &str) -> Result<Sweep, String> {
    let (name, list) = text
        .split_once('=')
        .filter(|(name, _)| !name.trim().is_empty())
        .ok_or("write NAME=VALUES, such as cells=4,8,16 or seed=1..9 or depth=0..1:5")?;
    let mut values = Vec::new();
    for item in items(list).map(str::trim) {
        match item.split_once("..") {
            _ if item.is_empty() => return Err("one of the values is empty".to_owned()),
            Some((from, rest)) if from.trim().parse::<f64>().is_ok() => {
                values.extend(range(from.trim(), rest.trim_start_matches('='))?);
            }
            _ => values.push(item.to_owned()),
        }
        if values.len() > MOST_PICTURES {
            return Err(too_many());
        }
    }
    Ok(Sweep { name: name.trim().to_owned(), values })
}

pub fn too_many() -> String {
    format!("a sheet holds at most {MOST_PICTURES} pictures")
}

/// Splits at the commas that are outside brackets and quotes.
fn items(list: &str) -> impl Iterator<Item = &str> {
    let (mut depth, mut quoted) = (0_usize, false);
    list.split(move |c| {
        match c {
            '"' => quoted = !quoted,
            '(' | '[' if !quoted => depth += 1,
            ')' | ']' if !quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
        c == ',' && depth == 0 && !quoted
    })
}

/// `rest` is `TO` or `TO:COUNT`. Both ends are included.
fn range(from: &str, rest: &str) -> Result<Vec<String>, String> {
    let (to, count) = rest.split_once(':').map_or((rest, None), |(to, count)| (to, Some(count)));
    if let (Ok(from), Ok(to), None) = (from.parse::<i128>(), to.trim().parse::<i128>(), count) {
        if from.abs_diff(to) >= MOST_PICTURES as u128 {
            return Err(too_many());
        }
        let steps = 0..=from.abs_diff(to) as i128;
        return Ok(steps.map(|step| (from + step * (to - from).signum()).to_string()).collect());
    }
    let ends = [from, to].map(|end| end.trim().parse().ok().filter(|end: &f64| end.is_finite()));
    let count = count.map_or(Ok(PLAIN_COUNT), |count| count.trim().parse());
    let ([Some(from), Some(to)], Ok(count @ 2..)) = (ends, count) else {
        return Err("write a range as FROM..TO, or FROM..TO:COUNT with a count from 2".to_owned());
    };
    if count > MOST_PICTURES {
        return Err(too_many());
    }
    // Three digits of the step make a short label, and the label is the value that is used.
    let step = (to - from) / (count - 1) as f64;
    let decimals = (2.0 - step.abs().log10().floor()).clamp(0.0, 17.0) as usize;
    let value = |index: usize| match index {
        0 => from,
        _ if index == count - 1 => to,
        _ => format!("{:.decimals$}", from + step * index as f64).parse().unwrap_or(from) + 0.0,
    };
    Ok((0..count).map(|index| value(index).to_string()).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_and_ranges_expand() {
        for (list, expected) in [
            ("4, 8,16", "4|8|16"),
            ("1..3,7", "1|2|3|7"),
            ("1..=-1", "1|0|-1"),
            ("0..1:4", "0|0.333|0.667|1"),
            ("0.1..0.5", "0.1|0.2|0.3|0.4|0.5"),
            ("-0.3..0.3:3", "-0.3|0|0.3"),
            ("(1, 2),#f00,\"a,b\",../x.png", "(1, 2)|#f00|\"a,b\"|../x.png"),
            (
                "18446744073709551614..18446744073709551615",
                "18446744073709551614|18446744073709551615",
            ),
        ] {
            assert_eq!(parse(&format!("x={list}")).unwrap().values.join("|"), expected);
        }
    }

    #[test]
    fn malformed_and_endless_sweeps_are_refused() {
        for text in ["x", "=1", "x=", "x=1,,2", "x=1..", "x=0..1:1", "x=0..inf", "x=0..9999999999"]
        {
            assert!(parse(text).is_err(), "{text}");
        }
    }
}
