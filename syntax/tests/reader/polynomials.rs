use weyl_syntax::{Source, read_poly, write_poly};

use crate::{assert_refused, generators, rational};

const WEYL: &str = "variables: x, y, Dx, Dy\nrelations: weyl\nideal: ";

#[test]
fn reads_what_people_type() {
    for (typed, meant) in [
        ("x**2 + 0.25 y - .5", "x^2 + 1/4*y - 1/2"),
        ("xy(x+y)", "x^2*y + x*y^2"),
        ("(x+1)(x-1)", "x^2 - 1"),
        ("2·x¹² − y³×3", "2*x^12 - 3*y^3"),
        ("𝑥²𝑦", "x^2*y"),
        ("3/4x2y3 - 2xy", "3/4*x^2*y^3 - 2*x*y"),
        ("1/2x + 1/2(y+1)", "1/2*x + 1/2*y + 1/2"),
        ("x^2y + xy^2", "x^2*y + x*y^2"),
        ("-x^2 - 2^2 + (-3)^2", "-x^2 + 5"),
        ("x/2/3 + y/2*3 + 1/2^3", "1/6*x + 3/2*y + 1/8"),
        ("x^3/2", "1/2*x^3"),
        ("x*-y - -1 + x/-(1+1)", "-x*y - 1/2*x + 1"),
        ("x^(2) + y^{11} + x^0", "y^11 + x^2 + 1"),
        ("[x + 1]{y}", "x*y + y"),
        ("123456789012345678901234567890/10", "12345678901234567890123456789"),
        (r"\frac{1}{2}\,x \cdot \left(y + \frac{x}{3}\right)", "1/6*x^2 + 1/2*x*y"),
        (r"\partial_x x + \partial_{y}^2 + \partial y", "x*Dx + Dy^2 + Dy + 1"),
        ("x∂x∂_y + D_x + ∂ₓ", "x*Dx*Dy + 2*Dx"),
        ("xDx + Dx2", "x*Dx + Dx^2"),
        ("Dx^2*x^2", "x^2*Dx^2 + 4*x*Dx + 2"),
        ("Dx*(x+y)*Dy*y", "x*y*Dx*Dy + y^2*Dx*Dy + x*Dx + y*Dx + y*Dy + 1"),
        ("(x*Dx)^2", "x^2*Dx^2 + x*Dx"),
        ("Dx*x - x*Dx - 1", "0"),
    ] {
        assert_eq!(generators(&format!("{WEYL}{typed}")), meant, "{typed}");
    }
}

#[test]
fn refuses_doubtful_forms_at_their_place() {
    for (typed, words) in [
        ("x + ‸* y", "expected a number"),
        ("x +‸\n# more\n", "found nothing"),
        ("‸(x + y", "never closed"),
        ("(x + y‸]", "`)`"),
        ("x‸)", "expected an operator"),
        ("x + ‸w", "unknown variable `w`"),
        ("x ‸2", "operator is missing"),
        ("1 ‸000", "operator is missing"),
        ("1.2‸.3", "operator is missing"),
        ("2^3‸^2", "ambiguous"),
        ("x²‸^3", "ambiguous"),
        ("‸x2^3", "ambiguous"),
        ("‸1e5", "scientific"),
        ("‸2.5E-3*x", "scientific"),
        ("x/2‸y", "denominator"),
        ("6/2‸(1+2)", "denominator"),
        ("1/‸x", "only by constants"),
        ("1/‸(x+1)", "only by constants"),
        ("1/‸(x-x)", "division by zero"),
        ("x^‸-1", "exponent"),
        ("x‸⁻¹", "exponent"),
        ("x^‸0.5", "exponent"),
        ("x^(1‸/2)", "exponent"),
        ("x^‸y", "exponent"),
        ("x‸ⁿ", "unexpected character"),
        ("x‸(1)", "index"),
        ("‸x_2", "unknown variable"),
        ("‸x₂", "unknown variable"),
        ("‸x1", "unknown variable"),
        ("‸x0", "unknown variable"),
        ("‸Dxy", "more than one reading"),
        ("‸∂xy", "unknown variable"),
        (r"‸\partial_{xx}", "unknown variable"),
        (r"2‸\frac{1}{2}", "mixed number"),
        (r"\frac{x}{2}‸^2", "brackets"),
        (r"‸\sqrt{x}", "LaTeX"),
        ("x‸\u{200b}2", "U+200B"),
    ] {
        assert_refused(&format!("{WEYL}{typed}"), words);
    }
}

#[test]
fn finds_the_one_variable_that_fits() {
    assert_eq!(
        generators("variables: x1 x_2\nideal: x_1 + x_{1} + x₁ + x2 + x_{1}x₂"),
        "x1*x_2 + 3*x1 + x_2"
    );
    assert_eq!(generators("variables: x1 x_1\nideal: x1 + 2x_1"), "x1 + 2*x_1");
    assert_eq!(generators("variables: d x dx\nideal: dx, d x"), "dx, d*x");
    assert_eq!(generators("variables: alpha β\nideal: \\alpha\\beta + α"), "alpha*β + alpha");
    assert_eq!(generators("variables: x_{1,2}\nideal: x_{1, 2}"), "x_1_2");
    assert_eq!(generators("variables: x₁ ∂x₁\nrelations: weyl\nideal: \\partial_{x_1} x1"), "x_1*Dx_1 + 1");
    assert_refused("variables: x1 x_1\nideal: ‸x₁", "more than one reading");
    assert_refused("variables: d x y dx\nideal: ‸dxy", "more than one reading");
    assert_refused("variables: x x1 x2\nideal: ‸x3", "unknown variable");
    assert_refused("variables: x1\nideal: ‸x12", "unknown variable");
    assert_refused("variables: x_1_2\nideal: ‸x_12", "unknown variable");
    assert_refused("variables: x12\nideal: ‸x_{1}2", "unknown variable");
}

#[test]
fn evaluates_in_the_field_of_the_file() {
    let file = |poly| format!("field: GF(7)\nvariables: x\nideal: {poly}");
    assert_eq!(generators(&file("x^8/2 + 0.5x^7 + 7x + 10")), "-3*x^8 - 3*x^7 + 3");
    assert_eq!(generators(&file("(x+1)^7")), "x^7 + 1");
    assert_refused(&file("14/‸14"), "GF(7)");
    assert_refused("field: GF(5)\nvariables: x\nideal: ‸0.2", "GF(5)");
}

#[test]
fn reads_one_polynomial_of_a_known_algebra() {
    let problem = rational(WEYL);
    let read = |text| read_poly(&Source::new("--of", text), &problem.names, &problem.algebra);
    assert_eq!(write_poly(&read("Dx x\n- 1").unwrap(), problem.algebra.field(), &problem.names), "x*Dx");
    for wrong in ["", "x, y", "x\ny", "x = 1"] {
        assert!(read(wrong).unwrap_err().to_string().starts_with("--of:"));
    }
}
