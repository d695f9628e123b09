use netmodel::{Cost, Decimal, DecimalError, Streams};
use rand::RngExt;

fn shown(text: &str) -> Result<String, DecimalError> {
    text.parse::<Decimal>().map(|value| value.to_string())
}

#[test]
fn typed_numbers_stay_exact() {
    for (text, value) in [
        ("0.9", "0.9"),
        ("+001.2500", "1.25"),
        (".5", "0.5"),
        ("5.", "5"),
        ("-0.0", "0"),
        ("1.5E3", "1500"),
        ("25e-4", "0.0025"),
        ("0.123456789012345674999", "0.12345678901234567"),
        ("99999999999999999999", "100000000000000000000"),
    ] {
        assert_eq!(shown(text).as_deref(), Ok(value), "{text}");
    }
}

#[test]
fn bad_numbers_are_named() {
    use DecimalError::*;
    for (texts, error) in [
        (
            &["", ".", "1,5", "1.2.3", "e5", "1e", "--1", "1 ", "٣"][..],
            Malformed,
        ),
        (&["NaN", "inf", "-Infinity"], NotFinite),
        (&["-3", "-1e-9"], Negative),
        (&["1e63", "9e-48", "1e2147483647"], OutOfRange),
    ] {
        for text in texts {
            assert_eq!(shown(text), Err(error), "{text}");
        }
    }
}

#[test]
fn floats_survive_and_keep_their_order() {
    let mut rng = Streams::new(1).rng(0, "floats");
    let mut draw = || rng.random_range(1.0..10.0) * 10f64.powi(rng.random_range(-46..62));
    for _ in 0..2000 {
        let (a, b) = (draw(), draw());
        let (x, y) = (Decimal::from_f64(a).unwrap(), Decimal::from_f64(b).unwrap());
        assert_eq!(x.to_f64(), a);
        assert_eq!(x.cmp(&y), a.total_cmp(&b));
        assert!(Decimal::ZERO < x);
    }
}

#[test]
fn only_whole_numbers_become_integers() {
    let whole = |text: &str| text.parse::<Decimal>().unwrap().to_u64();
    assert_eq!(
        ["0", "12e3", "1.5", "1e20"].map(whole),
        [Some(0), Some(12_000), None, None]
    );
}

#[test]
fn etx_is_the_inverse_product_of_delivery_ratios() {
    assert_eq!(Cost::etx(0.5, 0.8).unwrap().to_string(), "2.5");
    for ratio in [0.0, 1.1, -0.5, f64::NAN] {
        assert!(Cost::etx(1.0, ratio).is_err());
    }
}
