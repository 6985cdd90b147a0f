//! A power-up by each real driver decodes with no finding.

use afe_common::{BitBang, FrontEnd, Gain, Spi, Transport};
use afe_sim::{Bench, BusError, PartId};

use crate::run::decode;

type Wires<'a> = &'a mut dyn Transport<Error = BusError>;

const GAIN: Gain = Gain::from_db(12);

fn vsp226x<P: vsp226x::Vsp226x>(wires: Wires<'_>) {
    let field = vsp226x::FieldTiming::new(1037, vsp226x::Nanos::new(124_800));
    let config = vsp226x::Config::<P>::builder(P::MAX_PIXEL_CLOCK, field).gain(GAIN).build();
    vsp226x::Driver::new(wires, config.unwrap()).power_up().send().unwrap();
}

fn tlv990(wires: Wires<'_>) {
    let config = tlv990::Config::builder(tlv990::Hertz::mhz(40)).gain(GAIN).build();
    tlv990::Driver::new(wires, config.unwrap()).power_up().send().unwrap();
}

fn ad984x<P: ad984x::Ad984x>(wires: Wires<'_>) {
    let config = ad984x::Config::<P>::builder(P::MAX_PIXEL_CLOCK).gain(GAIN).build();
    ad984x::Driver::new(wires, config.unwrap()).power_up().send().unwrap();
}

fn ad989x<P: ad989x::Ad989x>(wires: Wires<'_>) {
    static MAP: ad989x::Map = ad989x::checked!(ad989x::Map::assuming_ad9848_front_end(&[]));
    let config = ad989x::Config::<P>::builder(P::MAX_PIXEL_CLOCK, &MAP).gain(GAIN).build();
    ad989x::Driver::new(wires, config.unwrap()).power_up().send().unwrap();
}

#[test]
fn every_power_up_decodes_to_its_writes_with_no_finding() {
    let boards: [(PartId, fn(Wires<'_>)); PartId::ALL.len()] = [
        (PartId::Vsp2264, vsp226x::<vsp226x::Vsp2264>),
        (PartId::Vsp2265, vsp226x::<vsp226x::Vsp2265>),
        (PartId::Tlv990, tlv990),
        (PartId::Ad9848, ad984x::<ad984x::Ad9848>),
        (PartId::Ad9849, ad984x::<ad984x::Ad9849>),
        (PartId::Ad9891, ad989x::<ad989x::Ad9891>),
        (PartId::Ad9895, ad989x::<ad989x::Ad9895>),
    ];
    for (part, power_up) in boards {
        let [spi, pins] = [Bench::new(part), Bench::new(part)];
        power_up(&mut Spi::new(spi.spi()));
        power_up(&mut BitBang::new(pins.sck(), pins.sdata(), pins.sl(), pins.delay()));
        for bench in [spi, pins] {
            let mut vcd = Vec::new();
            bench.write_vcd(&mut vcd).unwrap();
            let outcome = decode(part.id(), vcd);
            let sent: Vec<_> = bench.chip().writes().map(|w| (w.address(), w.data())).collect();
            assert_eq!((outcome.status, outcome.each("finding", "message")), (0, vec![]), "{part}");
            assert!(sent.len() > 10 && outcome.words() == sent, "{part}");
        }
    }
}
