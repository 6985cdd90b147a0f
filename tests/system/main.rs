//! The unchanged drivers against the chip models.

/// Makes a test for each part out of each generic function named.
macro_rules! for_each_part {
    ($($test:ident),* $(,)?) => {
        for_each_part!(@part ad9848, ::ad984x::Ad9848, $($test)*);
        for_each_part!(@part ad9849, ::ad984x::Ad9849, $($test)*);
        for_each_part!(@part ad9891, ::ad989x::Ad9891, $($test)*);
        for_each_part!(@part ad9895, ::ad989x::Ad9895, $($test)*);
        for_each_part!(@part tlv990, ::tlv990::Tlv990, $($test)*);
        for_each_part!(@vsp226x $($test)*);
    };
    (@vsp226x $($test:ident)*) => {
        for_each_part!(@part vsp2264, ::vsp226x::Vsp2264, $($test)*);
        for_each_part!(@part vsp2265, ::vsp226x::Vsp2265, $($test)*);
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
mod ad989x;
mod ad989x_running;
mod ad989x_shutter;
mod ad989x_still;
mod adi_sequences;
mod front_end;
mod live_changes;
mod pitfalls;
mod promises;
mod rig;
mod saved;
mod sensors;
mod still;
mod tlv990;
mod traits;
mod transports;
mod two_chips;
mod vsp226x;
mod ways_round;
