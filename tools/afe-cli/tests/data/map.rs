/// Places 25 of the driver's 409 registers.
pub static MAP: ad989x::Map = ad989x::checked!(ad989x::Map::assuming_ad9848_front_end(&[
    ad989x::Entry::new("HDLEN_0", 0x300, 0, 12).with_default(780),
    ad989x::Entry::new("SWEEP_0", 0x302, 0, 1),
    ad989x::Entry::new("MULTI_0", 0x302, 1, 1),
    ad989x::Entry::new("VTPALT_0", 0x302, 2, 1).with_default(1),
    ad989x::Entry::new("VTPTOG1_0", 0x303, 0, 12),
    ad989x::Entry::custom("My \"own\" */ \\", 0x305, 2, 7, ad989x::Stage::AfterEnable).with_default(5),
]));
