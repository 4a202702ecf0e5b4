//! One event or object in JSON, with the fields of either version of OCEL.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;

use serde::de::{Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

/// A list of attributes starts with this capacity, so that it rarely has to grow.
const USUAL_MAX_ATTRIBUTES: usize = 12;

#[derive(Default, Deserialize)]
#[serde(default, expecting = "an event or an object")]
pub(super) struct JsonRecord<'a> {
    #[serde(borrow, alias = "ocel:id")]
    pub(super) id: JsonText<'a>,
    /// The type of an event is its activity.
    #[serde(borrow, rename = "type", alias = "ocel:activity", alias = "ocel:type")]
    pub(super) type_name: JsonText<'a>,
    #[serde(borrow, alias = "ocel:timestamp")]
    pub(super) time: JsonText<'a>,
    #[serde(borrow, alias = "ocel:vmap", alias = "ocel:ovmap")]
    pub(super) attributes: JsonAttributes<'a>,
    #[serde(borrow, alias = "ocel:o2o")]
    pub(super) relationships: Option<Vec<JsonRelationship<'a>>>,
    /// Version 1.0 lists the ids of an event's objects here.
    #[serde(borrow, rename = "ocel:omap")]
    pub(super) object_ids: Option<Vec<JsonText<'a>>>,
}

#[derive(Default, Deserialize)]
#[serde(default, expecting = "a relationship with an objectId")]
pub(super) struct JsonRelationship<'a> {
    #[serde(borrow, rename = "objectId", alias = "ocel:oid")]
    pub(super) object_id: JsonText<'a>,
}

#[derive(Default, Deserialize)]
#[serde(default, expecting = "an attribute with a name and a value")]
pub(super) struct JsonAttribute<'a> {
    #[serde(borrow)]
    pub(super) name: JsonText<'a>,
    #[serde(borrow)]
    pub(super) value: JsonText<'a>,
    #[serde(borrow)]
    pub(super) time: JsonText<'a>,
}

/// Any value as text. A number keeps its digits, and `null` and a list of nothing are empty.
#[derive(Default)]
pub(super) struct JsonText<'a>(Cow<'a, str>);

impl JsonText<'_> {
    pub(super) fn as_str(&self) -> &str {
        &self.0
    }
}

impl<'de: 'a, 'a> Deserialize<'de> for JsonText<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let raw = <&RawValue>::deserialize(deserializer)?.get();
        let inner = raw.get(1..raw.len() - 1).unwrap_or_default();
        Ok(Self(match raw.as_bytes() {
            [b'"', ..] if memchr::memchr(b'\\', inner.as_bytes()).is_none() => Cow::Borrowed(inner),
            [b'"', ..] => Cow::Owned(serde_json::from_str(raw).map_err(D::Error::custom)?),
            b"null" => Cow::Borrowed(""),
            [b'[' | b'{', ..] if inner.trim().is_empty() => Cow::Borrowed(""),
            // A list that is indented over several lines becomes one line.
            [b'[' | b'{', ..] => Cow::Owned(raw.lines().map(str::trim).collect()),
            _ => Cow::Borrowed(raw),
        }))
    }
}

/// Version 2.0 has a list of attributes, and version 1.0 a map from names to values.
#[derive(Default)]
pub(super) struct JsonAttributes<'a>(pub(super) Vec<JsonAttribute<'a>>);

impl<'de: 'a, 'a> Deserialize<'de> for JsonAttributes<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(AttributesVisitor(PhantomData))
    }
}

struct AttributesVisitor<'a>(PhantomData<&'a str>);

impl<'de: 'a, 'a> Visitor<'de> for AttributesVisitor<'a> {
    type Value = JsonAttributes<'a>;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a list or a map of attributes")
    }

    fn visit_unit<E: Error>(self) -> Result<Self::Value, E> {
        Ok(JsonAttributes::default())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        let mut attributes = Vec::with_capacity(USUAL_MAX_ATTRIBUTES);
        while let Some(attribute) = list.next_element()? {
            attributes.push(attribute);
        }
        Ok(JsonAttributes(attributes))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut attributes = Vec::with_capacity(USUAL_MAX_ATTRIBUTES);
        while let Some((name, value)) = map.next_entry()? {
            let time = JsonText::default();
            attributes.push(JsonAttribute { name, value, time });
        }
        Ok(JsonAttributes(attributes))
    }
}
