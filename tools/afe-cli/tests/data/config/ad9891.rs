// Never written since the chip's reset: DCLKMODE, SYNCSUSPEND, SINGLE_CLAMP, H2DRV, H3DRV, H4DRV.
//
// Made by `afe decode --format config`.

use ad989x::*;

/// Places 13 of the driver's 409 registers.
pub static MAP: ad989x::Map = ad989x::checked!(ad989x::Map::new(&[
]));

/// Raw, since the map has no register at these addresses. Every power-up starts with them,
/// so take out any trigger.
pub const BOOT_SCRIPT: &[(u16, u16)] = &[
    (0x100, 0x00), (0x100, 0x01),
];

/// The captured settings of the AD9891.
pub const CONFIG: Config<Ad9891> = checked!(
    Config::builder(Hertz::mhz(20), &MAP)
        .boot_script(BOOT_SCRIPT)
        .register("OPRMODE", 16)
        .power_mode(PowerMode::PowerDown1)
        .edge(Edge::DataOut, 14)
        .drive(Output::H1, Microamps::new(17500))
        .drive(Output::Rg, Microamps::new(7000))
        .output_delay(OutputDelay::Ns4)
        .clock_divided(true)
        .sync_polarity_bit(Level::High)
        .build()
);
