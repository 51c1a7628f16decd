//! Which instances are measured, table by table.

use std::path::Path;
use std::rc::Rc;

use anyhow::Result;

use super::instance::Instance;
use super::shapes::{self, Thin};
use crate::bench::city::City;

const REAL_CITIES: [&str; 3] = ["porto-alegre", "milan", "porto-portugal"];

/// An instance is made only when its turn comes, so that memory holds one at a time.
pub struct Case {
    pub name: String,
    pub make: Box<dyn Fn() -> Result<Instance>>,
}

pub struct Table {
    pub title: &'static str,
    pub cases: Vec<Case>,
}

fn case(name: &str, make: impl Fn() -> Instance + 'static) -> Case {
    Case { name: name.into(), make: Box::new(move || Ok(make())) }
}

fn balancing(city: &City) -> Instance {
    Instance::Flow(shapes::street_flow(city, true))
}

fn equal_costs(side: usize) -> City {
    shapes::with_costs(City::generate(side, 1), |_| 1)
}

fn mostly_ties() -> City {
    shapes::with_costs(City::generate(250, 1), |rng| rng.i64(0..3))
}

pub fn tables(data: &Path, large: bool) -> Result<Vec<Table>> {
    let mut cities = Vec::new();
    for name in REAL_CITIES {
        cities.push((name, Rc::new(City::read(&data.join("streets").join(name).with_extension("csv"))?)));
    }
    cities.push(("city 250", Rc::new(City::generate(250, 1))));
    let on_cities = |title, make: fn(&City) -> Result<Instance>| {
        let on_city = |(name, city): (&str, Rc<City>)| Case { name: name.into(), make: Box::new(move || make(&city)) };
        Table { title, cases: cities.iter().cloned().map(on_city).collect() }
    };
    let mut tables = vec![
        on_cities("Flow: balancing streets", |city| Ok(balancing(city))),
        on_cities("Flow: directed postman", |city| Ok(Instance::Flow(shapes::street_flow(city, false)))),
        on_cities("Flow: warm start", |city| Ok(shapes::street_flow_series(city))),
        Table {
            title: "Flow: other shapes",
            cases: vec![
                case("city 250, equal costs", || balancing(&equal_costs(250))),
                case("city 250, costs 0 to 2", || balancing(&mostly_ties())),
                case("random sparse, small supplies", || shapes::sparse_flow(20_000, 10_000, 3)),
                case("random sparse, few large supplies", || shapes::sparse_flow(20_000, 140, 1000)),
                case("random sparse, many large supplies", || shapes::sparse_flow(20_000, 10_000, 100_000)),
                case("geometric assignment", || shapes::transportation(700, 1)),
                case("transportation, large supplies", || shapes::transportation(700, 1_000_000)),
            ],
        },
        on_cities("T-join: streets", |city| Ok(shapes::street_join(city))),
        on_cities("T-join: reduced costs", shapes::reduced_street_join),
        Table {
            title: "T-join: zeros and ties",
            cases: vec![
                case("city 250, equal costs", || shapes::street_join(&equal_costs(250))),
                case("city 250, costs 0 to 2", || shapes::street_join(&mostly_ties())),
            ],
        },
        Table {
            title: "Perfect matching",
            cases: vec![
                case("random sparse", || shapes::sparse_matching(50_000, 1_000_000)),
                case("random sparse, costs 1 to 3", || shapes::sparse_matching(50_000, 3)),
                case("complete geometric", || shapes::geometric_matching(1000)),
            ],
        },
    ];
    if large {
        tables.extend(large_tables());
    }
    Ok(tables)
}

fn large_tables() -> [Table; 3] {
    let flows = vec![
        case("city 800", || balancing(&City::generate(800, 1))),
        case("city 800, warm start", || shapes::street_flow_series(&City::generate(800, 1))),
        case("city 800, equal costs", || balancing(&equal_costs(800))),
        case("path", || Thin::Path.flow()),
        case("cycle", || Thin::Cycle.flow()),
        case("star", || Thin::Star.flow()),
    ];
    let joins = vec![
        case("city 800", || shapes::street_join(&City::generate(800, 1))),
        case("city 800, equal costs", || shapes::street_join(&equal_costs(800))),
        case("path", || Thin::Path.join()),
        case("cycle", || Thin::Cycle.join()),
        case("star", || Thin::Star.join()),
    ];
    let matchings = vec![case("path", || Thin::Path.matching()), case("cycle", || Thin::Cycle.matching())];
    [
        Table { title: "Flow: a million", cases: flows },
        Table { title: "T-join: a million", cases: joins },
        Table { title: "Perfect matching: a million", cases: matchings },
    ]
}
