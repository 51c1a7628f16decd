//! Files saved in format 1 open in every release, and mean what they did.

use std::fs;

use crate::{Folder, manual::repository};

#[test]
fn files_of_format_1_still_open() {
    let folder = Folder::with("");
    for entry in fs::read_dir(repository().join("fixtures/format-1")).unwrap().map(Result::unwrap) {
        fs::copy(entry.path(), folder.0.path().join(entry.file_name())).unwrap();
    }
    let cost = |arguments: String| folder.run(&format!("{arguments} --json")).assert(0, "").json()["cost"].as_f64();
    let towns = ["town.ron", "town.csv", "town.geojson"].map(|file| (file, "town", 3761.2, 4187.2));
    for (network, name, route, plan) in towns.into_iter().chain([("quay.ron", "quay", 315.0, 770.5)]) {
        assert_eq!(cost(format!("solve {network} --gap 0")), Some(route), "{network}");
        assert_eq!(cost(format!("check {network} {name}-route.json")), Some(route), "{network}");
        assert_eq!(cost(format!("check {network} {name}-plan.json")), Some(plan), "{network}");
    }
    assert_eq!(folder.run("check quay.ron quay-route.json --json").json()["certified_optimal"], true);
    assert_eq!(cost("plan quay.ron".into()), Some(770.5));
}
