//! The numbers in which a user's costs are given, and in which we reckon with them.

use std::ops::{Add, Sub};

/// A length in the user's own units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Length {
    /// For whole costs.
    Whole(i128),
    /// For floats.
    Real(f64),
}

/// A number that a user's matrix can hold.
pub trait Entry: Copy + PartialOrd + Send + Sync {
    /// Whether the type holds whole numbers only.
    const INTEGRAL: bool;
    /// Zero.
    const ZERO: Self;
    /// The nearest float.
    fn float(self) -> f64;
    /// The value, if it is a whole number.
    fn whole(self) -> i128;
    /// `(self - origin) * unit`, rounded. For an integer type, `unit` must be one.
    fn steps(self, origin: Self, unit: f64) -> i64;
    /// Whether this marks a missing edge.
    #[inline(always)]
    fn is_missing(self) -> bool {
        !Self::INTEGRAL && self.float() == f64::INFINITY
    }
}

impl Entry for i64 {
    const INTEGRAL: bool = true;
    const ZERO: Self = 0;

    fn float(self) -> f64 {
        self as f64
    }

    fn whole(self) -> i128 {
        self.into()
    }

    #[inline]
    fn steps(self, origin: Self, _: f64) -> i64 {
        self.wrapping_sub(origin)
    }
}

impl Entry for f64 {
    const INTEGRAL: bool = false;
    const ZERO: Self = 0.0;

    fn float(self) -> f64 {
        self
    }

    fn whole(self) -> i128 {
        (self as i64).into()
    }

    #[inline]
    fn steps(self, origin: Self, unit: f64) -> i64 {
        (self - origin).scaled(unit)
    }
}

/// A cost, or a sum or difference of costs. Whole ones are exact.
pub trait Amount:
    Copy + PartialOrd + Add<Output = Self> + Sub<Output = Self> + Send + Sync
{
    const WHOLE: bool;
    fn of(entry: impl Entry) -> Self;
    fn float(self) -> f64;
    fn times(self, count: i64) -> Self;
    fn half(self) -> Self;
    /// `self * unit`, rounded. `unit` is a power of two, and at most one for whole amounts.
    fn scaled(self, unit: f64) -> i64;
    fn length(self) -> Length;

    fn zero() -> Self {
        Self::of(0)
    }

    fn least(self, other: Self) -> Self {
        if other < self { other } else { self }
    }

    fn most(self, other: Self) -> Self {
        if other > self { other } else { self }
    }

    fn size(self) -> Self {
        self.most(Self::zero() - self)
    }
}

impl Amount for i128 {
    const WHOLE: bool = true;

    fn of(entry: impl Entry) -> Self {
        entry.whole()
    }

    fn float(self) -> f64 {
        // The processor converts 64 bits; 128 take a library call.
        i64::try_from(self).map_or_else(|_| self as f64, |narrow| narrow as f64)
    }

    fn times(self, count: i64) -> Self {
        self * i128::from(count)
    }

    fn half(self) -> Self {
        self >> 1
    }

    fn scaled(self, unit: f64) -> i64 {
        let shift = -exponent(unit);
        ((self + (1 << shift >> 1)) >> shift) as i64
    }

    fn length(self) -> Length {
        Length::Whole(self)
    }
}

impl Amount for f64 {
    const WHOLE: bool = false;

    fn of(entry: impl Entry) -> Self {
        entry.float()
    }

    fn float(self) -> f64 {
        self
    }

    fn times(self, count: i64) -> Self {
        self * count as f64
    }

    fn half(self) -> Self {
        self / 2.0
    }

    #[inline]
    fn scaled(self, unit: f64) -> i64 {
        let scaled = self * unit;
        (scaled + 0.5f64.copysign(scaled)) as i64
    }

    fn length(self) -> Length {
        Length::Real(self)
    }
}

/// The binary exponent of a float that is not negative.
pub fn exponent(value: f64) -> i32 {
    (value.to_bits() >> 52) as i32 - 1023
}
