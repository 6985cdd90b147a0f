//! Indexing with no path to a panic.

/// `items.get(index)`, for `const fn`.
pub const fn at<T>(items: &[T], index: usize) -> Option<&T> {
    match items.split_at_checked(index) {
        Some((_, rest)) => rest.first(),
        None => None,
    }
}

/// As [`at`].
pub const fn at_mut<T>(items: &mut [T], index: usize) -> Option<&mut T> {
    match items.split_at_mut_checked(index) {
        Some((_, rest)) => rest.first_mut(),
        None => None,
    }
}
