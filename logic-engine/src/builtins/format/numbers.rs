//! Numbers as `format/2` writes them. Floats follow C's `printf`.

/// No float has a nonzero digit past this place, and Rust refuses a much larger precision.
const EXACT_PRECISION: usize = 1100;

/// `~Nd`: an integer with a point before its last `decimals` digits.
pub(super) fn decimal(value: i64, decimals: usize, grouped: bool) -> String {
    let digits = value.unsigned_abs().to_string();
    let digits = "0".repeat((decimals + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - decimals);
    let mut text = String::from(if value < 0 { "-" } else { "" });
    for (index, digit) in whole.char_indices() {
        if grouped && index > 0 && (whole.len() - index) % 3 == 0 {
            text.push(',');
        }
        text.push(digit);
    }
    if decimals > 0 {
        format!("{text}.{fraction}")
    } else {
        text
    }
}

pub(super) fn in_radix(value: i64, radix: u32, uppercase: bool) -> String {
    let base = u64::from(radix);
    let quotients = std::iter::successors(Some(value.unsigned_abs()), |&n| {
        (n >= base).then(|| n / base)
    });
    let digits = quotients.filter_map(|n| char::from_digit((n % base) as u32, radix));
    let backwards: Vec<_> = digits.chain((value < 0).then_some('-')).collect();
    let text: String = backwards.iter().rev().collect();
    if uppercase { text.to_uppercase() } else { text }
}

pub(super) fn whole_with_zeros(value: i64, precision: usize) -> String {
    let point = if precision > 0 { "." } else { "" };
    format!("{value}{point}{}", "0".repeat(precision))
}

pub(super) fn fixed(value: f64, precision: usize) -> String {
    let exact = precision.min(EXACT_PRECISION);
    format!("{value:.exact$}{}", "0".repeat(precision - exact))
}

fn mantissa_and_exponent(value: f64, precision: usize) -> (String, i32) {
    let exact = precision.min(EXACT_PRECISION);
    let text = format!("{value:.exact$e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (
        mantissa.to_owned() + &"0".repeat(precision - exact),
        exponent.parse().unwrap_or(0),
    )
}

pub(super) fn scientific(value: f64, precision: usize) -> String {
    let (mantissa, exponent) = mantissa_and_exponent(value, precision);
    format!("{mantissa}e{exponent:+03}")
}

/// The shorter of the two styles, with `precision` significant digits and no trailing zeros.
pub(super) fn general(value: f64, precision: usize) -> String {
    let decimals = precision.clamp(1, EXACT_PRECISION) as i32 - 1;
    let (mantissa, exponent) = mantissa_and_exponent(value, decimals as usize);
    let trim = |text: String| match text.contains('.') {
        true => text.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => text,
    };
    match (-4..=decimals).contains(&exponent) {
        true => trim(fixed(value, (decimals - exponent) as usize)),
        false => format!("{}e{exponent:+03}", trim(mantissa)),
    }
}
