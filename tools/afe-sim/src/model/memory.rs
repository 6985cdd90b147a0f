//! What a part remembers beside its registers.

use std::any::Any;
use std::sync::Arc;

/// Holds one value of a type that only the part knows. It starts at that type's default.
#[derive(Clone, Debug, Default)]
pub(crate) struct Memory(Option<Arc<dyn Any + Send + Sync>>);

impl Memory {
    pub fn get<T: Any + Clone + Default>(&self) -> T {
        self.0.as_deref().map_or_else(T::default, |value| {
            value.downcast_ref::<T>().expect("a part keeps one type of state").clone()
        })
    }

    pub fn update<T: Any + Clone + Default + Send + Sync>(&mut self, change: impl FnOnce(&mut T)) {
        let mut value = self.get();
        change(&mut value);
        self.0 = Some(Arc::new(value));
    }
}
