use weyl_syntax::{Source, read_arguments};

use crate::written;

/// "names: polynomials", or the error.
fn read(polys: &[&str], variables: Option<&str>) -> Result<String, String> {
    let polys: Vec<_> = polys.iter().map(|poly| Source::new("F", poly)).collect();
    let variables = variables.map(|list| Source::new("--variables", list));
    let problem = read_arguments(&polys, variables.as_ref()).map_err(|error| error.to_string())?;
    Ok(format!("{}: {}", problem.names.join(" "), written(&problem)))
}

#[test]
fn infers_and_sorts_variables() {
    for (polys, meant) in [
        (&["yx(t+1)"][..], "t x y: t*x*y + x*y"),
        (&["x10 + x2", "x1x2"], "x1 x2 x10: x2 + x10, x1*x2"),
        (&["x_{1}^{2} - x₂ + x1"], "x_1 x_2: x_1^2 + x_1 - x_2"),
        (&["x_2 + y_3"], "x_2 y_3: x_2 + y_3"),
        (&["x0 + y1 + x"], "x x0 y1: x + x0 + y1"),
        (&[r"\lambda x + λ"], "x λ: x*λ + λ"),
        (&["-7/2"], ": -7/2"),
    ] {
        assert_eq!(read(polys, None).unwrap(), meant);
    }
}

#[test]
fn asks_for_a_declaration_where_names_are_unclear() {
    for poly in
        ["x2+y3", "x1+x2+y3", "x+x2", "x+x2+x3", "sin(x)", "sqrt(2)*x", "alpha*x", "πx", "∂x", "x_a", "х"]
    {
        assert!(read(&[poly], None).unwrap_err().contains("--variables"), "{poly}");
    }
    assert_eq!(read(&["x2+y3"], Some("y,x")).unwrap(), "y x: y^3 + x^2");
    assert_eq!(read(&["x2+y3"], Some("x2 y3")).unwrap(), "x2 y3: x2 + y3");
    assert!(read(&["x"], Some("x,x")).unwrap_err().starts_with("--variables:1:3: "));
    assert!(read(&["x + z"], Some("x")).unwrap_err().starts_with("F:1:5: "));
}
