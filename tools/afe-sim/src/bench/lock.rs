//! A `RefCell` that threads can share: another thread waits its turn, while a second borrow on
//! the same thread, which would wait for ever, panics.

use std::fmt;
use std::ops::{Deref, DerefMut};

use parking_lot::{
    MappedRwLockReadGuard, MappedRwLockWriteGuard, ReentrantMutex, ReentrantMutexGuard, RwLock,
    RwLockReadGuard, RwLockWriteGuard,
};

const BORROWED: &str = "the bench is borrowed: drop the guard from `chip` or `chip_mut` first";

#[derive(Debug, Default)]
pub(super) struct Lock<T> {
    turn: ReentrantMutex<()>,
    value: RwLock<T>,
}

impl<T> Lock<T> {
    /// Keeps other threads out.
    pub fn turn(&self) -> ReentrantMutexGuard<'_, ()> {
        self.turn.lock()
    }

    #[track_caller]
    pub fn read<U>(&self, part: impl FnOnce(&T) -> &U) -> BenchRef<'_, U> {
        let _turn = self.turn();
        BenchRef {
            value: RwLockReadGuard::map(self.value.try_read().expect(BORROWED), part),
            _turn,
        }
    }

    #[track_caller]
    pub fn write<U>(&self, part: impl FnOnce(&mut T) -> &mut U) -> BenchRefMut<'_, U> {
        let _turn = self.turn();
        let value = RwLockWriteGuard::map(self.value.try_write().expect(BORROWED), part);
        BenchRefMut { value, _turn }
    }
}

// In both guards the value comes first, so that it is let go before the turn is.

/// A shared borrow from [`Bench::chip`](crate::Bench::chip).
pub struct BenchRef<'a, T> {
    value: MappedRwLockReadGuard<'a, T>,
    _turn: ReentrantMutexGuard<'a, ()>,
}

/// An exclusive borrow from [`Bench::chip_mut`](crate::Bench::chip_mut).
pub struct BenchRefMut<'a, T> {
    value: MappedRwLockWriteGuard<'a, T>,
    _turn: ReentrantMutexGuard<'a, ()>,
}

macro_rules! transparent {
    ($($guard:ident),*) => {$(
        impl<T> Deref for $guard<'_, T> {
            type Target = T;

            fn deref(&self) -> &T {
                &self.value
            }
        }

        impl<T: fmt::Debug> fmt::Debug for $guard<'_, T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                T::fmt(self, f)
            }
        }

        impl<T: fmt::Display> fmt::Display for $guard<'_, T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                T::fmt(self, f)
            }
        }
    )*};
}

transparent!(BenchRef, BenchRefMut);

impl<T> DerefMut for BenchRefMut<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.value
    }
}
