//! Runs the dissertation's examples from `fixtures/`.

pub fn run() -> anyhow::Result<()> {
    anyhow::bail!("the examples are not built yet")
}
