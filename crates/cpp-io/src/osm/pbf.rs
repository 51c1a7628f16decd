//! Parses `.osm.pbf` in one pass. Blocks are decoded in parallel, a batch at a time, and joined in the file's order.

use osmpbf::{Blob, BlobDecode, BlobReader, HeaderBlock, PrimitiveBlock};
use rayon::prelude::*;

use super::extract::Extract;
use super::rules::Tags;

/// Enough blocks to keep the threads busy, and few enough to keep their parts small beside the whole.
const BATCH: usize = 64;

const KNOWN_FEATURES: [&str; 3] = ["OsmSchema-V0.6", "DenseNodes", "LocationsOnWays"];

/// The error is a message for the user.
pub(super) fn parse(bytes: &[u8]) -> Result<Extract, String> {
    let mut extract = Extract::default();
    let mut rest = bytes;
    while !rest.is_empty() {
        let mut batch = Vec::new();
        while !rest.is_empty() && batch.len() < BATCH {
            let offset = bytes.len() - rest.len();
            match BlobReader::new(&mut rest).next() {
                Some(Ok(blob)) => batch.push((offset, blob)),
                // `None` is a file that ends inside a block's length.
                Some(Err(_)) | None => return Err(damaged(offset)),
            }
        }
        let parts: Vec<_> = batch.par_iter().map(|(offset, blob)| parse_blob(blob, *offset)).collect();
        for part in parts {
            extract.append(part?);
        }
    }
    Ok(extract)
}

fn damaged(offset: usize) -> String {
    format!("the PBF block at byte {offset} is cut short or damaged: download or export the map again")
}

fn parse_blob(blob: &Blob, offset: usize) -> Result<Extract, String> {
    match blob.decode() {
        Ok(BlobDecode::OsmData(block)) => parse_block(&block).ok_or_else(|| damaged(offset)),
        Ok(BlobDecode::OsmHeader(header)) => check_features(&header).map(|()| Extract::default()),
        // The format would let a reader pass over it, but no map has such blocks unless its type was damaged.
        Ok(BlobDecode::Unknown(_)) => Err(damaged(offset)),
        Err(error) if matches!(error.kind(), osmpbf::ErrorKind::Blob(osmpbf::BlobError::Empty)) => Err(format!(
            "the PBF block at byte {offset} is cut short, or not compressed with zlib: \
             export the map again, or rewrite it with `osmium cat`"
        )),
        Err(_) => Err(damaged(offset)),
    }
}

fn check_features(header: &HeaderBlock) -> Result<(), String> {
    match header.required_features().iter().map(String::as_str).find(|feature| !KNOWN_FEATURES.contains(feature)) {
        None => Ok(()),
        Some("HistoricalInformation") => {
            Err("this file holds the map's history: take one moment of it with `osmium time-filter`".to_owned())
        }
        Some(feature) => Err(format!("this file needs the PBF feature {feature:?}: rewrite it with `osmium cat`")),
    }
}

/// `None` if a tag points outside the block's strings.
fn parse_block(block: &PrimitiveBlock) -> Option<Extract> {
    // The crate's own tag iterator ends at the first bad byte, which would lose a `oneway` behind a broken name.
    let text = |index: u32| block.raw_stringtable().get(index as usize).map(|bytes| String::from_utf8_lossy(bytes));
    let mut extract = Extract::default();
    let mut tags = Vec::new();
    for group in block.groups() {
        for node in group.dense_nodes() {
            extract.add_node(node.id(), node.nano_lat(), node.nano_lon());
        }
        for node in group.nodes() {
            extract.add_node(node.id(), node.nano_lat(), node.nano_lon());
        }
        for way in group.ways() {
            tags.clear();
            for (key, value) in way.raw_tags() {
                tags.push((text(key)?, text(value)?));
            }
            if extract.add_way(way.id(), Tags(&tags), way.refs()) {
                for (id, place) in way.refs().zip(way.node_locations()) {
                    extract.add_node(id, place.nano_lat(), place.nano_lon());
                }
            }
        }
    }
    Some(extract)
}
