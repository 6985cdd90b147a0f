//! The unchanged drivers against the chip models.

/// Makes a test for each part out of each generic function named.
macro_rules! for_each_part {
    ($($test:ident),* $(,)?) => {
        for_each_part!(@part ad9848, ::ad984x::Ad9848, $($test)*);
        for_each_part!(@part ad9849, ::ad984x::Ad9849, $($test)*);
    };
    (@part $module:ident, $part:ty, $($test:ident)*) => {
        mod $module {
            $(
                #[test]
                fn $test() {
                    super::$test::<$part>();
                }
            )*
        }
    };
}

mod ad984x;
mod front_end;
mod pitfalls;
mod random;
mod rig;
