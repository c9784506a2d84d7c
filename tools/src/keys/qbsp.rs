//! Every key of ericw-tools' `qbsp`, and those of its classes that are not supported.

use super::row::Scope::{Any, Brushes, Class, World};
use super::row::Value::{Numbers, Text};
use super::row::{KeyRow, Scope, UnsupportedClass, supported, unsupported};

const EXTERNAL_MAP: Scope = Class("misc_external_map");

pub(super) const KEYS: &[KeyRow] = &[
    supported(&["_wad"], World, Text),
    supported(&["_nofill"], Any, Numbers(1)),
    supported(&["_omitbrushes"], Brushes, Numbers(1)),
    supported(&["_mirrorinside"], Brushes, Numbers(1)),
    supported(&["_chop_order"], Brushes, Numbers(1)),
    supported(&["_chop"], Brushes, Numbers(1)),
    supported(&["_external_map"], EXTERNAL_MAP, Text),
    supported(&["_external_map_classname"], EXTERNAL_MAP, Text),
    supported(&["_external_map_angles"], EXTERNAL_MAP, Numbers(3)),
    supported(&["_external_map_angle"], EXTERNAL_MAP, Numbers(1)),
    supported(&["_external_map_scale"], EXTERNAL_MAP, Text),
    unsupported(&["_hulls"], Brushes, "the brushes are drawn, and stop bodies of every size").unless(0.0),
    unsupported(&["_noclipfaces"], Brushes, "faces between touching brushes of one kind are removed").unless(0.0),
    unsupported(&["_super_detail"], Brushes, "the brushes are compiled like any others").unless(0.0),
    unsupported(&["_lmscale"], Brushes, "`_lightmap_scale` sets the units between luxels").unless(1.0),
    unsupported(&["_litwater", "_splitturb"], Brushes, "liquids have no lightmaps").unless(0.0),
    unsupported(&["_noambient"], Brushes, "liquids make their sound").unless(0.0),
];

pub(super) const UNSUPPORTED_CLASSES: &[UnsupportedClass] = &[
    UnsupportedClass { name: "func_areaportal", instead: "its brush is left out, and the PVS sees through it" },
    UnsupportedClass { name: "rotate_object", instead: "its brushes are left out" },
];
