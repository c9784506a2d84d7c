//! Reads glTF accessors, plain and sparse, as finite numbers.

use gltf::json::accessor::sparse::Sparse;
use gltf::json::accessor::{ComponentType, GenericComponentType, IndexComponentType};
use gltf::json::buffer::View;
use gltf::json::validation::{Checked, USize64};
use gltf::json::{Accessor, Index};

use super::gltf_file::GltfFile;
use crate::asset::AssetError;

/// Where some elements lie in a buffer view, and how their numbers are stored.
#[derive(Clone, Copy)]
struct Layout {
    view: Index<View>,
    offset: USize64,
    count: usize,
    component: ComponentType,
    is_normalised: bool,
}

impl GltfFile<'_> {
    /// An accessor's elements, of which there is at least one, each `N` finite numbers.
    pub(super) fn read<const N: usize>(&self, index: Index<Accessor>) -> Result<Vec<[f32; N]>, AssetError> {
        let accessor = self.get("accessor", index)?;
        self.read_accessor(accessor).map_err(|cause| AssetError::new(format!("accessor {index} {cause}")))
    }

    /// How many numbers each of an accessor's elements has.
    pub(super) fn element_width(&self, index: Index<Accessor>) -> Result<Option<usize>, AssetError> {
        self.get("accessor", index).map(element_width)
    }

    fn read_accessor<const N: usize>(&self, accessor: &Accessor) -> Result<Vec<[f32; N]>, String> {
        let component = match accessor.component_type {
            Checked::Valid(GenericComponentType(component)) if element_width(accessor) == Some(N) => component,
            _ => return Err("has the wrong type".into()),
        };
        let count = to_usize(accessor.count);
        self.spend_numbers(count.saturating_mul(N)).map_err(|cause| format!("makes {cause}"))?;
        let layout =
            |view, offset, count| Layout { view, offset, count, component, is_normalised: accessor.normalized };
        let mut elements = match accessor.buffer_view {
            Some(view) => self.read_elements(layout(view, accessor.byte_offset.unwrap_or_default(), count))?,
            None if count == 0 => return Err("is empty".into()),
            None => vec![[0.0; N]; count],
        };
        if let Some(sparse) = &accessor.sparse {
            let changed = to_usize(sparse.count);
            if changed > count {
                return Err("has more sparse values than elements".into());
            }
            let values = self.read_elements(layout(sparse.values.buffer_view, sparse.values.byte_offset, changed))?;
            for ([index], value) in self.read_sparse_indices(sparse)?.into_iter().zip(values) {
                *elements.get_mut(index as usize).ok_or("has a sparse index past its end")? = value;
            }
        }
        if !elements.as_flattened().iter().all(|number| number.is_finite()) {
            return Err("holds a number that is not finite".into());
        }
        Ok(elements)
    }

    fn read_sparse_indices(&self, Sparse { count, indices, .. }: &Sparse) -> Result<Vec<[f32; 1]>, String> {
        let Checked::Valid(IndexComponentType(component)) = indices.component_type else {
            return Err("has sparse indices of the wrong type".into());
        };
        let count = to_usize(*count);
        self.read_elements(Layout {
            view: indices.buffer_view,
            offset: indices.byte_offset,
            count,
            component,
            is_normalised: false,
        })
    }

    fn read_elements<const N: usize>(&self, layout: Layout) -> Result<Vec<[f32; N]>, String> {
        let Layout { view, offset, count, component, is_normalised } = layout;
        let unreadable = |cause: AssetError| format!("cannot be read: {cause}");
        let size = component.size();
        let stride = self.get("buffer view", view).map_err(unreadable)?.byte_stride;
        let stride = stride.map_or(N * size, |stride| stride.0).max(N * size);
        let bytes = self.bytes(view).map_err(unreadable)?.get(to_usize(offset)..).unwrap_or_default();
        let elements: Vec<[f32; N]> = (bytes.chunks(stride))
            .filter(|bytes| bytes.len() >= N * size)
            .take(count)
            .map(|bytes| std::array::from_fn(|lane| number(&bytes[lane * size..], component, is_normalised)))
            .collect();
        if elements.len() < count.max(1) {
            return Err("is empty or runs past the end of its buffer view".into());
        }
        Ok(elements)
    }
}

fn element_width(accessor: &Accessor) -> Option<usize> {
    if let Checked::Valid(shape) = accessor.type_ { Some(shape.multiplicity()) } else { None }
}

fn to_usize(size: USize64) -> usize {
    usize::try_from(size.0).unwrap_or(usize::MAX)
}

fn number(bytes: &[u8], component: ComponentType, is_normalised: bool) -> f32 {
    let (value, largest) = match component {
        ComponentType::I8 => (f32::from(bytes[0] as i8), 127.0),
        ComponentType::U8 => (f32::from(bytes[0]), 255.0),
        ComponentType::I16 => (f32::from(i16::from_le_bytes([bytes[0], bytes[1]])), 32767.0),
        ComponentType::U16 => (f32::from(u16::from_le_bytes([bytes[0], bytes[1]])), 65535.0),
        ComponentType::U32 => return u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]) as f32,
        ComponentType::F32 => return f32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]),
    };
    if is_normalised { (value / largest).max(-1.0) } else { value }
}
