//! The AD9891 and AD9895.

mod map;

use std::sync::Arc;

pub use map::{Ad989xMap, MapError};

use crate::Part;
use crate::model::Model;

pub(crate) fn model(_part: Part, _map: &Ad989xMap) -> Result<Arc<dyn Model>, MapError> {
    todo!("the AD989x model")
}
