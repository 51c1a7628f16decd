//! `cargo xtask bench kernels`: our flow, T-join and matching and LEMON's, in turn on the same inputs, as Markdown.

mod cases;
mod instance;
mod lemon;
mod shapes;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use instance::Instance;
use lemon::Lemon;

/// An instance is not run again once it has taken this many seconds.
const REPEAT_WITHIN_SECONDS: f64 = 10.0;

#[derive(clap::Args)]
pub struct Options {
    /// A folder with porto-alegre.csv, milan.csv and porto-portugal.csv in streets/
    data: PathBuf,
    /// Add the instances with a million links or nodes, on which LEMON takes minutes
    #[arg(long)]
    large: bool,
    /// Run only the instances with this text in "TABLE / INSTANCE", in any case
    #[arg(long, value_name = "TEXT", default_value = "", hide_default_value = true)]
    only: String,
    /// How many runs to take the median of
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// Stop each of LEMON's solvers after this long
    #[arg(long, value_name = "SECONDS", default_value_t = 60, value_parser = clap::value_parser!(u32).range(1..))]
    time_limit: u32,
    /// Keep the instances in this folder, as DIMACS files
    #[arg(long, value_name = "FOLDER")]
    keep: Option<PathBuf>,
}

/// Median seconds.
struct Comparison {
    ours: f64,
    /// LEMON's fastest method, unless all ran out of time.
    lemon: Option<(&'static str, f64)>,
}

pub fn run(options: &Options) -> Result<()> {
    let mut tables = cases::tables(&options.data, options.large)?;
    let wanted = options.only.to_lowercase();
    for table in &mut tables {
        table.cases.retain(|case| format!("{} / {}", table.title, case.name).to_lowercase().contains(&wanted));
    }
    tables.retain(|table| !table.cases.is_empty());
    ensure!(!tables.is_empty(), "no instance matches `{}`; docs/benchmarks.md lists them", options.only);

    let scratch = tempfile::tempdir()?;
    let lemon = Lemon::build(scratch.path(), options.time_limit)?;
    let folder = options.keep.as_deref().unwrap_or(scratch.path());
    std::fs::create_dir_all(folder).with_context(|| format!("cannot create {}", folder.display()))?;
    println!("Measured on {}.", processor());

    for table in tables {
        println!("\n### {}\n", table.title);
        println!("| Instance | Nodes | Arcs or edges | Ours (ms) | LEMON (ms) | LEMON's method | LEMON ÷ ours |");
        println!("|---|--:|--:|--:|--:|---|--:|");
        let mut ratios = Vec::new();
        for case in &table.cases {
            let label = format!("{} / {}", table.title, case.name);
            let file = folder.join(file_name(&label));
            let instance = (case.make)()?;
            let (nodes, links) = instance.write(&file)?;
            let Comparison { ours, lemon } = compare(&instance, &file, &lemon, options.runs).context(label)?;
            let (method, seconds) = lemon.unwrap_or(("none finished", options.time_limit.into()));
            let over = if lemon.is_some() { "" } else { "over " };
            let (ours_ms, lemon_ms, ratio) = (ours * 1e3, seconds * 1e3, seconds / ours);
            let name = &case.name;
            println!(
                "| {name} | {nodes} | {links} | {ours_ms:.1} | {over}{lemon_ms:.1} | {method} | {over}{ratio:.2} |"
            );
            ratios.extend(lemon.map(|_| ratio));
        }
        if ratios.len() > 1 && ratios.len() == table.cases.len() {
            let mean = ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64;
            println!("| Geometric mean | | | | | | {:.2} |", mean.exp());
        }
    }
    Ok(())
}

fn compare(instance: &Instance, file: &Path, lemon: &Lemon, runs: u32) -> Result<Comparison> {
    let mut ours = Vec::new();
    let mut rivals: Vec<_> = instance.lemon_methods().iter().map(|&method| (method, Vec::new())).collect();
    let mut spent = 0.0;
    while ours.len() < runs as usize && spent < REPEAT_WITHIN_SECONDS {
        let own = instance.solve()?;
        ours.push(own.seconds);
        spent += own.seconds;
        let mut cutoff = f64::INFINITY;
        for (method, times) in &mut rivals {
            if let Some(theirs) = lemon.solve(method, file, cutoff)? {
                ensure!(own.optimum == theirs.optimum, "we find {}, LEMON's {method} {}", own.optimum, theirs.optimum);
                times.push(theirs.seconds);
                spent += theirs.seconds;
                if ours.len() == 1 {
                    cutoff = cutoff.min(2.0 * theirs.seconds);
                }
            }
        }
        // A method that is far behind after one run will not be the one reported.
        rivals.retain(|(_, times)| times.first().is_some_and(|&seconds| seconds <= cutoff));
    }
    let medians = rivals.into_iter().map(|(method, times)| (method, median(times)));
    Ok(Comparison { ours: median(ours), lemon: medians.min_by(|a, b| a.1.total_cmp(&b.1)) })
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[(values.len() - 1) / 2].midpoint(values[values.len() / 2])
}

fn file_name(label: &str) -> String {
    let words: Vec<_> = label.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    words.join("-").to_lowercase() + ".dimacs"
}

fn processor() -> String {
    let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = info.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    let model = model.map_or("an unnamed processor", |(_, name)| name.trim());
    format!("one thread of {model} ({}, {})", std::env::consts::ARCH, std::env::consts::OS)
}
