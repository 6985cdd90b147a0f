//! One folder for each family's datasheet, and the choice of the model for a part.

pub(crate) mod ad984x;
pub(crate) mod ad989x;
mod adi;
mod bit_field;
mod id;
pub(crate) mod tlv990;
pub(crate) mod vsp226x;

use std::sync::{Arc, OnceLock};

pub use adi::AdiState;
pub use id::{ParsePartError, PartId};

use crate::model::Model;

/// The part's model, built once so that a new chip costs little.
pub(crate) fn model(part: PartId) -> Arc<dyn Model> {
    static MODELS: [OnceLock<Arc<dyn Model>>; PartId::ALL.len()] = [const { OnceLock::new() }; _];
    MODELS[part as usize].get_or_init(|| build(part)).clone()
}

fn build(part: PartId) -> Arc<dyn Model> {
    match part {
        PartId::Vsp2264 | PartId::Vsp2265 => Arc::new(vsp226x::Vsp226x::new(part)),
        PartId::Tlv990 => Arc::new(tlv990::Tlv990::new()),
        PartId::Ad9848 | PartId::Ad9849 => ad984x::model(part),
        PartId::Ad9891 | PartId::Ad9895 => {
            ad989x::model(part, &ad989x::Ad989xMap::new()).expect("the shipped map is sound")
        }
    }
}
