//! One random write, in the same words for the tracked collections and the plain ones.

#![allow(
    clippy::incompatible_msrv,
    reason = "the newer methods are compared too"
)]

use super::items::{Item, key, tick, with_trap};
use super::{Plain, Tracked};
use fastrand::Rng;
use std::collections::{btree_map, hash_map};
use std::mem;

/// What a write returned, as text.
macro_rules! shown {
    ($result:expr) => {
        format!("{:?}", $result)
    };
}

macro_rules! write_vector {
    ($items:ident, $other:ident, $rng:ident, $range:ident, $is_gentle:ident) => {{
        let (length, item) = ($items.len(), Item::any(&mut $rng, $range));
        let (at, to) = ($rng.usize(..length.max(1)), $rng.usize(..length.max(1)));
        let part = at.min(to)..at.max(to);
        let is_long = length >= usize::from($range);
        let mut any = {
            let mut rng = $rng.fork();
            move || Item::any(&mut rng, $range)
        };
        match $rng.u8(..if $is_gentle { 15 } else { 43 }) {
            _ if length == 0 => shown!($items.push(item)),
            0..3 if is_long => shown!($items.pop()),
            0..3 => shown!($items.push(item)),
            3 => shown!($items.swap_remove(at)),
            4..7 => shown!($items[at] = item),
            7 => shown!($items[at].value = item.value),
            8 => shown!($items.get_mut(at + 1).map(|it| *it = item)),
            9 => shown!($items.swap(at, to)),
            10 => shown!($items.first_mut().map(|it| *it = item)),
            11 => shown!($items.last_mut().map(|it| *it = item)),
            12 => shown!($items.pop_if(|it| mem::replace(it, item).value < -4)),
            13 => shown!($items.push_mut(item).value = 3),
            14 => shown!($items.reserve_exact(at * to % 64)),
            41 => shown!($items.insert(at, item)),
            15 => shown!($items.insert_mut(at, item).link = 0),
            16 => shown!($items.remove(at)),
            17 => shown!($items.truncate(at)),
            18 => shown!($items.resize(at + to, item)),
            19 => shown!($items.resize_with(at + to, any)),
            20 => shown!($items.extend((0..3).map(|_| any()))),
            21 => shown!($items.extend_from_within(part)),
            22 => shown!($items.extend_from_slice(&$other[..$other.len().min(3)])),
            23 => shown!($items.append($other)),
            24 => shown!(*$other = $items.split_off(at)),
            25 => shown!($items.drain(part).next()),
            26 => shown!(mem::forget($items.drain(part))),
            27 => shown!($items.splice(part, (0..2).map(|_| any())).next()),
            28 => shown!(
                $items
                    .extract_if(part, |it| mem::replace(it, any()).value < 0)
                    .nth(1)
            ),
            29 => shown!($items[part].fill(item)),
            30 => shown!($items.get_mut(part).map(<[_]>::reverse)),
            31 => shown!($items.iter_mut().step_by(3).for_each(|it| *it = any())),
            32 => shown!($items.retain(|it| (tick(), it.value > -7).1)),
            33 => shown!($items.retain_mut(|it| mem::replace(it, any()).value > -7)),
            34 => shown!($items.sort()),
            35 => shown!($items.dedup_by_key(|it| it.value / 3)),
            36 => shown!(mem::swap($items, $other)),
            37 => shown!(*$items = $other.clone()),
            38 => shown!($items.clone_from($other)),
            39 => shown!(*$other = mem::take($items)),
            40 => shown!(($items.reserve(50), $items.shrink_to_fit())),
            _ => shown!($items.clear()),
        }
    }};
}

macro_rules! write_units {
    ($units:ident, $other:ident, $rng:ident) => {{
        let (length, is_due) = ($units.len(), $rng.bool());
        let at = $rng.usize(..length.max(1));
        match $rng.u8(..14) {
            _ if length < 10 => shown!($units.extend([(); 7])),
            0 => shown!($units.push(())),
            1 => shown!($units.pop()),
            2 | 3 => shown!($units.pop_if(|()| is_due)),
            4 => shown!($units.swap_remove(at)),
            5 => shown!($units.remove(at)),
            6 => shown!($units.insert_mut(at, ())),
            7 => shown!($units.truncate(length - 2)),
            8 => shown!($units.drain(at..=at).count()),
            9 => shown!($units.extract_if(at.., |()| is_due).next()),
            10 => shown!($units.get_mut(at..).map(|part| part.fill(()))),
            11 => shown!($units.resize(length + 1 - 2 * usize::from(is_due), ())),
            12 => shown!($units.split_off(length - 1).len()),
            _ => shown!(mem::swap($units, $other)),
        }
    }};
}

/// `$own` are further arms, from 30 on.
macro_rules! write_map {
    ($module:ident, $map:ident, $other:ident, $rng:ident, $range:ident, $kind:expr, $at:ident, $item:ident, $($own:tt)*) => {{
        let ($at, $item) = (key($rng.u8(..$range)), Item::any(&mut $rng, $range));
        let mut rng = $rng.fork();
        let more = (0..3).map(|_| (key(rng.u8(..$range)), Item::any(&mut rng, $range)));
        match $kind {
            0..3 => shown!($map.insert($at, $item)),
            3 => shown!($map.remove(&$at)),
            4 => shown!($map.remove_entry(&$at)),
            5 => shown!($map.get_mut(&$at).map(|it| *it = $item)),
            6 => shown!($map.entry($at).or_insert_with(|| $item.clone()).value = 1),
            7 => shown!($map.entry($at).and_modify(|it| *it = $item).key()),
            8 => match $map.entry($at) {
                $module::Entry::Occupied(entry) => shown!(entry.remove()),
                $module::Entry::Vacant(entry) => shown!(entry.insert($item)),
            },
            9 => shown!($map.extend(more)),
            20 => shown!($map.retain(|_, it| it.value > -7)),
            21 => shown!($map.values_mut().for_each(|it| it.value = -it.value)),
            22 => shown!((&mut *$map).into_iter().for_each(|(at, it)| it.link = *at.0 / 2)),
            23 => shown!(mem::swap($map, $other)),
            24 => shown!(*$map = $other.clone()),
            25 => shown!($map.clone_from($other)),
            26 => shown!(*$other = mem::take($map)),
            27 => shown!($map.clear()),
            $($own)*
        }
    }};
}

macro_rules! write {
    ($name:ident, $world:ty) => {
        pub fn $name(world: &mut $world, seed: u64, range: u8, is_gentle: bool) -> String {
            let mut rng = Rng::with_seed(seed);
            fn pick<'a, T>([a, b]: &'a mut [T; 2], rng: &mut Rng) -> (&'a mut T, &'a mut T) {
                if rng.bool() { (a, b) } else { (b, a) }
            }
            let kind = rng.u8(..if is_gentle { 15 } else { 30 });
            match rng.u8(..34) {
                0 => shown!(world.limit = Some(rng.i8(-1..3)).filter(|it| *it < 2)),
                1..11 => {
                    let (items, other) = pick(&mut world.vectors, &mut rng);
                    write_vector!(items, other, rng, range, is_gentle)
                }
                31.. => {
                    let (units, other) = pick(&mut world.units, &mut rng);
                    write_units!(units, other, rng)
                }
                11..21 => {
                    let (map, other) = pick(&mut world.hashed, &mut rng);
                    write_map!(hash_map, map, other, rng, range, kind, at, item,
                        10 => shown!(map.reserve(usize::from(range))),
                        11 => shown!(map.try_reserve(usize::from(range) * 2)),
                        28 => shown!(map.drain().count()),
                        29 => shown!(map.shrink_to_fit()),
                        _ => shown!(map.insert(at, item)),
                    )
                }
                _ => {
                    let (map, other) = pick(&mut world.sorted, &mut rng);
                    write_map!(btree_map, map, other, rng, range, kind, at, item,
                        10 => shown!(map.pop_first()),
                        11 => shown!(map.pop_last()),
                        12 => shown!(map.first_entry().map(|mut it| it.insert(item))),
                        13 => shown!(map.last_entry().map(|it| it.remove())),
                        14 => shown!(map.range_mut(at..).take(2).for_each(|it| *it.1 = item.clone())),
                        // A comparison that panics in this leaves even a plain map with a wrong length.
                        28 => shown!(*other = with_trap(None, || map.split_off(&at)).unwrap()),
                        29 => shown!(map.append(other)),
                        _ => shown!(map.insert(at, item)),
                    )
                }
            }
        }
    };
}

write!(on_tracked, Tracked);
write!(on_plain, Plain);
