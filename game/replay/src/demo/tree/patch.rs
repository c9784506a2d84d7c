//! What turns one tree into the next, with nothing lost.

use serde::{Deserialize, Serialize};

use super::Tree;
use crate::demo::Unreadable;

#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum Patch {
    /// Another value altogether.
    #[serde(rename = "=")]
    Replace(Tree),
    /// The new number of a list's items or a struct's fields, and those that changed, in order.
    #[serde(rename = "~")]
    Edit(usize, Vec<(usize, Patch)>),
}

impl Patch {
    /// `None` if they are the same.
    pub(crate) fn between(old: &Tree, new: &Tree) -> Option<Self> {
        match (old, new) {
            _ if old == new => None,
            (Tree::List(old), Tree::List(new)) => {
                let change = |index: usize| match old.get(index) {
                    Some(old) => Self::between(old, &new[index]),
                    None => Some(Self::Replace(new[index].clone())),
                };
                Some(Self::edit(new.len(), change))
            }
            (Tree::Fields(old), Tree::Fields(new)) if names(old).eq(names(new)) => {
                Some(Self::edit(new.len(), |index| Self::between(&old[index].1, &new[index].1)))
            }
            _ => Some(Self::Replace(new.clone())),
        }
    }

    fn edit(length: usize, change: impl Fn(usize) -> Option<Self>) -> Self {
        Self::Edit(length, (0..length).filter_map(|index| Some((index, change(index)?))).collect())
    }

    pub(crate) fn apply(self, tree: &mut Tree) -> Result<(), Unreadable> {
        let misfit = || Unreadable::from("a change does not fit the World");
        match (self, tree) {
            (Self::Replace(new), tree) => *tree = new,
            // Every new item comes with a change, which bounds the length.
            (Self::Edit(length, changes), Tree::List(items)) if length <= items.len() + changes.len() => {
                items.resize(length, Tree::Nothing);
                for (index, change) in changes {
                    change.apply(items.get_mut(index).ok_or_else(misfit)?)?;
                }
            }
            (Self::Edit(_, changes), Tree::Fields(fields)) => {
                for (index, change) in changes {
                    change.apply(&mut fields.get_mut(index).ok_or_else(misfit)?.1)?;
                }
            }
            _ => return Err(misfit()),
        }
        Ok(())
    }
}

fn names(fields: &[(Tree, Tree)]) -> impl Iterator<Item = &Tree> {
    fields.iter().map(|(name, _)| name)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::demo::packed::Packed;

    #[test]
    fn a_stored_patch_loses_nothing() {
        let states = [
            (vec![Some(0.0)], Ok::<u64, i64>(u64::MAX)),
            (vec![Some(-0.0), None, Some(f64::NAN)], Ok(1)),
            (vec![Some(f64::INFINITY), Some(0.1 + 0.2)], Err(i64::MIN)),
            (Vec::new(), Err(-1)),
        ];
        let mut tree = Tree::Nothing;
        for state in states.iter().map(Tree::of) {
            let stored = Packed::of(&Patch::between(&tree, &state).unwrap());
            stored.value::<Patch>().unwrap().apply(&mut tree).unwrap();
            assert_eq!(tree, state);
        }
    }

    #[test]
    fn a_patch_cannot_ask_for_room_that_it_does_not_fill() {
        assert!(Patch::Edit(usize::MAX, Vec::new()).apply(&mut Tree::List(Vec::new())).is_err());
    }
}
