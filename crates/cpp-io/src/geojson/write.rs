//! A network as GeoJSON: a feature for each link, with a link table's columns as its properties.

use std::io::{self, Write};

use cpp_streets::{Coordinates, Network};

use crate::itinerary::{OSM_CREDIT, OSM_LICENCE, is_from_osm};
use crate::table::{Column, Sheet};

pub(crate) const NOT_DEGREES: &str = "the coordinates are not degrees: set the layer's reference system in your GIS";

/// Returns notes for the user.
pub(crate) fn write_network(out: &mut impl Write, network: &Network) -> io::Result<Vec<String>> {
    use Column::*;
    let sheet = Sheet::new(network)?;
    let (columns, mut unplaced) = (sheet.columns(), 0);
    out.write_all(br#"{"type": "FeatureCollection", "#)?;
    if is_from_osm(network) {
        write!(out, r#""attribution": "{OSM_CREDIT}, {OSM_LICENCE}", "#)?;
    }
    out.write_all(br#""features": ["#)?;
    for (id, link) in network.graph().links() {
        out.write_all(if id.index() == 0 { b"\n" } else { b",\n" })?;
        out.write_all(br#"{"type": "Feature", "properties": {"#)?;
        let cells = columns.iter().filter(|&&column| column != Geometry);
        for (index, (column, cell)) in cells.filter_map(|&column| Some((column, sheet.cell(id, column)?))).enumerate() {
            write!(out, "{}\"{}\": ", if index == 0 { "" } else { ", " }, column.name())?;
            match column {
                From | To | Name | Id | RoadClass | Nodes | Turns | Settings => {
                    serde_json::to_writer(&mut *out, &cell)?
                }
                _ => out.write_all(cell.as_bytes())?,
            }
        }
        let straight = network.position(link.from).zip(network.position(link.to)).map(<[_; 2]>::from);
        let shape = Some(&network.street(id).geometry[..]).filter(|shape| shape.len() >= 2);
        if let Some(line) = shape.or(straight.as_ref().map(|ends| &ends[..])) {
            let points: Vec<_> = line.iter().map(|point| format!("[{}, {}]", point.x, point.y)).collect();
            write!(out, r#"}}, "geometry": {{"type": "LineString", "coordinates": [{}]}}}}"#, points.join(", "))?;
        } else {
            out.write_all(br#"}, "geometry": null}"#)?;
            unplaced += 1;
        }
    }
    out.write_all(b"\n]}\n")?;
    let is_planar = network.coordinates() != Coordinates::Geographic && unplaced < network.graph().link_count();
    let notes = [
        (unplaced > 0).then(|| format!("links written with no line, for lack of node positions: {unplaced}")),
        is_planar.then(|| NOT_DEGREES.to_owned()),
    ];
    Ok(notes.into_iter().flatten().collect())
}
