use weyl_syntax::{MAX_FILE_BYTES, Source};

use crate::{assert_refused, generators, rational, read};

fn file(poly: &str) -> String {
    format!("variables: x y z Dx\nrelations: weyl\nideal: {poly}")
}

#[test]
fn exponents_reach_65535() {
    assert_eq!(generators(&file("x^65535, y65535, (z^13107)^5")), "x^65535, y^65535, z^65535");
    for poly in ["x^‸65536", "‸x65536", "x‸⁶⁵⁵³⁶", "x^65535*‸x", "(x^256)‸^256", "x^‸99999999999999999999"]
    {
        assert_refused(&file(poly), "exponent");
    }
}

#[test]
fn depth_cannot_overflow_the_stack() {
    assert_eq!(generators(&file(&format!("{}x{}", "(".repeat(200), ")".repeat(200)))), "x");
    assert_eq!(generators(&file(&format!("{}x", "-".repeat(100_001)))), "-x");
    assert_refused(&file(&format!("{}‸{}", "(".repeat(200), "(".repeat(100_000))), "limit of 200");
    for piece in [r"\frac{", "1/(", "2^", "x^(", "x_{"] {
        assert!(read(&file(&piece.repeat(100_000))).is_err());
    }
}

#[test]
fn huge_expansions_are_refused() {
    for poly in ["(x+y+z)^60000", "Dx^60000*x^60000", "(9^65535)^65535", "(x/7^6000 + (2/3)^6000)^1000"] {
        assert!(read(&file(poly)).unwrap_err().to_string().contains("limit"), "{poly}");
    }
    assert_eq!(rational(&file("(x+y+z)^60")).generators[0].terms().len(), 61 * 62 / 2);
}

#[test]
fn length_alone_is_no_reason_to_refuse() {
    let terms: Vec<_> = (0..200_000).map(|i| format!("({}/7)*x^{}*Dx^{}", i + 1, i % 500, i / 500)).collect();
    assert_eq!(rational(&file(&terms.join(" - "))).generators[0].terms().len(), terms.len());
}

#[test]
fn sizes_are_limited() {
    let names: String = (0..256).map(|i| format!("v{i} ")).collect();
    assert_eq!(generators(&format!("variables: {names}\nideal: v255")), "v255");
    assert_refused(&format!("variables: {names}‸w\nideal: 1"), "limit of 256");
    assert_refused(&file(&format!("‸{}", "9".repeat(1_000_001))), "limit of 1000000");
    assert_refused(&file(&format!("‸{}", "x".repeat(3000))), "limit of 2048");
    assert!(Source::decode("f", &vec![b' '; MAX_FILE_BYTES + 1]).unwrap_err().to_string().contains("64 MiB"));
}
