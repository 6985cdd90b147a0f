//! What a part remembers beside its registers.

use std::any::Any;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

/// Holds one value of each type that a part asks for. Each starts at its type's default.
#[derive(Clone, Debug, Default)]
pub(crate) struct Memory(Vec<Arc<dyn Any + Send + Sync>>);

// A value is replaced whole, and never changed in place.
impl UnwindSafe for Memory {}
impl RefUnwindSafe for Memory {}

impl Memory {
    pub fn get<T: Any + Clone + Default>(&self) -> T {
        self.0.iter().find_map(|value| value.downcast_ref().cloned()).unwrap_or_default()
    }

    pub fn update<T: Any + Clone + Default + Send + Sync>(&mut self, change: impl FnOnce(&mut T)) {
        let mut value = self.get();
        change(&mut value);
        self.0.retain(|other| !other.is::<T>());
        self.0.push(Arc::new(value));
    }
}
