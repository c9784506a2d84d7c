//! Every key of ericw-tools' `qbsp`, and those of its classes that are not supported.

use super::row::Scope::{Any, Brushes, ExternalMaps, World};
use super::row::Value::{Between, Numbers, Text};
use super::row::{KeyRow, UnsupportedClass, supported, unsupported};

const ONE_HULL: &str =
    "bit 1 draws a brush entity, bit 2 makes it stop bodies of every size, and it stops shots only with both";

pub(super) const KEYS: &[KeyRow] = &[
    supported(&["_wad"], World, Text),
    supported(&["_nofill"], Any, Numbers(1)),
    supported(&["_omitbrushes"], Brushes, Numbers(1)),
    supported(&["_mirrorinside"], Brushes, Numbers(1)),
    supported(&["_chop_order"], Brushes, Numbers(1)),
    supported(&["_chop"], Brushes, Numbers(1)),
    supported(&["_external_map"], ExternalMaps, Text),
    supported(&["_external_map_classname"], ExternalMaps, Text),
    supported(&["_external_map_angles"], ExternalMaps, Numbers(3)),
    supported(&["_external_map_angle"], ExternalMaps, Numbers(1)),
    supported(&["_external_map_scale"], ExternalMaps, Between(1, 3)),
    unsupported(&["_hulls"], Brushes, ONE_HULL).unless(0.0),
    unsupported(&["_noclipfaces"], Brushes, "faces between touching brushes of one kind are removed").unless(0.0),
    unsupported(&["_super_detail"], Brushes, "the brushes are compiled like any others").unless(0.0),
    unsupported(&["_lmscale"], Brushes, "`_lightmap_scale` sets the units between luxels").unless(1.0),
    unsupported(&["_noambient"], Brushes, "liquids make their sound").unless(0.0),
];

pub(super) const UNSUPPORTED_CLASSES: &[UnsupportedClass] =
    &[UnsupportedClass { name: "func_areaportal", instead: "its brush is left out, and the PVS sees through it" }];
