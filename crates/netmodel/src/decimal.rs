use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

const DIGITS: u32 = 17;
const EXPONENT_BITS: u32 = 7;
const EXPONENT_BIAS: i32 = 64;
/// Powers of ten that a value's leading digit may have. All 17 digits then have a storable one.
const MAGNITUDES: std::ops::RangeInclusive<i64> = -47..=62;

/// A non-negative decimal number, held exactly in eight bytes: 0.9 is nine tenths.
///
/// It keeps 17 significant digits, enough to tell any two `f64` apart. Longer text is rounded.
///
/// ```
/// let tenth: netmodel::Decimal = "0.10".parse()?;
/// assert_eq!((tenth.mantissa(), tenth.exponent()), (1, -1));
/// assert_eq!(tenth, netmodel::Decimal::from_f64(0.1)?);
/// # Ok::<(), netmodel::DecimalError>(())
/// ```
// The mantissa has no trailing zeros, so equal numbers have equal bits.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Decimal(u64);

/// Why a number is no [`Decimal`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecimalError {
    /// The text is not digits with an optional point and exponent.
    #[error("not a number")]
    Malformed,
    /// NaN or an infinity.
    #[error("not a finite number")]
    NotFinite,
    /// Below zero.
    #[error("negative")]
    Negative,
    /// Too large, or too close to zero.
    #[error("outside the range 1e-47 to 1e63")]
    OutOfRange,
}

impl Decimal {
    /// Zero.
    pub const ZERO: Self = Self(EXPONENT_BIAS as u64);
    /// One.
    pub const ONE: Self = Self(1 << EXPONENT_BITS | EXPONENT_BIAS as u64);

    /// `mantissa` × 10^`exponent`, rounded to 17 digits.
    pub fn new(mantissa: u64, exponent: i32) -> Result<Self, DecimalError> {
        Self::normalize(mantissa, exponent.into())
    }

    fn normalize(mut mantissa: u64, mut exponent: i64) -> Result<Self, DecimalError> {
        if mantissa == 0 {
            return Ok(Self::ZERO);
        }
        if mantissa >= 10u64.pow(DIGITS) {
            let excess = mantissa.ilog10() + 1 - DIGITS;
            let unit = 10u64.pow(excess);
            mantissa = mantissa / unit + u64::from(mantissa % unit >= unit / 2);
            exponent += i64::from(excess);
        }
        while mantissa.is_multiple_of(10) {
            mantissa /= 10;
            exponent += 1;
        }
        if !MAGNITUDES.contains(&(exponent + i64::from(mantissa.ilog10()))) {
            return Err(DecimalError::OutOfRange);
        }
        Ok(Self(
            mantissa << EXPONENT_BITS | (exponent + i64::from(EXPONENT_BIAS)) as u64,
        ))
    }

    /// The shortest decimal that reads back as `value`.
    pub fn from_f64(value: f64) -> Result<Self, DecimalError> {
        format!("{value:e}").parse()
    }

    /// The digits, without trailing zeros.
    #[inline]
    pub fn mantissa(self) -> u64 {
        self.0 >> EXPONENT_BITS
    }

    /// The power of ten that multiplies the mantissa.
    #[inline]
    pub fn exponent(self) -> i32 {
        (self.0 & ((1 << EXPONENT_BITS) - 1)) as i32 - EXPONENT_BIAS
    }

    /// The nearest `f64`.
    pub fn to_f64(self) -> f64 {
        const EXACT_POWERS: [f64; 23] = [
            1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
            1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
        ];
        let (mantissa, exponent) = (self.mantissa(), self.exponent());
        match EXACT_POWERS.get(exponent.unsigned_abs() as usize) {
            // Both operands are exact, so the result is rounded once.
            Some(power) if mantissa < 1 << 53 && exponent < 0 => mantissa as f64 / power,
            Some(power) if mantissa < 1 << 53 => mantissa as f64 * power,
            _ => format!("{mantissa}e{exponent}")
                .parse()
                .expect("digits and an exponent"),
        }
    }

    /// The value, if it is a whole number that fits.
    pub fn to_u64(self) -> Option<u64> {
        10u64
            .checked_pow(self.exponent().try_into().ok()?)?
            .checked_mul(self.mantissa())
    }

    /// The power of ten of the leading digit, then all digits aligned to the left.
    fn sort_key(self) -> Option<(i32, u64)> {
        let log = self.mantissa().checked_ilog10()?;
        Some((
            self.exponent() + log as i32,
            self.mantissa() * 10u64.pow(DIGITS - 1 - log),
        ))
    }
}

impl From<u32> for Decimal {
    fn from(value: u32) -> Self {
        Self::new(value.into(), 0).expect("ten digits are in range")
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        self.sort_key().cmp(&other.sort_key())
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl FromStr for Decimal {
    type Err = DecimalError;

    fn from_str(text: &str) -> Result<Self, DecimalError> {
        let body = text.strip_prefix(['+', '-']).unwrap_or(text);
        let (mut mantissa, mut exponent) = (0u64, 0i64);
        let (mut any_digit, mut after_point) = (false, false);
        for (at, byte) in body.bytes().enumerate() {
            match byte {
                b'0'..=b'9' => {
                    any_digit = true;
                    // One digit beyond the 17 decides the rounding; later ones cannot.
                    if mantissa < 10u64.pow(DIGITS) {
                        mantissa = mantissa * 10 + u64::from(byte - b'0');
                    } else {
                        exponent += 1;
                    }
                    exponent -= i64::from(after_point);
                }
                b'.' if !after_point => after_point = true,
                b'e' | b'E' if any_digit => {
                    let stated: i32 = body[at + 1..].parse().or(Err(DecimalError::Malformed))?;
                    exponent += i64::from(stated);
                    break;
                }
                _ if ["nan", "inf", "infinity"]
                    .iter()
                    .any(|w| body.eq_ignore_ascii_case(w)) =>
                {
                    return Err(DecimalError::NotFinite);
                }
                _ => return Err(DecimalError::Malformed),
            }
        }
        if !any_digit {
            return Err(DecimalError::Malformed);
        }
        if text.starts_with('-') && mantissa != 0 {
            return Err(DecimalError::Negative);
        }
        Self::normalize(mantissa, exponent)
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = self.mantissa().to_string();
        let places = self.exponent().unsigned_abs() as usize;
        let text = if self.exponent() >= 0 {
            digits + &"0".repeat(places)
        } else {
            let padded = format!("{digits:0>width$}", width = places + 1);
            let (whole, fraction) = padded.split_at(padded.len() - places);
            format!("{whole}.{fraction}")
        };
        f.pad_integral(true, "", &text)
    }
}

impl fmt::Debug for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
