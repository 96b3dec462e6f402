//! Enums whose variants have a short code (for flags and JSON) and a name (for prose).

/// One of a fixed set of methods or measures. A later release adds only methods that have a default.
pub trait Choice: Copy + 'static {
    /// Every variant, in the order of the manual.
    const ALL: &'static [Self];

    /// The short form that flags and JSON use, such as `hksj`.
    fn code(self) -> &'static str;

    /// The name that a paper would print.
    fn name(self) -> &'static str;

    /// The variant with this code, in any case.
    ///
    /// # Errors
    /// When no variant has the code; the error lists those that exist.
    fn from_code(code: &str) -> Result<Self, UnknownChoice> {
        let found = Self::ALL.iter().find(|choice| choice.code().eq_ignore_ascii_case(code));
        found.copied().ok_or_else(|| UnknownChoice::new(code, Self::ALL.iter().map(|c| c.code())))
    }
}

/// Text that names none of the available choices.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("unknown choice \"{given}\"; expected one of {}", expected.join(", "))]
#[non_exhaustive]
pub struct UnknownChoice {
    /// The text that was given.
    pub given: String,
    /// What would have been accepted.
    pub expected: Vec<&'static str>,
}

impl UnknownChoice {
    /// The error for `given`, when one of `expected` was wanted.
    pub fn new(given: &str, expected: impl IntoIterator<Item = &'static str>) -> Self {
        Self { given: given.to_owned(), expected: expected.into_iter().collect() }
    }
}

/// Declares an enum with [`Choice`], `FromStr`, `Display` and serde, from `Variant = ("code", "name")`.
#[doc(hidden)]
#[macro_export]
macro_rules! choice {
    (
        $(#[$meta:meta])*
        pub enum $type:ident { $($(#[$doc:meta])* $variant:ident = ($code:literal, $name:literal),)+ }
    ) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        #[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
        $(#[$meta])*
        #[non_exhaustive]
        pub enum $type { $($(#[$doc])* #[serde(rename = $code)] $variant,)+ }

        impl $crate::Choice for $type {
            const ALL: &'static [Self] = &[$(Self::$variant),+];

            fn code(self) -> &'static str {
                match self { $(Self::$variant => $code,)+ }
            }

            fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)+ }
            }
        }

        impl std::str::FromStr for $type {
            type Err = $crate::UnknownChoice;

            fn from_str(code: &str) -> Result<Self, Self::Err> {
                <Self as $crate::Choice>::from_code(code)
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad($crate::Choice::name(*self))
            }
        }
    };
}

/// Serde for an enum declared with `#[serde(remote = "Self")]`: its fields, and its text as `message`.
#[doc(hidden)]
#[macro_export]
macro_rules! serde_with_message {
    ($type:ty) => {
        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                #[derive(serde::Serialize)]
                struct Explained<'a> {
                    #[serde(flatten, serialize_with = "fields")]
                    value: &'a $type,
                    message: String,
                }
                fn fields<S: serde::Serializer>(value: &&$type, s: S) -> Result<S::Ok, S::Error> {
                    <$type>::serialize(value, s)
                }
                Explained { value: self, message: self.to_string() }.serialize(serializer)
            }
        }

        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                <$type>::deserialize(deserializer)
            }
        }
    };
}

/// The conversions for `#[serde(into = "String", try_from = "String")]`, from a way to write a type that `FromStr` reads.
#[doc(hidden)]
#[macro_export]
macro_rules! serde_as_text {
    ($type:ty, $write:expr) => {
        impl From<$type> for String {
            fn from(value: $type) -> Self {
                $write(&value)
            }
        }

        impl TryFrom<String> for $type {
            type Error = <$type as std::str::FromStr>::Err;

            fn try_from(text: String) -> Result<Self, Self::Error> {
                text.parse()
            }
        }
    };
}
