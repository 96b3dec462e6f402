//! The parts of the JSON Schema that a derive cannot see.

use std::borrow::Cow;
use std::collections::BTreeMap;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};

use crate::table::{Cell, Row};

/// A p-value that may be undefined.
#[derive(JsonSchema)]
pub struct OptionalP {
    /// The p-value.
    pub p: Option<f64>,
    /// Its logarithm to base 10.
    pub log10_p: Option<f64>,
}

/// Adds the text that is written beside an enum's own fields.
pub fn with_message(schema: &mut Schema) {
    let message = json_schema!({ "properties": { "message": { "type": "string" } }, "required": ["message"] });
    schema.insert("allOf".to_owned(), vec![message.to_value()].into());
}

impl JsonSchema for Cell {
    fn schema_name() -> Cow<'static, str> {
        "Cell".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({ "type": ["number", "string", "null"] })
    }
}

impl JsonSchema for Row {
    fn schema_name() -> Cow<'static, str> {
        "Row".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        BTreeMap::<String, Cell>::json_schema(generator)
    }
}
