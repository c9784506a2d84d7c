//! The entity graph: a level's game logic as plain data, for the bot and anything else that plans a way through a
//! level. It says how a player activates each entity, what the entity then targets, and where each mover stops. It is
//! built from the same spawn definitions that the sim plays by.

mod builder;
mod movers;
mod node;

pub use node::{Activation, EntityNode, EntityNodeId, EntityRole, MoverInfo, MoverType, RouteStop};
