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

/// A shared borrow from [`Bench::chip`](crate::Bench::chip): a `Ref` that keeps other threads out.
pub struct BenchRef<'a, T: ?Sized> {
    value: MappedRwLockReadGuard<'a, T>,
    _turn: ReentrantMutexGuard<'a, ()>,
}

/// An exclusive borrow from [`Bench::chip_mut`](crate::Bench::chip_mut).
pub struct BenchRefMut<'a, T: ?Sized> {
    value: MappedRwLockWriteGuard<'a, T>,
    _turn: ReentrantMutexGuard<'a, ()>,
}

impl<'a, T: ?Sized> BenchRef<'a, T> {
    /// Narrows the borrow to a part of the value, as [`Ref::map`](std::cell::Ref::map) does.
    ///
    /// ```
    /// use afe_sim::{Bench, BenchRef, Chip, Event, PartId};
    ///
    /// fn events(bench: &Bench) -> BenchRef<'_, [Event]> {
    ///     BenchRef::map(bench.chip(), Chip::events)
    /// }
    ///
    /// let bench = Bench::new(PartId::Tlv990);
    /// bench.chip_mut().write(0x01, 200);
    /// assert_eq!(events(&bench).len(), 1);
    /// ```
    pub fn map<U: ?Sized>(guard: Self, part: impl FnOnce(&T) -> &U) -> BenchRef<'a, U> {
        BenchRef { value: MappedRwLockReadGuard::map(guard.value, part), _turn: guard._turn }
    }
}

macro_rules! transparent {
    ($($guard:ident),*) => {$(
        impl<T: ?Sized> Deref for $guard<'_, T> {
            type Target = T;

            fn deref(&self) -> &T {
                &self.value
            }
        }

        impl<T: ?Sized + fmt::Debug> fmt::Debug for $guard<'_, T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                T::fmt(self, f)
            }
        }

        impl<T: ?Sized + fmt::Display> fmt::Display for $guard<'_, T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                T::fmt(self, f)
            }
        }
    )*};
}

transparent!(BenchRef, BenchRefMut);

impl<T: ?Sized> DerefMut for BenchRefMut<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.value
    }
}
