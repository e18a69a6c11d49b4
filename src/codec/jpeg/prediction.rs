//! The predictors of the lossless process (T.81, H.1.2.1).

/// Goes along `row`, setting each sample to what `step` makes of its column, its value and its prediction.
///
/// `above` is `None` in the first row of a scan or restart interval, whose first sample is predicted as `middle`.
#[inline(always)]
pub(super) fn walk_row(
    predictor: u8,
    middle: u16,
    above: Option<&[u16]>,
    row: &mut [u16],
    mut step: impl FnMut(usize, u16, u16) -> u16,
) {
    let Some(above) = above else {
        let mut left = middle;
        for (column, sample) in row.iter_mut().enumerate() {
            left = step(column, *sample, left);
            *sample = left;
        }
        return;
    };
    match predictor {
        1 => walk_below(above, row, step, |left, _, _| left),
        2 => walk_below(above, row, step, |_, up, _| up),
        3 => walk_below(above, row, step, |_, _, corner| corner),
        4 => walk_below(above, row, step, |left, up, corner| left + up - corner),
        5 => walk_below(above, row, step, |left, up, corner| left + ((up - corner) >> 1)),
        6 => walk_below(above, row, step, |left, up, corner| up + ((left - corner) >> 1)),
        _ => walk_below(above, row, step, |left, up, _| (left + up) >> 1),
    }
}

#[inline(always)]
fn walk_below(
    above: &[u16],
    row: &mut [u16],
    mut step: impl FnMut(usize, u16, u16) -> u16,
    predict: impl Fn(i32, i32, i32) -> i32,
) {
    let [first, rest @ ..] = row else { return };
    *first = step(0, *first, above[0]);
    let mut left = *first;
    for (index, ((sample, &corner), &up)) in rest.iter_mut().zip(above).zip(&above[1..]).enumerate() {
        left = step(index + 1, *sample, predict(left.into(), up.into(), corner.into()) as u16);
        *sample = left;
    }
}
