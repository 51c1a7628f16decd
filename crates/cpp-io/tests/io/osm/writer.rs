//! Just enough of the PBF format to write test maps: plain nodes and ways in uncompressed blocks.

fn varint(mut value: u64) -> Vec<u8> {
    let mut bytes = Vec::new();
    while value >= 0x80 {
        bytes.push(value as u8 | 0x80);
        value >>= 7;
    }
    bytes.push(value as u8);
    bytes
}

fn zigzag(value: i64) -> u64 {
    ((value << 1) ^ (value >> 63)) as u64
}

fn number(field: u64, value: u64) -> Vec<u8> {
    [varint(field << 3), varint(value)].concat()
}

pub fn nested(field: u64, bytes: &[u8]) -> Vec<u8> {
    [&varint(field << 3 | 2), &varint(bytes.len() as u64), bytes].concat()
}

fn packed(field: u64, values: impl Iterator<Item = u64>) -> Vec<u8> {
    nested(field, &values.flat_map(varint).collect::<Vec<_>>())
}

fn blob(kind: &str, content: &[u8]) -> Vec<u8> {
    frame(kind, &nested(1, content))
}

/// A block round a body, which holds its content plain or compressed.
pub fn frame(kind: &str, body: &[u8]) -> Vec<u8> {
    let header = [nested(1, kind.as_bytes()), number(3, body.len() as u64)].concat();
    [&(header.len() as u32).to_be_bytes()[..], &header, body].concat()
}

fn block(strings: &[&[u8]], group: &[u8]) -> Vec<u8> {
    let table: Vec<u8> = [&[][..]].iter().chain(strings).flat_map(|string| nested(1, string)).collect();
    blob("OSMData", &[nested(1, &table), nested(2, group)].concat())
}

/// The block that opens a file.
pub fn header(required_feature: &str) -> Vec<u8> {
    blob("OSMHeader", &nested(4, required_feature.as_bytes()))
}

/// A block of nodes, each an id, a latitude and a longitude.
pub fn nodes(nodes: impl IntoIterator<Item = (i64, f64, f64)>) -> Vec<u8> {
    let degrees = |field, value: f64| number(field, zigzag((value * 1e7).round() as i64));
    let node = |(id, north, east)| nested(1, &[number(1, zigzag(id)), degrees(8, north), degrees(9, east)].concat());
    block(&[], &nodes.into_iter().flat_map(node).collect::<Vec<_>>())
}

/// A block of one way, whose tags are written `key=value,key=value`.
pub fn way(id: i64, tags: impl AsRef<[u8]>, nodes: &[i64]) -> Vec<u8> {
    let strings: Vec<&[u8]> = tags.as_ref().split(|byte| b"=,".contains(byte)).collect();
    let indices = |first| (first..=strings.len() as u64).step_by(2);
    let deltas = nodes.iter().scan(0, |last, &node| Some(zigzag(node - std::mem::replace(last, node))));
    let way = [number(1, id as u64), packed(2, indices(1)), packed(3, indices(2)), packed(8, deltas)].concat();
    block(&strings, &nested(3, &way))
}
