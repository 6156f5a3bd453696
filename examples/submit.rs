//! Submits two jobs to a server and prints their answers.
//!
//! ```sh
//! weyl serve --socket weyl.socket &
//! cargo run --example submit weyl.socket
//! ```

use weyl_client::{Client, Error, Submission};

/// The log canonical threshold of the cusp, and the basis of a small left ideal.
pub fn run(socket: &str) -> Result<String, Error> {
    let client = Client::new(socket);
    let problem = "variables: x, Dx\nrelations: weyl\nideal: Dx^2, x*Dx - 1";
    // Both run side by side.
    let cusp = client.submit(Submission::new(["bfunction", "x^2 + y^3"]))?;
    let basis =
        client.submit(Submission::new(["gb", "line.weyl", "--certify"]).with_file("line.weyl", problem))?;
    let (cusp, basis) = (client.wait(cusp)?.into_answer()?, client.wait(basis)?.into_answer()?);
    Ok(format!("{} {}", cusp["log_canonical_threshold"], basis["basis"]))
}

#[cfg(not(test))]
fn main() -> Result<(), Error> {
    println!("{}", run(&std::env::args().nth(1).unwrap_or("weyl.socket".into()))?);
    Ok(())
}
