//! Keeps every pixel of a GeoTIFF at its place on the ground.

use super::Mapping;
use crate::container::{Directory, Value};
use crate::tags;

/// GTRasterTypeGeoKey, and its value that puts raster coordinates at the centres of pixels, not at their corners.
const RASTER_TYPE_KEY: u16 = 1025;
const PIXEL_IS_POINT: u16 = 2;

/// The places in RPCCoefficients for the column and then the row: the offset, the scale, and the first of 20 terms of
/// the numerator, which the 20 of the denominator follow.
const RPC_PLACES: [[usize; 3]; 2] = [[3, 8, 52], [2, 7, 12]];
const RPC_TERMS: usize = 20;

fn is_pixel_a_point(directory: &Directory) -> bool {
    let keys = directory.get(tags::GEO_KEY_DIRECTORY).and_then(Value::integers::<u16>).unwrap_or_default();
    keys.as_chunks().0.iter().skip(1).any(|key| *key == [RASTER_TYPE_KEY, 0, 1, PIXEL_IS_POINT])
}

fn reals(directory: &Directory, tag: u16, least: usize) -> Option<Vec<f64>> {
    directory.get(tag).filter(|value| value.count() >= least).map(|value| value.reals().collect())
}

/// Makes a matrix of 4 by 4, which takes old raster coordinates, take new ones.
fn compose(matrix: &mut [f64], mapping: &Mapping, origin: f64) {
    let [across, down] = mapping.axes(origin);
    for row in matrix.as_chunks_mut::<4>().0.iter_mut().take(3) {
        row[3] += row[0] * across.offset + row[1] * down.offset;
        (row[0], row[1]) = super::swapped_if(mapping.turn.transposed, (row[0] * across.scale, row[1] * down.scale));
    }
}

pub(super) fn follow(directory: &mut Directory, mapping: &Mapping) {
    let origin = if is_pixel_a_point(directory) { 0.5 } else { 0.0 };
    for tag in [tags::MODEL_TRANSFORMATION, tags::INTERGRAPH_MATRIX] {
        if let Some(mut matrix) = reals(directory, tag, 16) {
            compose(&mut matrix, mapping, origin);
            directory.set(tag, matrix);
        }
    }
    follow_tiepoints(directory, mapping, origin);
    if let Some(coefficients) = reals(directory, tags::RPC_COEFFICIENTS, 92) {
        directory.set(tags::RPC_COEFFICIENTS, new_polynomials(&coefficients, mapping));
    }
}

fn follow_tiepoints(directory: &mut Directory, mapping: &Mapping, origin: f64) {
    let Some(mut points) = reals(directory, tags::MODEL_TIEPOINT, 6) else { return };
    let (column, row, slice, [x, y, z]) = (points[0], points[1], points[2], [points[3], points[4], points[5]]);
    for point in points.as_chunks_mut::<6>().0 {
        (point[0], point[1]) = mapping.new_place((point[0], point[1]), origin);
    }
    if let Some(mut scale) = reals(directory, tags::MODEL_PIXEL_SCALE, 2) {
        let height = scale.get(2).copied().unwrap_or(0.0);
        let mut rows = [
            [scale[0], 0.0, 0.0, x - column * scale[0]],
            [0.0, -scale[1], 0.0, y + row * scale[1]],
            [0.0, 0.0, height, z - slice * height],
            [0.0, 0.0, 0.0, 1.0],
        ];
        compose(rows.as_flattened_mut(), mapping, origin);
        // A scale and a tiepoint can only describe an image that has north at the top.
        if mapping.turn != Default::default() {
            directory.remove(tags::MODEL_TIEPOINT);
            directory.remove(tags::MODEL_PIXEL_SCALE);
            directory.set(tags::MODEL_TRANSFORMATION, rows.as_flattened());
            return;
        }
        (scale[0], scale[1]) = (rows[0][0], -rows[1][1]);
        points[..5].copy_from_slice(&[0.0, 0.0, slice, rows[0][3], rows[1][3]]);
        directory.set(tags::MODEL_PIXEL_SCALE, scale);
    }
    directory.set(tags::MODEL_TIEPOINT, points);
}

/// A rational polynomial camera model gives the centres of pixels.
fn new_polynomials(old: &[f64], mapping: &Mapping) -> Vec<f64> {
    let mut new = old.to_vec();
    for (index, axis) in mapping.axes(0.5).into_iter().enumerate() {
        let ([offset, scale, terms], to) =
            (RPC_PLACES[index], RPC_PLACES[index ^ usize::from(mapping.turn.transposed)]);
        (new[to[0]], new[to[1]]) = ((old[offset] - axis.offset) / axis.scale, old[scale] / axis.scale.abs());
        new[to[2]..][..2 * RPC_TERMS].copy_from_slice(&old[terms..][..2 * RPC_TERMS]);
        new[to[2]..][..RPC_TERMS].iter_mut().for_each(|term| *term *= axis.scale.signum());
    }
    new
}
