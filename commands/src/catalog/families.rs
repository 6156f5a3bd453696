//! The families that take only sizes.

use super::text::{file, numbered};

/// Far beyond what can be solved, and small enough to write down at once.
const MOST_UNKNOWNS: usize = 40;
const HIGHEST_EXPONENT: usize = u16::MAX as usize;

fn sizes<const N: usize>(arguments: &str, form: &str, most: usize) -> Result<[usize; N], String> {
    let size = |word: &str| word.trim().parse().ok().filter(|size| (1..=most).contains(size));
    let sizes = arguments.split(',').map(size).collect::<Option<Vec<_>>>();
    sizes
        .and_then(|sizes| sizes.try_into().ok())
        .ok_or_else(|| format!("write it as @{form}, with whole numbers from 1 to {most}"))
}

pub fn reiffen(arguments: &str) -> Result<String, String> {
    let [p, q] = sizes(arguments, "reiffen:P,Q", HIGHEST_EXPONENT)?;
    Ok(format!("x^{p} + y^{q} + x*y^{}", q - 1))
}

pub fn cnu(arguments: &str) -> Result<String, String> {
    let [n] = sizes(arguments, "cnu:N", HIGHEST_EXPONENT - 1)?;
    Ok(format!("(x*z + y)*(x^{n} - y^{n})"))
}

pub fn zariski(arguments: &str) -> Result<String, String> {
    match sizes(arguments, "zariski:N", 1000)? {
        [n] if n % 2 == 0 => Ok(format!("(x^2 + y^2)^{half} + (y^{half} + z^{half})^2", half = n / 2)),
        _ => Err("N must be even".into()),
    }
}

fn sum(terms: impl Iterator<Item = String>) -> String {
    terms.collect::<Vec<_>>().join(" + ")
}

pub fn cyclic(arguments: &str) -> Result<String, String> {
    let [n] = sizes(arguments, "cyclic:N", MOST_UNKNOWNS)?;
    let x = numbered("x", 1..=n);
    let arc =
        |start: usize, length| (start..start + length).map(|i| &*x[i % n]).collect::<Vec<_>>().join("*");
    let sums = (1..n).map(|length| sum((0..n).map(|start| arc(start, length))));
    Ok(file(&format!("The cyclic {n}-roots"), &x, "", sums.chain([format!("{} - 1", arc(0, n))])))
}

pub fn katsura(arguments: &str) -> Result<String, String> {
    let [n] = sizes(arguments, "katsura:N", MOST_UNKNOWNS)?;
    let last = n as isize - 1;
    let linear = format!("{} - 1", sum((-last..=last).map(|i| format!("x{}", i.abs()))));
    let quadric = |m: isize| {
        format!("{} - x{m}", sum((m - last..=last).map(|i| format!("x{}*x{}", i.abs(), (m - i).abs()))))
    };
    let generators = [linear].into_iter().chain((0..last).map(quadric));
    Ok(file(&format!("Katsura's system in {n} unknowns"), &numbered("x", 0..n), "", generators))
}

/// 2, 3, 5, ..: their reciprocals serve as parameters without any resonance.
pub fn primes() -> impl Iterator<Item = usize> {
    (2..).filter(|n| (2..*n).all(|divisor| n % divisor != 0))
}

pub fn lauricella(arguments: &str) -> Result<String, String> {
    let [n] = sizes(arguments, "lauricella:N", MOST_UNKNOWNS)?;
    let euler = sum((1..=n).map(|i| format!("x{i}*Dx{i}")));
    let operator = |(i, p)| format!("Dx{i}*(x{i}*Dx{i} + 1/{p}) - ({euler} + 1/2)*({euler} + 2/3)");
    Ok(file(
        &format!("Lauricella's F_C system in {n} variables"),
        &[numbered("x", 1..=n), numbered("Dx", 1..=n)].concat(),
        "relations: weyl\n",
        (1..=n).zip(primes().skip(2)).map(operator),
    ))
}
