//! Lossless deltas between two [`Value`]s. A full demo stores one for each step.

use serde::{Deserialize, Serialize};

use super::Value;
use crate::UnpackError;

#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum Patch {
    /// The whole value is replaced.
    #[serde(rename = "=")]
    Replace(Value),
    /// The new number of a list's items or a struct's fields, and those that changed, in order.
    #[serde(rename = "~")]
    Edit(usize, Vec<(usize, Patch)>),
}

impl Patch {
    /// `None` if they are the same.
    pub(crate) fn between(old: &Value, new: &Value) -> Option<Self> {
        match (old, new) {
            _ if old == new => None,
            (Value::List(old), Value::List(new)) => {
                let change = |index: usize| match old.get(index) {
                    Some(old) => Self::between(old, &new[index]),
                    None => Some(Self::Replace(new[index].clone())),
                };
                Some(Self::edit(new.len(), change))
            }
            (Value::Map(old), Value::Map(new)) if names(old).eq(names(new)) => {
                Some(Self::edit(new.len(), |index| Self::between(&old[index].1, &new[index].1)))
            }
            _ => Some(Self::Replace(new.clone())),
        }
    }

    fn edit(length: usize, change: impl Fn(usize) -> Option<Self>) -> Self {
        Self::Edit(length, (0..length).filter_map(|index| Some((index, change(index)?))).collect())
    }

    pub(crate) fn apply(self, value: &mut Value) -> Result<(), UnpackError> {
        let mismatch = || UnpackError::from("a change does not fit the World");
        match (self, value) {
            (Self::Replace(new), value) => *value = new,
            // Every new item comes with a change, which bounds the length.
            (Self::Edit(length, changes), Value::List(items)) if length <= items.len() + changes.len() => {
                items.resize(length, Value::Null);
                for (index, change) in changes {
                    change.apply(items.get_mut(index).ok_or_else(mismatch)?)?;
                }
            }
            (Self::Edit(_, changes), Value::Map(fields)) => {
                for (index, change) in changes {
                    change.apply(&mut fields.get_mut(index).ok_or_else(mismatch)?.1)?;
                }
            }
            _ => return Err(mismatch()),
        }
        Ok(())
    }
}

fn names(fields: &[(Value, Value)]) -> impl Iterator<Item = &Value> {
    fields.iter().map(|(name, _)| name)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Packed;

    #[test]
    fn a_stored_patch_loses_nothing() {
        let states = [
            (vec![Some(0.0)], Ok::<u64, i64>(u64::MAX)),
            (vec![Some(-0.0), None, Some(f64::NAN)], Ok(1)),
            (vec![Some(f64::INFINITY), Some(0.1 + 0.2)], Err(i64::MIN)),
            (Vec::new(), Err(-1)),
        ];
        let mut value = Value::Null;
        for state in states.iter().map(Value::of) {
            let stored = Packed::of(&Patch::between(&value, &state).unwrap());
            stored.value::<Patch>().unwrap().apply(&mut value).unwrap();
            assert_eq!(value, state);
        }
    }

    #[test]
    fn a_patch_cannot_allocate_more_items_than_it_holds() {
        assert!(Patch::Edit(usize::MAX, Vec::new()).apply(&mut Value::List(Vec::new())).is_err());
    }
}
