//! Command lines that were probably meant otherwise.

use serde_json::{Value, json};

use crate::support::binary::weyl;

/// The warnings, which must be in the answer and on standard error alike.
#[track_caller]
fn warnings(args: &[&str]) -> String {
    let run = weyl(args).args(&["--json"]).run();
    let answer: Value = serde_json::from_str(run.success()).unwrap();
    let listed = answer["warnings"]
        .as_array()
        .into_iter()
        .flatten()
        .map(|warning| format!("weyl: warning: {}\n", warning.as_str().unwrap()));
    assert_eq!(listed.collect::<String>(), run.stderr);
    run.stderr
}

#[test]
fn warnings_are_in_the_answer_and_on_standard_error() {
    assert!(warnings(&["bfunction", "x^2+y^3", "-v"]).contains("not as an option"));
    assert!(
        warnings(&["gb", "@cyclic:4", "--checkpoint-every", "60"]).contains("no effect without --checkpoint")
    );
    assert!(warnings(&["stratify", "x^2 + a*y^2", "--parameters", "A"]).contains("`A` does not occur"));
    assert!(warnings(&["reduce", "@gauss", "--of", "x^1/2"]).contains("--of:1:2"));
    assert_eq!(warnings(&["bfunction", "-x^2+y^3"]), "");
    assert!(weyl(&["examples", "--certify"]).run().stderr.contains("--certify has no effect"));
}

#[test]
fn what_cannot_have_been_meant_is_refused() {
    weyl(&["bfunction", "x^2+y^3", "-json"]).run().assert_failure(2, "options begin with `--`");
    weyl(&["bfunction", "y - arcsin(x)"]).run().assert_failure(2, "`arcsin` is not read");
    weyl(&["bfunction", "f = x^2 + y^3"]).run().assert_failure(2, "may name the polynomial");
    weyl(&["bfunction", "x*y", "--at", "x=1,0, y=0"]).run().assert_failure(2, "decimal comma");
    let batch = weyl(&["batch", "-"]).stdin("bfct x\n").run();
    assert!(batch.status == Some(2) && batch.stdout.contains("bfct"), "{batch:?}");
}

#[test]
fn points_lists_and_parameters_may_be_written_as_in_print() {
    let cusp = json!({"-5/6": 1, "-1": 1, "-7/6": 1});
    assert_eq!(weyl(&["bfunction", "y^2 = (x - 1)^3;", "--at", "(x,y)=(1,0)"]).json()["roots"], cusp);
    assert_eq!(weyl(&["bfunction", "[x[1]*x[2], x[3]]"]).json()["input"], json!(["x1*x2", "x3"]));
    let family =
        weyl(&["stratify", r"x^2 + \lambda y^2 + y^3 + mu1*y^2", "--parameters", "lambda, mu1"]).json();
    assert_eq!((&family["variables"], &family["strata"][1]["roots"]), (&json!(["x", "y"]), &cusp));
}
