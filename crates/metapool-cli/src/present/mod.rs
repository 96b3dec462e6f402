//! Each result as a document and as a sheet.

mod effects;
mod methods;
mod pool;
mod pvalues;
mod refits;
mod statements;
