//! `cargo xtask bench routes`: the routes and bounds of `auto` against reference values, with MIXED A beside them.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use cpp_graph::Cost;
use cpp_io::RouteFormat;
use cpp_streets::{Algorithm, Network, Progress, SolveErrorKind};
use cpp_variation::{Over, Variation};

use super::trial::Trial;

pub(super) const REFERENCE: &str = "reference.csv";

#[derive(clap::Args)]
pub struct Options {
    /// A folder with a reference.csv, or one that holds such folders named mixed, streets and rural
    data: PathBuf,
    #[command(flatten)]
    trial: Trial,
    /// Run only the instances whose optimum is known, or only the others
    #[arg(long)]
    only: Option<Status>,
    /// Save each route here as JSON with its certificate, whose time then counts
    #[arg(long, value_name = "DIR")]
    routes: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
enum Status {
    Solved,
    Open,
}

/// A row of `reference.csv`.
#[derive(serde::Deserialize)]
pub(super) struct Reference {
    pub(super) file: String,
    status: Option<String>,
    #[serde(deserialize_with = "rounded_up")]
    lower_bound: Cost,
    pub(super) best_known: Cost,
    even_variation: Option<Cost>,
    balanced_variation: Option<Cost>,
}

/// Published bounds can be fractions, and costs are whole.
fn rounded_up<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<Cost, D::Error> {
    <f64 as serde::Deserialize>::deserialize(deserializer).map(|bound| bound.ceil() as Cost)
}

impl Reference {
    fn status(&self) -> Status {
        let is_solved = self.status.as_ref().map_or(self.lower_bound == self.best_known, |status| status == "optimal");
        if is_solved { Status::Solved } else { Status::Open }
    }

    pub(super) fn confirm(&self, cost: Cost, bound: Cost) -> Result<()> {
        ensure!(cost >= self.lower_bound, "the cost {cost} is below the known bound {}", self.lower_bound);
        ensure!(bound <= self.best_known, "the bound {bound} is above the best known cost {}", self.best_known);
        Ok(())
    }

    fn percent_over(&self, cost: Cost) -> f64 {
        Progress::new(cost, self.best_known).gap()
    }
}

struct Measured {
    reference: Reference,
    links: usize,
    found: Progress,
    seconds: f64,
    mixed_a: Option<Cost>,
}

pub fn run(options: &Options) -> Result<()> {
    let candidates = ["mixed", "streets", "rural"].map(|name| options.data.join(name));
    let folders =
        if options.data.join(REFERENCE).is_file() { std::slice::from_ref(&options.data) } else { &candidates };
    let mut count = 0;
    for folder in folders.iter().filter(|folder| folder.join(REFERENCE).is_file()) {
        count += run_folder(folder, options)?;
    }
    ensure!(count > 0, "no {REFERENCE} under {} lists an instance that was asked for", options.data.display());
    Ok(())
}

pub(super) fn read_references(folder: &Path) -> Result<Vec<Reference>> {
    let path = folder.join(REFERENCE);
    let read = || csv::Reader::from_path(&path)?.deserialize().collect::<csv::Result<Vec<Reference>>>();
    read().with_context(|| format!("cannot read {}", path.display()))
}

fn run_folder(folder: &Path, options: &Options) -> Result<usize> {
    let mut references = read_references(folder)?;
    references.retain(|reference| {
        options.only.is_none_or(|status| status == reference.status()) && options.trial.includes(&reference.file)
    });
    if references.is_empty() {
        return Ok(0);
    }
    println!("## {}\n", folder.file_name().unwrap_or_default().display());
    println!(
        "| Instance | Links | Known bound | Best known | Cost | Over best | Bound | Gap | Seconds | MIXED A | Over best |"
    );
    println!("|---|{}", "--:|".repeat(10));
    let mut results = Vec::new();
    for reference in references {
        let path = folder.join(&reference.file);
        let result = measure(&path, reference, options).with_context(|| path.display().to_string())?;
        println!("{}", row(&result));
        results.push(result);
    }
    println!(
        "\n| Instances | Count | Proved optimal | At or below best | Over best | Gap | Seconds | MIXED A over best |"
    );
    println!("|---|{}", "--:|".repeat(7));
    for status in [Status::Solved, Status::Open] {
        let group: Vec<_> = results.iter().filter(|result| result.reference.status() == status).collect();
        if !group.is_empty() {
            println!("{}", summary(status, &group));
        }
    }
    println!("\nEach pair is the mean and the maximum.");
    let confirmed = results.iter().map(|result| &result.reference);
    match confirmed.filter(|known| known.even_variation.and(known.balanced_variation).is_some()).count() {
        0 => println!(),
        count => println!("Both variations cost exactly their reference values on {count} of {}.\n", results.len()),
    }
    Ok(results.len())
}

fn measure(path: &Path, reference: Reference, options: &Options) -> Result<Measured> {
    let start = Instant::now();
    let network = cpp_io::read(File::open(path)?, &Default::default())?;
    ensure!(network.cost_scale().decimals() == 0, "the reference values are for whole costs");
    let mut auto = cpp_streets::Options::default();
    auto.effort = options.trial.effort(start)?;
    auto.certificate = options.routes.is_some();
    let solution = cpp_streets::solve(&network, &auto)?;
    let seconds = start.elapsed().as_secs_f64();

    if let Some(folder) = &options.routes {
        fs::create_dir_all(folder)?;
        let file = File::create(folder.join(format!("{}.json", path.file_name().unwrap_or_default().display())))?;
        cpp_io::write_route(file, &network, &solution, RouteFormat::Json)?;
    }
    let (cost, bound) = (solution.cost(), solution.lower_bound());
    reference.confirm(cost, bound)?;
    confirm_variations(&network, &reference)?;
    let (links, found) = (network.graph().link_count(), Progress::new(cost, bound));
    Ok(Measured { reference, links, found, seconds, mixed_a: mixed_a(&network)? })
}

fn confirm_variations(network: &Network, reference: &Reference) -> Result<()> {
    if let Some(expected) = reference.even_variation {
        let cost = Variation::of(network.graph())?.even(Over::AllLinks)?.cost();
        ensure!(cost == expected, "the even variation costs {cost}, and {REFERENCE} says {expected}");
    }
    if let Some(expected) = reference.balanced_variation {
        let cost = Variation::of(network.graph())?.balanced()?.cost();
        ensure!(cost == expected, "the balanced variation costs {cost}, and {REFERENCE} says {expected}");
    }
    Ok(())
}

/// `None` where MIXED A is not defined.
fn mixed_a(network: &Network) -> Result<Option<Cost>> {
    let mut options = cpp_streets::Options::default();
    options.algorithm = Algorithm::MixedA;
    match cpp_streets::solve(network, &options) {
        Err(error) if error.kind() == SolveErrorKind::Unsupported => Ok(None),
        outcome => Ok(Some(outcome?.cost())),
    }
}

fn row(result: &Measured) -> String {
    let Measured { reference, links, found, seconds, mixed_a } = result;
    let Reference { file, lower_bound, best_known, .. } = reference;
    let (cost, over, bound, gap) = (found.cost, reference.percent_over(found.cost), found.lower_bound, found.gap());
    let mixed_a =
        mixed_a.map_or("– | –".to_owned(), |cost| format!("{cost} | {:.2}%", reference.percent_over(cost)));
    format!(
        "| {file} | {links} | {lower_bound} | {best_known} | {cost} | {over:.4}% | {bound} | {gap:.4}% | {seconds:.2} | {mixed_a} |"
    )
}

fn summary(status: Status, group: &[&Measured]) -> String {
    let spread = |places: usize, unit: &str, value: fn(&Measured) -> Option<f64>| {
        let values: Vec<f64> = group.iter().filter_map(|result| value(result)).collect();
        let mean = values.iter().sum::<f64>() / values.len() as f64;
        let most = values.into_iter().reduce(f64::max);
        most.map_or("–".to_owned(), |most| format!("{mean:.places$}{unit}, {most:.places$}{unit}"))
    };
    format!(
        "| {status:?} | {} | {} | {} | {} | {} | {} | {} |",
        group.len(),
        group.iter().filter(|result| result.found.cost == result.found.lower_bound).count(),
        group.iter().filter(|result| result.found.cost <= result.reference.best_known).count(),
        spread(4, "%", |result| Some(result.reference.percent_over(result.found.cost))),
        spread(4, "%", |result| Some(result.found.gap())),
        spread(2, "", |result| Some(result.seconds)),
        spread(2, "%", |result| Some(result.reference.percent_over(result.mixed_a?))),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_result_at_odds_with_the_reference_fails() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("lane.csv"), "from,to,cost\na,b,5\n").unwrap();
        let data = folder.path().to_owned();
        let options = Options { data, trial: Trial::default(), only: None, routes: None };
        let run_with = |values: &str| {
            let table = format!("file,lower_bound,best_known,even_variation,balanced_variation\nlane.csv,{values}\n");
            fs::write(folder.path().join(REFERENCE), table).unwrap();
            run(&options).map_err(|error| format!("{error:#}"))
        };
        assert_eq!(run_with("9.5,10,10,5"), Ok(()));
        for (values, words) in
            [("10,10,9,5", "even"), ("10,10,10,6", "balanced"), ("11,11,10,5", "below"), ("9,9,10,5", "above")]
        {
            assert!(run_with(values).unwrap_err().contains(words), "{values}");
        }
    }
}
