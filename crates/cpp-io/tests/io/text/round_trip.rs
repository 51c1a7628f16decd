use cpp_graph::{Direction, Link};
use cpp_io::NetworkFormat;
use cpp_streets::{Network, Scale, Street};

use super::{read, ron, written};

const NAMES: [&str; 9] = ["1", "01", "-7", "=1+1", "'=x", "a,\"b\"", "São\\João", "two\nlines", "e\u{301}\u{7f}'"];

/// What solving and the route's files depend on, free of node numbers and scales.
fn meaning(network: &Network) -> Vec<String> {
    let links = network.graph().links().map(|(id, link)| {
        let costs = Direction::BOTH.map(|way| [link.passing_cost(way), link.service_cost(way)]);
        let costs = costs.map(|costs| costs.map(|cost| Some(network.cost_scale().display(cost?).to_string())));
        let (ends, street) = ([link.from, link.to].map(|node| network.node_name(node)), network.street(id));
        let demand = network.demand_scale().display(street.demand);
        format!("{ends:?} {costs:?} {} {demand} {:?} {:?}", link.required, street.name, street.id)
    });
    links.collect()
}

fn random_network(random: &mut fastrand::Rng) -> Network {
    let mut builder = Network::builder();
    builder.set_cost_scale(Scale::new(random.u32(..4))).set_demand_scale(Scale::new(random.u32(..3)));
    for _ in 0..random.usize(1..6) {
        let [from, to, name, id] = [(); 4].map(|()| random.choice(NAMES).unwrap());
        let [cost, reverse, service, reverse_service, demand] = [(); 5].map(|()| 125 * random.i64(0..3));
        let mut link = Link::arc(builder.node(from), builder.node(to), cost).with_required(random.bool());
        link.reverse_cost = random.bool().then_some(reverse);
        link.service_costs = random.bool().then_some([service, reverse_service]);
        let mut street = Street::default();
        street.name = random.bool().then(|| name.to_owned());
        street.id = random.bool().then(|| id.to_owned());
        street.demand = demand;
        builder.add_link(link, street).unwrap();
    }
    builder.build()
}

#[test]
fn a_written_network_reads_back_the_same() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..500 {
        let network = random_network(&mut random);
        for &format in NetworkFormat::ALL {
            let text = written(&network, format);
            assert_eq!(meaning(&read(&text)), meaning(&network), "{text}");
        }
    }
}

#[test]
fn every_format_keeps_what_holds_for_the_whole_network() {
    let network = read(ron::SAMPLE);
    let again = read(written(&network, NetworkFormat::Ron));
    assert_eq!(format!("{again:?}"), format!("{network:?}"));
    let whole = |network: &Network| {
        let depot = network.depot().map(|depot| network.node_name(depot));
        format!(
            "{:?}",
            (network.name(), network.unit(), network.is_map(), network.capacity(), network.coordinates(), depot)
        )
    };
    for &format in NetworkFormat::ALL {
        assert_eq!(whole(&read(written(&network, format))), whole(&network));
    }
}

#[test]
fn every_format_keeps_a_map() {
    let map = read(super::lines::OSMNX);
    let map = cpp_io::add_turns(map, &b"from,via,to,cost\n1,2,1,\n2,1,2,4.5\n"[..]).unwrap();
    assert!(map.is_map() && !map.restrictions().is_empty() && !map.turn_costs().is_empty());
    for &format in NetworkFormat::ALL {
        let again = read(written(&map, format));
        assert_eq!((again.driving_rules(), again.cost_scale()), (map.driving_rules(), map.cost_scale()));
        assert!(map.graph().links().all(|(link, _)| again.street(link) == map.street(link)));
        assert_eq!(written(&again, NetworkFormat::Ron), written(&map, NetworkFormat::Ron));
    }
}
