//! The flags that messages about a messy file name.

use crate::Folder;

#[test]
fn the_decimal_mark_holds_for_links_and_turns() {
    let folder = Folder::with("from;to;cost\na;b;1,234\n");
    folder.run("solve input.csv").assert(2, "`--decimal-mark point` or `--decimal-mark comma`");
    assert_eq!(folder.run("solve input.csv --decimal-mark comma --json").json()["cost"], 2.468);
    std::fs::write(folder.0.path().join("turns.csv"), "from;via;to;cost\na;b;a;1,000\n").unwrap();
    assert_eq!(folder.run("solve input.csv --decimal-mark point --turns turns.csv --json").json()["cost"], 3468);
}

#[test]
fn inspect_reports_the_gaps_that_snap_closes() {
    let lines = "[[[0, 0], [0.002, 0]], [[0.001, 0.001], [0.001, 0.00001]]]";
    let folder = Folder::with(&format!(r#"{{"type": "MultiLineString", "coordinates": {lines}}}"#));
    let report = folder.run("inspect -").out;
    assert!(report.contains("is 1.11 m from link 0") && report.contains("`--snap 2`"), "{report}");
    assert_eq!(folder.run("inspect - --json").json()["gaps"][0]["link"], 1);
    let joined = folder.run("inspect - --json --snap 2").assert(0, "joined to a line nearby: 1").json();
    assert_eq!([&joined["gaps"], &joined["unreachable"]], [&serde_json::json!([]); 2]);
}
