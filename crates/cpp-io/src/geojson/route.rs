//! Routes as GeoJSON: a line for each step, drawn the way it is driven.

use std::io::{self, Write};

use cpp_streets::{Guide, Network};

use crate::itinerary::{Itinerary, OSM_CREDIT, OSM_LICENCE, is_from_osm, shape};

pub(crate) fn write_routes(out: &mut impl Write, network: &Network, routes: &[Itinerary]) -> io::Result<()> {
    out.write_all(br#"{"type": "FeatureCollection", "#)?;
    if is_from_osm(network) {
        write!(out, r#""attribution": "{OSM_CREDIT}, {OSM_LICENCE}", "#)?;
    }
    out.write_all(br#""features": ["#)?;
    let (guide, mut separator) = (Guide::new(network), "\n");
    for route in routes {
        for instruction in route.directions(&guide) {
            for index in instruction.steps.clone() {
                write!(out, r#"{separator}{{"type": "Feature", "properties": {{"#)?;
                write_properties(out, network, route, index)?;
                write_text(out, "instruction", (index == instruction.steps.start).then_some(&instruction.text))?;
                out.write_all(br#"}, "geometry": {"type": "LineString", "coordinates": ["#)?;
                for (index, point) in shape(network, route.steps[index]).iter().enumerate() {
                    write!(out, "{}[{}, {}]", if index == 0 { "" } else { ", " }, point.x, point.y)?;
                }
                out.write_all(b"]}}")?;
                separator = ",\n";
            }
        }
    }
    out.write_all(b"\n]}\n")
}

fn write_properties(out: &mut impl Write, network: &Network, route: &Itinerary, index: usize) -> io::Result<()> {
    let (step, cost) = (route.steps[index], route.costs[index]);
    let ((from, to), street) = (step.ends(network.graph()), network.street(step.link));
    write!(out, r#""route": {}, "step": {}, "link": {}"#, route.number, index + 1, step.link)?;
    write_text(out, "from", Some(network.node_name(from)))?;
    write_text(out, "to", Some(network.node_name(to)))?;
    write!(out, r#", "service": {}, "cost": {}"#, step.service, route.scale.display(cost.link))?;
    if route.has_turn_costs {
        write!(out, r#", "turn_cost": {}"#, route.scale.display(cost.turn))?;
    }
    if let Some(unloads) = route.unloads_after(index) {
        write!(out, r#", "unload": {unloads}"#)?;
    }
    write_text(out, "name", street.name.as_deref())?;
    // GDAL takes a property called `id` for the feature's key, which a street driven twice would repeat.
    write_text(out, "street_id", street.id.as_deref())?;
    if let Some(way) = street.osm_way {
        write!(out, r#", "way": {way}"#)?;
    }
    write_text(out, "district", route.district)
}

fn write_text(out: &mut impl Write, key: &str, text: Option<&str>) -> io::Result<()> {
    let Some(text) = text else { return Ok(()) };
    write!(out, r#", "{key}": "#)?;
    Ok(serde_json::to_writer(out, text)?)
}
