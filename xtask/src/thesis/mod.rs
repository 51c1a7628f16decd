//! Runs the dissertation's examples from `fixtures/`, and sets each expected value beside the computed one.

mod auxiliary;
mod fixture;
mod foundations;
mod report;
mod routes;

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use self::fixture::Fixtures;
use self::report::Report;

/// Adds some chapters' examples to a report.
type Examples = fn(&Fixtures, &mut Report) -> Result<()>;

/// Each with the name of its snapshot.
const CHAPTERS: [(&str, Examples); 5] = [
    ("chapter_2", foundations::graphs),
    ("chapter_3", auxiliary::algorithms),
    ("chapter_4", routes::variations),
    ("chapter_5", routes::heuristics),
    ("chapter_6", routes::aracaju),
];

pub fn run() -> Result<()> {
    let fixtures = Fixtures(fixtures_folder());
    let mut report = Report::default();
    for (_, examples) in CHAPTERS {
        examples(&fixtures, &mut report)?;
    }
    println!("{report}* Worked out from the graph: the text does not print this value.");
    ensure!(report.differences() == 0, "{} of {} values differ", report.differences(), report.checks());
    println!("All {} values agree.", report.checks());
    Ok(())
}

fn fixtures_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("fixtures")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_example_agrees_with_the_dissertation() {
        for (name, examples) in CHAPTERS {
            let mut report = Report::default();
            examples(&Fixtures(fixtures_folder()), &mut report).unwrap();
            assert_eq!(report.differences(), 0, "{report}");
            insta::assert_snapshot!(name, report);
        }
    }

    #[test]
    fn a_changed_fixture_is_a_difference() {
        let folder = tempfile::tempdir().unwrap();
        let district = std::fs::read_to_string(fixtures_folder().join("aracaju.ron")).unwrap();
        std::fs::write(folder.path().join("aracaju.ron"), district.replace("cost: 200", "cost: 100")).unwrap();
        let mut report = Report::default();
        routes::aracaju(&Fixtures(folder.path().to_owned()), &mut report).unwrap();
        assert!(report.differences() > 0 && report.to_string().contains("DIFFERS"), "{report}");
    }
}
