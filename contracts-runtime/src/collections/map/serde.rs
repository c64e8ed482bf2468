//! A tracked map is written and read as the plain one is.

/// Serde's own impls for `HashMap` need its `std` feature, which a crate without std cannot ask for.
macro_rules! serde_map {
    ($tracked:ident, [$($key_bounds:tt)*] $(, $hasher:ident: $($hasher_bounds:tt)*)?) => {
        const _: () = {
            use ::serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
            use ::serde::{Serialize, Serializer};

            impl<K: Serialize, V: Serialize $(, $hasher)?> Serialize for $tracked<K, V $(, $hasher)?> {
                fn serialize<Z: Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
                    serializer.collect_map(self)
                }
            }

            impl<'de, K, V $(, $hasher)?> Deserialize<'de> for $tracked<K, V $(, $hasher)?>
            where
                K: Deserialize<'de> + $($key_bounds)*,
                V: Deserialize<'de>,
                $($hasher: $($hasher_bounds)*)?
            {
                fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                    deserializer.deserialize_map(Filling(Self::default()))
                }
            }

            struct Filling<M>(M);

            impl<'de, K, V $(, $hasher)?> Visitor<'de> for Filling<$tracked<K, V $(, $hasher)?>>
            where
                K: Deserialize<'de> + $($key_bounds)*,
                V: Deserialize<'de>,
                $($hasher: $($hasher_bounds)*)?
            {
                type Value = $tracked<K, V $(, $hasher)?>;

                fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                    f.write_str("a map")
                }

                fn visit_map<A: MapAccess<'de>>(mut self, mut entries: A) -> Result<Self::Value, A::Error> {
                    while let Some((key, value)) = entries.next_entry()? {
                        (*self.0).insert(key, value);
                    }
                    Ok(self.0)
                }
            }
        };
    };
}

pub(super) use serde_map;
