//! The wrappers leave no trace in serialized data, and come back with nothing remembered.

use super::memoized::Memoized;
use super::tracked::Tracked;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

macro_rules! transparent {
    ($($wrapper:ident),*) => {$(
        impl<T: Serialize + ?Sized> Serialize for $wrapper<T> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                T::serialize(self, serializer)
            }
        }

        impl<'de, T: Deserialize<'de>> Deserialize<'de> for $wrapper<T> {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                T::deserialize(deserializer).map(Self::new)
            }
        }
    )*};
}

transparent!(Memoized, Tracked);
