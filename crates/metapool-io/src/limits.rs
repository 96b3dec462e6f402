//! What the readers refuse. All are far above real use; below them, time and memory grow with the file.

/// The bytes of a file, and of all that is unpacked from it.
pub const BYTES: usize = 1 << 29;
/// The columns of a table.
pub const COLUMNS: usize = 4096;
/// The cells of a table, the empty ones included.
pub const CELLS: usize = 50_000_000;
/// The bytes of one cell.
pub const CELL_BYTES: usize = 1 << 17;
/// The bytes of one line of a stream, which has no other limit.
pub const LINE_BYTES: usize = 1 << 22;
/// The archives inside one another.
pub const ARCHIVES: usize = 3;
/// The files in an archive or a folder.
pub const ENTRIES: usize = 10_000;
/// The XML elements, or the JSON values, inside one another.
pub const NESTING: usize = 128;
